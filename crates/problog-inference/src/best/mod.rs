//! The questions that maximise. Their algorithms are in `problog-circuit`.

mod decisions;
mod map;
mod mpe;

use problog_circuit::{CircuitError, Compiler};
use problog_engine::Error;
use problog_ground::{Choice, Literal};
use problog_syntax::Term;
use rustc_hash::FxHashSet;

pub use self::decisions::Decisions;
pub use self::map::Map;
pub use self::mpe::Mpe;
use crate::Fact;
use crate::grounding::Grounding;
use crate::task::Task;

impl Grounding {
    fn query_literals(&self) -> Vec<Literal> {
        self.queries.iter().map(|&(_, literal)| literal).collect()
    }

    /// Each answer once, with its value.
    fn valued_queries(&self, values: Vec<bool>) -> Vec<(Term, bool)> {
        let mut seen = FxHashSet::default();
        let pairs = self.queries.iter().map(|(term, _)| term).zip(values);
        let distinct = pairs.filter(|&(term, _)| seen.insert(term));
        distinct.map(|(term, holds)| (term.clone(), holds)).collect()
    }

    /// Each head of some sorted choices, and whether it is the outcome.
    fn valued_facts(&self, outcomes: &[(Choice, Option<usize>)]) -> Vec<(Fact, bool)> {
        let valued = |fact: Fact| {
            let at = outcomes.binary_search_by_key(&fact.choice, |(choice, _)| choice.index());
            let is_chosen = outcomes[at.ok()?].1 == Some(fact.head);
            Some((fact, is_chosen))
        };
        self.facts().into_iter().filter_map(valued).collect()
    }

    fn maximise<T>(
        &self,
        task: &mut Task,
        search: impl FnOnce(Compiler) -> Result<T, CircuitError>,
    ) -> Result<T, Error> {
        let found = task.with_diagrams(usize::MAX, |_, backend, limits| {
            Ok(search(Compiler::new(backend, limits)))
        });
        found?.map_err(|cause| match cause {
            CircuitError::InconsistentEvidence => task.conflict(&self.program, &self.evidence),
            CircuitError::Diagram(cause) => {
                let observed = task.evidence.first().and_then(|evidence| evidence.goal.location());
                task.solver.diagram_error(&cause).at(observed)
            }
            cause => task.circuit_error(cause),
        })
    }
}
