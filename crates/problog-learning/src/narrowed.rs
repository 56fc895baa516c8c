//! The clauses that lose instances in the learned program.

use problog_engine::{Goal, Grounder, Limits, Location, Program, internal};
use problog_inference::internal::muted;

use crate::Learned;
use crate::clause::Clause;
use crate::parameters::Distribution;

/// The steps that listing the instances of a clause may take.
const MOST_WORK: u64 = 1 << 20;

impl Learned {
    /// The clauses of the program that may have more instances than [`Self::text`] writes for them. In
    /// the learned program the others never hold.
    pub fn narrowed_clauses(&self, program: &Program, limits: &Limits) -> Vec<&Location> {
        let tuned = self.state.apply_to(&muted(program)).ok();
        let is_whole = |clause: &Clause| {
            let mut grounder = Grounder::within(tuned.as_ref()?, limits, MOST_WORK);
            for (_, head) in clause.heads() {
                grounder.ground(&Goal::new(head.to_term())).ok()?;
            }
            let instances = internal::ground_instances(&mut grounder).ok()?;
            let mut own = instances.iter().filter(|it| it.tunable == Some(clause.number));
            Some(own.all(|instance| self.state.has(clause.number, instance)))
        };
        let narrowed = |instances: &[Distribution]| {
            let clause = &self.state.clauses[instances[0].clause];
            let is_split = !clause.bindings(&instances[0].labels).is_empty();
            clause.location.as_ref().filter(|_| is_split && is_whole(clause) != Some(true))
        };
        self.state
            .distributions
            .chunk_by(|a, b| a.clause == b.clause)
            .filter_map(narrowed)
            .collect()
    }
}
