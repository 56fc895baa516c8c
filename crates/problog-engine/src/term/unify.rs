//! Unification, without the occurs check.

use super::{Cell, Heap};
use crate::exception::Outcome;

impl Heap {
    /// On failure some variables may be left bound, for backtracking to undo.
    #[inline(always)]
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> Outcome {
        let (left, right) = (self.deref(left), self.deref(right));
        if left.is_compound() && right.is_compound() {
            return self.unify_compounds(left, right);
        }
        Ok(self.unify_leaves(left, right))
    }

    /// Whether two terms unify. Nothing stays bound.
    pub(crate) fn can_unify(&mut self, left: Cell, right: Cell) -> Outcome {
        let trail_top = self.trail_top();
        let unified = self.unify(left, right);
        self.unbind(trail_top);
        unified
    }

    #[inline(always)]
    fn unify_leaves(&mut self, left: Cell, right: Cell) -> bool {
        if left == right {
            return true;
        }
        // Variables sort below all else, and of two the younger is bound to the older.
        let (low, high) = (left.min(right), left.max(right));
        if high.is_variable() {
            self.bind(high, low);
        } else if low.is_variable() {
            self.bind(low, high);
        } else {
            return false;
        }
        true
    }

    #[inline(never)]
    fn unify_compounds(&mut self, left: Cell, right: Cell) -> Outcome {
        let roots = [left, right];
        let mut steps = 0;
        self.pairs.clear();
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            if left != right {
                let both_interned = left.is_frozen_compound() && right.is_frozen_compound();
                let functor = self.functor(left);
                if both_interned || functor != self.functor(right) {
                    return Ok(false);
                }
                self.step(&mut steps, &roots)?;
                for index in (0..functor.map_or(0, |functor| functor.arity())).rev() {
                    let (left, right) = (self.argument(left, index), self.argument(right, index));
                    if left.is_compound() && right.is_compound() {
                        self.pairs.push((left, right));
                    } else if !self.unify_leaves(left, right) {
                        return Ok(false);
                    }
                }
            }
            next = self.pairs.pop();
        }
        Ok(true)
    }
}
