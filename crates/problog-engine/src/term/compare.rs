//! The standard order of terms: variables, numbers, atoms, strings, compounds.

use std::cmp::Ordering;

use super::{Cell, Heap, View};
use crate::arithmetic::Number;
use crate::exception::Outcome;

fn rank(view: View) -> u8 {
    match view {
        View::Variable => 0,
        View::Integer(_) | View::Big(_) | View::Float(_) => 1,
        View::Atom(_) => 2,
        View::String(_) => 3,
        View::Compound(_) => 4,
    }
}

impl Heap {
    /// `==/2`.
    #[inline(always)]
    pub(crate) fn identical(&self, left: Cell, right: Cell) -> Outcome {
        let (left, right) = (self.deref(left), self.deref(right));
        if left == right {
            Ok(true)
        } else if left.is_compound() && right.is_compound() {
            Ok(self.compare(left, right)?.is_eq())
        } else {
            Ok(false)
        }
    }

    #[inline(never)]
    pub(crate) fn compare(&self, left: Cell, right: Cell) -> Outcome<Ordering> {
        let roots = [left, right];
        let mut pending = Vec::new();
        let mut steps = 0;
        let mut next = Some((left, right));
        while let Some((left, right)) = next.take().or_else(|| pending.pop()) {
            let (left, right) = (self.deref(left), self.deref(right));
            if left == right {
                continue;
            }
            let order = self.compare_tops(left, right);
            if order.is_ne() {
                return Ok(order);
            }
            self.step(&mut steps, &roots)?;
            let lefts = self.arguments(left).iter().copied();
            let mut pairs = lefts.zip(self.arguments(right).iter().copied());
            next = pairs.next();
            pending.extend(pairs.rev());
        }
        Ok(Ordering::Equal)
    }

    /// Compares two dereferenced terms without looking at their arguments.
    fn compare_tops(&self, left: Cell, right: Cell) -> Ordering {
        match (self.view(left), self.view(right)) {
            (View::Variable, View::Variable) => left.cmp(&right),
            (View::Integer(a), View::Integer(b)) => a.cmp(&b),
            (View::Float(a), View::Float(b)) => a.total_cmp(&b),
            (View::Atom(a), View::Atom(b)) | (View::String(a), View::String(b)) => {
                self.text(a).cmp(self.text(b))
            }
            (View::Compound(a), View::Compound(b)) if a == b => Ordering::Equal,
            (View::Compound(a), View::Compound(b)) => {
                a.arity.cmp(&b.arity).then_with(|| self.text(a.name).cmp(self.text(b.name)))
            }
            (a, b) => match (Number::of(self, left), Number::of(self, right)) {
                // Of two equal numbers the float comes first, and NaN comes last of all.
                (Some(a), Some(b)) => match a.compare(&b) {
                    Some(order) => order.then(left.is_integer().cmp(&right.is_integer())),
                    None => right.is_integer().cmp(&left.is_integer()),
                },
                _ => rank(a).cmp(&rank(b)),
            },
        }
    }
}
