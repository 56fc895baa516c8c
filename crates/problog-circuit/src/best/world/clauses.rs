//! A part and its evidence in a SAT solver.
//!
//! The clauses are Clark's completion, in which a cycle can hold itself up. Where one does, a loop
//! formula of Lin and Zhao (*ASSAT*, 2004) forbids that, and the solver runs again.

use std::cell::Cell;

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};
use problog_bdd::{BddError, Limits};
use problog_ground::{Atom, Literal};

use super::closure::Closure;
use crate::parts::Part;

const STEPS_PER_POLL: usize = 1 << 10;

/// Counts the solver's decisions.
struct Meter<'a> {
    limits: &'a Limits,
    steps_left: Cell<usize>,
}

impl Callbacks for Meter<'_> {
    fn stop(&self) -> bool {
        let left = self.steps_left.get().saturating_sub(1);
        let is_stopped = left.is_multiple_of(STEPS_PER_POLL) && self.limits.poll().is_err();
        self.steps_left.set(if is_stopped { 0 } else { left });
        self.steps_left.get() == 0
    }
}

pub(super) enum Verdict {
    /// An alternative of each choice.
    World(Vec<usize>),
    /// Some of the assumptions that cannot all hold.
    Core(Vec<Lit>),
    OutOfSteps,
}

pub(super) struct Clauses<'a> {
    solver: Solver<Meter<'a>>,
    part: &'a Part,
    closure: Closure<'a>,
    atoms: Vec<Lit>,
    /// For each atom, the body of each of its rules.
    bodies: Vec<Vec<Lit>>,
    /// For each choice, its outcomes and then having none.
    pub alternatives: Vec<Vec<Lit>>,
}

impl<'a> Clauses<'a> {
    pub(super) fn new(part: &'a Part, limits: &'a Limits) -> Self {
        let solver = Solver::new(SolverOpts::default(), Meter { limits, steps_left: Cell::new(0) });
        let (program, roots) = (&part.program, Vec::from_iter(part.roots()));
        let closure = Closure::new(program, &roots);
        let (atoms, bodies, alternatives) = Default::default();
        let mut clauses = Self { solver, part, closure, atoms, bodies, alternatives };
        clauses.atoms = program.atoms().map(|_| clauses.variable()).collect();
        clauses.bodies = program.atoms().map(|atom| clauses.define(atom)).collect();
        for choice in program.choices() {
            let mut outcomes: Vec<Lit> =
                program.outcomes(choice).map(|atom| clauses.literal(atom.into())).collect();
            let mut none = clauses.literal(Literal::TRUE);
            for &outcome in &outcomes {
                clauses.add([!outcome, none]);
                none = clauses.conjunction(&[none, !outcome]);
            }
            outcomes.push(none);
            clauses.alternatives.push(outcomes);
        }
        part.evidence.iter().for_each(|&seen| clauses.add([clauses.literal(seen)]));
        clauses
    }

    pub(super) fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub(super) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut clause.into_iter().collect());
    }

    pub(super) fn literal(&self, literal: Literal) -> Lit {
        let atom = self.atoms[literal.atom().index()];
        if literal.is_negated() { !atom } else { atom }
    }

    fn conjunction(&mut self, parts: &[Lit]) -> Lit {
        let truth = self.literal(Literal::TRUE);
        let parts: Vec<Lit> = parts.iter().copied().filter(|&part| part != truth).collect();
        if parts.len() < 2 {
            return parts.first().copied().unwrap_or(truth);
        }
        let all = self.variable();
        parts.iter().for_each(|&part| self.add([!all, part]));
        self.add(parts.iter().map(|&part| !part).chain([all]));
        all
    }

    /// Gives the bodies of the atom.
    fn define(&mut self, atom: Atom) -> Vec<Lit> {
        let (program, head) = (&self.part.program, self.literal(atom.into()));
        let mut bodies = Vec::new();
        for body in program.rules(atom) {
            let parts: Vec<Lit> = body.iter().map(|&literal| self.literal(literal)).collect();
            bodies.push(self.conjunction(&parts));
        }
        if atom == Atom::TRUE {
            self.add([head]);
        } else if program.outcome(atom).is_none() {
            bodies.iter().for_each(|&body| self.add([!body, head]));
            self.add(bodies.iter().copied().chain([!head]));
        }
        bodies
    }

    pub(super) fn allow(&mut self, steps: usize) {
        self.solver.cb().steps_left.set(steps);
    }

    /// Looks for a world in which the evidence and the assumptions hold.
    pub(super) fn solve(&mut self, assumptions: &[Lit]) -> Result<Verdict, BddError> {
        loop {
            self.solver.cb().limits.poll()?;
            let found = self.solver.solve_limited(assumptions);
            if found == lbool::FALSE {
                let core = self.solver.unsat_core().iter().map(|&refuted| !refuted);
                return Ok(Verdict::Core(core.collect()));
            } else if found != lbool::TRUE {
                return self.solver.cb().limits.poll().map(|()| Verdict::OutOfSteps);
            }
            let is_true = |literal: &Lit| self.solver.value_lit(*literal) == lbool::TRUE;
            let pick = |all: &Vec<Lit>| all.iter().position(is_true).unwrap_or(0);
            let picks = self.alternatives.iter().map(pick).collect();
            let truth: Vec<bool> = self.atoms.iter().map(is_true).collect();
            if !self.forbid_unfounded(&truth) {
                return Ok(Verdict::World(picks));
            }
            self.solver.cb().steps_left.update(|left| left.saturating_sub(truth.len()));
        }
    }

    /// Tells whether the model has atoms that only hold each other up.
    fn forbid_unfounded(&mut self, truth: &[bool]) -> bool {
        let (part, mut founded, mut has_any) = (self.part, truth.to_vec(), false);
        for cycle in part.components.iter().filter(|atoms| part.is_recursive(atoms[0])) {
            self.closure.settle(cycle, &mut founded);
            let mut unfounded: Vec<Atom> =
                cycle.iter().copied().filter(|atom| !founded[atom.index()]).collect();
            cycle.iter().for_each(|atom| founded[atom.index()] = truth[atom.index()]);
            if unfounded.iter().any(|atom| truth[atom.index()]) {
                has_any = true;
                // In a network these are the cut around what the source reaches, and that around
                // the false claims.
                unfounded.sort_unstable();
                self.require_support(&unfounded, truth);
                unfounded.retain(|atom| truth[atom.index()]);
                self.require_support(&unfounded, truth);
            }
        }
        has_any
    }

    /// Those of a sorted set that now have `truth` may hold only if a rule leads into it from outside.
    fn require_support(&mut self, set: &[Atom], truth: &[bool]) {
        let (program, supported) = (&self.part.program, self.variable());
        let is_outside = |literal: &Literal| set.binary_search(&literal.atom()).is_err();
        let rules =
            set.iter().flat_map(|&atom| program.rules(atom).zip(&self.bodies[atom.index()]));
        let entries = rules.filter(|(body, _)| body.iter().all(is_outside));
        let clause: Vec<Lit> = entries.map(|(_, &body)| body).chain([!supported]).collect();
        self.add(clause);
        for &atom in set.iter().filter(|atom| truth[atom.index()]) {
            self.add([!self.literal(atom.into()), supported]);
        }
    }
}
