//! The paper's route: searching for proofs, and weighing a set of them.

use problog_bdd::{Formula, Scaled};
use problog_circuit::internal::minimal_conflict;
use problog_engine::{Answer, Error, Goal, Machine, Observer};
use problog_syntax::Term;
use problog_trie::{Gate, ProofTrie, Script};

use crate::Progress;
use crate::answers::Answers;
use crate::task::Task;

const PROOFS_BETWEEN_REPORTS: usize = 1 << 8;

/// All the proofs of each observation, whether it holds, and the probability of them all.
pub(crate) struct Condition {
    observations: Vec<(Script, bool)>,
    pub probability: Scaled,
}

impl Default for Condition {
    fn default() -> Self {
        Self { observations: Vec::new(), probability: Scaled::ONE }
    }
}

impl<'a> Task<'a> {
    /// A machine for the goal, which has proved the evidence first. Until its first round, the
    /// observer must assume every choice.
    pub(crate) fn machine<O: Observer>(
        &mut self,
        goal: &Goal,
        observer: O,
    ) -> Result<Machine<'a, O>, Error> {
        let mut machine = Machine::new(self.program, observer, &self.solver.limits);
        self.condition = Condition::default();
        for evidence in self.evidence {
            let mut proofs = ProofTrie::new();
            machine.start(&evidence.goal);
            self.search(&mut machine, |machine, _| {
                proofs.insert(machine.proof());
            })?;
            self.condition.observations.push((proofs.translate(), evidence.holds));
        }
        if !self.evidence.is_empty() {
            self.condition.probability = self.with_evidence(None, &machine, usize::MAX)?;
            if self.condition.probability.is_zero() {
                return Err(self.conflict_of_proofs(&machine));
            }
        }
        machine.start(goal);
        Ok(machine)
    }

    /// The error for observations whose proofs cannot hold together.
    fn conflict_of_proofs<O: Observer>(&mut self, machine: &Machine<O>) -> Error {
        let all = std::mem::take(&mut self.condition.observations);
        let conflict = minimal_conflict(all.len(), |positions| {
            self.condition.observations = positions.iter().map(|&at| all[at].clone()).collect();
            self.with_evidence(None, machine, usize::MAX).map(|together| !together.is_zero())
        });
        self.blame(&conflict.unwrap_or_default())
    }

    /// Runs the machine's goal from the start, and calls `found` at each proof.
    pub(crate) fn search<O: Observer>(
        &mut self,
        machine: &mut Machine<'a, O>,
        mut found: impl FnMut(&mut Machine<'a, O>, Answer),
    ) -> Result<(), Error> {
        let calls_before = machine.calls();
        let mut proofs: usize = 0;
        machine.restart();
        let ended = loop {
            match machine.next_answer() {
                Ok(Some(answer)) => found(machine, answer),
                other => break other.map(drop),
            }
            machine.skip_longer_proofs();
            proofs += 1;
            if proofs.is_multiple_of(PROOFS_BETWEEN_REPORTS) {
                self.tell(Progress::Proofs(proofs));
            }
        };
        self.statistics.calls += machine.calls() - calls_before;
        ended
    }

    /// Each answer of the goal that the machine has started, with all its proofs.
    pub(crate) fn all_proofs<O: Observer>(
        &mut self,
        machine: &mut Machine<'a, O>,
        goal: &Goal,
    ) -> Result<Vec<(Term, ProofTrie)>, Error> {
        let mut tries: Answers<ProofTrie> = Answers::default();
        self.search(machine, |machine, answer| {
            tries.entry(answer).insert(machine.proof());
        })?;
        tries.into_terms(machine, goal).map_err(|error| error.at(goal.location()))
    }

    /// The probability that some proof holds: Algorithm 2, a diagram, and Algorithm 3.
    pub(crate) fn probability<O: Observer>(
        &mut self,
        proofs: &ProofTrie,
        machine: &Machine<O>,
    ) -> Result<f64, Error> {
        self.probability_within(proofs, machine, usize::MAX)
    }

    /// As [`Self::probability`], with diagrams of at most about `bytes`.
    pub(crate) fn probability_within<O: Observer>(
        &mut self,
        proofs: &ProofTrie,
        machine: &Machine<O>,
        bytes: usize,
    ) -> Result<f64, Error> {
        self.tell(Progress::Diagram(proofs.len()));
        let joint = self.with_evidence(Some(proofs), machine, bytes)?;
        Ok((joint / self.condition.probability).to_f64().min(1.0))
    }

    /// The probability that the evidence holds, and one of the proofs if there are any to hold.
    fn with_evidence<O: Observer>(
        &mut self,
        proofs: Option<&ProofTrie>,
        machine: &Machine<O>,
        bytes: usize,
    ) -> Result<Scaled, Error> {
        self.with_diagrams(bytes, |task, backend, limits| {
            let mut formula = Formula::default();
            let query = proofs.map(|proofs| (proofs.translate(), true));
            let mut parts = Vec::new();
            for (script, holds) in query.iter().chain(&task.condition.observations) {
                let node = script.fold(|gate| match gate {
                    Gate::Fact(id) => formula.variable(id, machine.choice_probability(id)),
                    Gate::And(operands) => formula.and(operands),
                    Gate::Or(operands) => formula.or(operands),
                });
                parts.push(if *holds { node } else { formula.not(node) });
            }
            let root = formula.and(&parts);
            formula
                .probability(root, backend, limits)
                .map_err(|cause| task.solver.diagram_error(&cause))
        })
    }
}
