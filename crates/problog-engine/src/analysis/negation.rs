//! Whether a search without tables could go round a cycle through a negation.

use super::calls::resolve;
use super::mentions::Body;
use crate::program::{Part, Program};
use crate::term::Cell;

impl Program {
    /// Only probabilistic predicates count, since the others have their tables on either route.
    pub(crate) fn recurses_through_negation(&self) -> bool {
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
