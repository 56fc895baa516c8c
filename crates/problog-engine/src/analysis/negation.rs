//! Whether a search without tables would go round a cycle through a negation for ever.

use std::sync::Arc;

use super::calls::resolve;
use super::mentions::Body;
use crate::error::ErrorKind;
use crate::grounder::Grounder;
use crate::host::Sealed;
use crate::limits::Limits;
use crate::program::{Goal, Part, Program};
use crate::term::Cell;

/// The calls and rules that looking for a cycle may take.
const MOST_WORK: u64 = 1 << 20;

impl Program {
    /// Whether a short grounding of the goals meets a cycle through a negation. There is none unless
    /// the text has such a recursion, and nothing that it writes is shown.
    pub(crate) fn meets_negative_cycle(&self, goals: &[&Goal], limits: &Limits) -> bool {
        if !self.recurses_through_negation() {
            return false;
        }
        let mut quiet = self.clone();
        quiet.set_host(Arc::new(Sealed));
        let mut grounder = Grounder::within(&quiet, limits, MOST_WORK);
        let error = goals.iter().find_map(|goal| grounder.ground(goal).err());
        error.is_some_and(|error| error.kind() == ErrorKind::NegativeCycle)
    }

    /// Only probabilistic predicates count, since the others have their tables on either route.
    fn recurses_through_negation(&self) -> bool {
        let (traits, pool) = (&self.analysis().traits, &self.pool);
        let negates = |body: Cell, group| {
            let callee = |&goal: &Cell| resolve(&self.definitions, pool.functor(goal)?);
            let mut found = false;
            pool.visit(body, |goal| {
                let is_negation = matches!(pool.name(goal), "\\+" | "not" | "forall" | "->");
                if is_negation {
                    let goals = Body::new(pool, goal).goals;
                    found |= goals.iter().filter_map(callee).any(|id| traits[id].group == group);
                }
                !is_negation
            });
            found
        };
        let predicates = self.definitions.predicates.iter().zip(traits);
        predicates.filter(|(_, own)| own.is_recursive && own.is_uncertain).any(
            |(predicate, own)| {
                let mut clauses = predicate.parts.iter().filter_map(Part::as_rule);
                clauses.any(|clause| negates(clause.body, own.group))
            },
        )
    }
}
