//! The user's clauses, given back as terms.

use problog_syntax::{Term, TermBuilder, TermRef};
use rustc_hash::FxHashSet;

use super::Program;
use super::absorb::row_label;
use crate::error::Error;
use crate::limits::{Limits, Watch};
use crate::term::{Heap, names};

impl Program {
    /// The clauses that have been loaded or asserted, one predicate after another. An annotated
    /// disjunction comes once, with its first head.
    ///
    /// ```
    /// let mut program = problog_engine::Program::new();
    /// program.load("coin.pl", "0.5::heads; 0.5::tails :- thrown. 0.9::thrown.")?;
    /// let clauses = program.clauses(&Default::default())?;
    /// assert_eq!(clauses[0].to_string(), "0.5::heads;0.5::tails:-thrown");
    /// assert_eq!(clauses[1].to_string(), "0.9::thrown");
    /// # Ok::<(), problog_engine::Error>(())
    /// ```
    pub fn clauses(&self, limits: &Limits) -> Result<Vec<Term>, Error> {
        let mut heap = Heap::new(self.pool.clone(), Watch::new(limits.clone()));
        let mut disjunctions = FxHashSet::default();
        let mut terms = Vec::new();
        let predicates = (0..).zip(self.definitions.predicates.iter());
        for (id, predicate) in predicates.filter(|(_, predicate)| !predicate.in_library) {
            for clause in self.definitions.clauses(id, &mut heap.pool) {
                limits.check_time()?;
                let head = heap.pool.compound(predicate.functor.name, &clause.arguments);
                let frozen = heap.pool.compound(names::NECK, &[head, clause.body]);
                let rule = heap.thaw(frozen);
                let rule =
                    heap.export(rule).map_err(|exception| exception.into_error(&mut heap))?;
                let label = row_label(&clause, &self.definitions, &heap.pool).flatten();
                terms.extend(as_written(rule.root(), label, &mut disjunctions));
            }
        }
        Ok(terms)
    }
}

/// Moves the choice at the end of a body back to the head.
fn as_written(rule: TermRef, label: Option<f64>, seen: &mut FxHashSet<Term>) -> Option<Term> {
    let (head, stored) = (rule.argument(0)?, rule.argument(1)?);
    let is_choice = |goal: &TermRef| goal.functor() == Some(("$choice", 4));
    let (body, choice) = match (stored.functor(), stored.argument(1).filter(is_choice)) {
        (Some((",", 2)), Some(choice)) => (stored.argument(0), Some(choice)),
        _ if is_choice(&stored) => (None, Some(stored)),
        (Some(("true", 0) | ("$fact", 2)), _) => (None, None),
        _ => (Some(stored), None),
    };
    let mut builder = TermBuilder::default();
    match (choice, label) {
        (Some(choice), _) => {
            if !seen.insert(choice.argument(0)?.to_term()) {
                return None;
            }
            let cells = std::iter::successors(choice.argument(2), |cell| cell.argument(1));
            let heads: Vec<TermRef> = cells.filter_map(|cell| cell.argument(0)).collect();
            heads.iter().for_each(|&head| builder.term(head));
            heads.iter().skip(1).for_each(|_| builder.compound(";", 2));
        }
        (None, Some(probability)) => {
            builder.float(probability);
            builder.term(head);
            builder.compound("::", 2);
        }
        (None, None) => builder.term(head),
    }
    if let Some(body) = body {
        builder.term(body);
        builder.compound(":-", 2);
    }
    Some(builder.finish())
}
