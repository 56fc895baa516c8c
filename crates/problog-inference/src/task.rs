//! What the methods share during one run: searching for proofs, and weighing a set of them.

use std::sync::Arc;
use std::time::Instant;

use problog_bdd::{BddError, Formula, Node};
use problog_engine::{Answer, ChoiceId, Error, ErrorKind, Goal, Machine, Observer, Program};
use problog_trie::{Operand, ProofTrie, Script, Step, Top};

use crate::{Estimate, Progress, Solver, Statistics};

const PROOFS_BETWEEN_REPORTS: usize = 1 << 8;

pub(crate) struct Task<'a> {
    pub solver: &'a Solver,
    pub program: &'a Program,
    pub estimates: Vec<Estimate>,
    pub statistics: Statistics,
}

impl<'a> Task<'a> {
    pub(crate) fn tell(&self, progress: Progress) {
        if let Some(listener) = &self.solver.listener {
            listener(progress);
        }
    }

    pub(crate) fn machine<O: Observer>(&self, goal: &Goal, observer: O) -> Machine<'a, O> {
        let mut machine = Machine::new(self.program, observer, &self.solver.limits);
        machine.start(goal);
        machine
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
        let started = Instant::now();
        let mut formula = Formula::default();
        let root =
            add_script(&mut formula, &proofs.translate(), |id| machine.choice_probability(id));
        let probability = self.evaluate(&formula, root, bytes);
        self.statistics.diagram_time += started.elapsed();
        self.statistics.diagrams += 1;
        probability
    }

    fn evaluate(&self, formula: &Formula, root: Node, bytes: usize) -> Result<f64, Error> {
        let backend =
            self.solver.backend.clone().or_else(|| problog_bdd::backends().into_iter().next());
        let backend = backend.ok_or_else(|| {
            Error::new(ErrorKind::Backend, "no BDD backend is compiled in")
                .with_help("turn on the feature biodivine or oxidd, or give the solver a backend")
        })?;
        let limits = &self.solver.limits;
        let watched = limits.clone();
        let mut bdd_limits = problog_bdd::Limits::default()
            .interrupt(Arc::new(move || watched.check_time().is_err()));
        let bytes = bytes.min(limits.memory_left().unwrap_or(usize::MAX));
        if bytes < usize::MAX {
            bdd_limits = bdd_limits.max_bytes(bytes);
        }
        match formula.probability(root, backend.as_ref(), &bdd_limits) {
            Ok(probability) => Ok(probability.to_f64().min(1.0)),
            Err(cause) => Err(match (&cause, limits.check_time()) {
                (BddError::Interrupted, Err(limit)) => limit,
                (BddError::OutOfMemory, _) => Error::new(ErrorKind::OutOfMemory, cause.to_string()),
                _ => Error::new(ErrorKind::Backend, cause.to_string()),
            }),
        }
    }
}

fn add_script(
    formula: &mut Formula,
    script: &Script,
    probability: impl Fn(ChoiceId) -> f64,
) -> Node {
    let mut steps: Vec<Node> = Vec::with_capacity(script.steps().len());
    let node = |formula: &mut Formula, steps: &[Node], operand: Operand| match operand {
        Operand::Fact(fact) => formula.variable(fact, probability(fact)),
        Operand::Step(step) => steps[step],
    };
    for step in script.steps() {
        steps.push(match step {
            Step::And(fact, rest) => {
                let operands = [*fact, *rest].map(|operand| node(formula, &steps, operand));
                formula.and(&operands)
            }
            Step::Or(operands) => {
                let operands: Vec<Node> =
                    operands.iter().map(|&operand| node(formula, &steps, operand)).collect();
                formula.or(&operands)
            }
        });
    }
    match script.top() {
        Top::False => formula.constant(false),
        Top::True => formula.constant(true),
        Top::Operand(operand) => node(formula, &steps, operand),
    }
}
