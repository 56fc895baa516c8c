//! Keeping something for each answer of a goal.

use problog_engine::{Answer, Error, ErrorKind, Goal, Machine, Observer};
use problog_syntax::{Kind, Term, TermRef};
use rustc_hash::FxHashMap;

/// A value for each answer, in the order in which they were found.
#[derive(Default)]
pub(crate) struct Answers<T> {
    positions: FxHashMap<Answer, usize>,
    values: Vec<(Answer, T)>,
}

impl<T: Default> Answers<T> {
    pub(crate) fn entry(&mut self, answer: Answer) -> &mut T {
        let position = *self.positions.entry(answer).or_insert_with(|| {
            self.values.push((answer, T::default()));
            self.values.len() - 1
        });
        &mut self.values[position].1
    }

    pub(crate) fn first_mut(&mut self) -> Option<&mut T> {
        self.values.first_mut().map(|(_, value)| value)
    }

    /// The answers as terms. If there is none, the goal stands for them with the default value.
    pub(crate) fn into_terms<O: Observer>(
        self,
        machine: &mut Machine<O>,
        goal: &Goal,
    ) -> Result<Vec<(Term, T)>, Error> {
        let named = |(answer, value)| Ok((machine.answer_term(answer)?, value));
        complete(self.values.into_iter().map(named).collect::<Result<_, Error>>()?, goal)
    }
}

/// Checks the answers, and stands the goal in for them if there is none.
pub(crate) fn complete<T: Default>(
    answers: Vec<(Term, T)>,
    goal: &Goal,
) -> Result<Vec<(Term, T)>, Error> {
    require_disjoint(&answers)?;
    Ok(if answers.is_empty() { vec![(goal.term().clone(), T::default())] } else { answers })
}

/// Refuses an answer that covers another, whose probability would then be too low.
pub(crate) fn require_disjoint<T>(answers: &[(Term, T)]) -> Result<(), Error> {
    let terms = || answers.iter().map(|(term, _)| term);
    // The variables that the goal does not report have their names, and are the same in all answers.
    let is_open =
        |term: &&Term| (0..term.variable_count()).any(|n| term.variable_name(n).is_none());
    for general in terms().filter(is_open) {
        let is_covered = |other: &&Term| !std::ptr::eq(general, *other) && subsumes(general, other);
        if let Some(instance) = terms().find(is_covered) {
            let message = format!("the answer {general} is not ground, and covers {instance}");
            return Err(Error::new(ErrorKind::NonGroundQuery, message).with_help(
                "make every clause bind the variables of the query, or ask for an instance",
            ));
        }
    }
    Ok(())
}

pub(crate) fn subsumes(general: &Term, instance: &Term) -> bool {
    let mut bindings: FxHashMap<usize, TermRef> = FxHashMap::default();
    let mut pending = vec![(general.root(), instance.root())];
    while let Some((general, instance)) = pending.pop() {
        let matches = match general.kind() {
            Kind::Variable(number) => {
                let bound = bindings.entry(number).or_insert(instance).post_order();
                bound.map(TermRef::kind).eq(instance.post_order().map(TermRef::kind))
            }
            kind => kind == instance.kind(),
        };
        if !matches {
            return false;
        }
        pending.extend(general.arguments().zip(instance.arguments()));
    }
    true
}
