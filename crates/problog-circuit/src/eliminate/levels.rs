//! Cycles without unrolling.
//!
//! A model of some rules is their least one exactly when it has no smaller model inside it. By Möbius
//! inversion, the chains of models that end in it then count to 1, and otherwise to 0, if a chain of
//! k steps counts as (-1)^k. A chain gives each atom a *level*: bottom, the step at which it comes in,
//! or never. It is a chain of models when no rule has its head above all of its body. That test is
//! local to a rule, so the signed count is a sum of products of small factors.

use problog_ground::{Atom, Literal};
use rustc_hash::FxHashMap;

use super::network::{Builder, Variable};
use crate::circuit::{Axis, ONE, Wire, ZERO, weak_orders};
use crate::error::Stop;
use crate::parts::literals_among;
use crate::plan::Place;

/// A rule with more plain variables than this reads them through a chain of conjunctions.
const MAX_CONDITIONS: usize = 2;

/// The factor of a rule. Its table is laid out once the order of the variables is known.
pub(super) struct Rule {
    /// The levels of its head and of its body's atoms in the same cycle, and then plain variables.
    pub scope: Vec<Variable>,
    pub levels: usize,
    /// For each joint value of the plain ones, the probability that the rest of the body fails. That
    /// is the factor where the head is above the body, and elsewhere it is 1.
    pub excuses: Vec<Wire>,
}

/// A literal on a plain variable.
#[derive(Clone, Copy)]
struct Condition {
    variable: Variable,
    place: Place,
    is_negated: bool,
}

impl Builder<'_> {
    /// Gives levels to some whole components, dependencies first.
    pub(super) fn add_levels(&mut self, atoms: &[Atom]) -> Result<(), Stop> {
        let part = self.part;
        for cycle in atoms.chunk_by(|&left, &right| part.together(left, right)) {
            let axis = Axis::Level(self.variables.len() as u32);
            let levels: FxHashMap<Atom, Variable> =
                cycle.iter().map(|&atom| (atom, self.add_variable(axis, Vec::new()))).collect();
            for &atom in cycle {
                for body in part.program.rules(atom) {
                    self.add_rule(levels[&atom], body, &levels)?;
                }
                self.add_truth(atom, levels[&atom]);
            }
            self.events.check_size()?;
        }
        Ok(())
    }

    fn add_rule(
        &mut self,
        head: Variable,
        body: &[Literal],
        levels: &FxHashMap<Atom, Variable>,
    ) -> Result<(), Stop> {
        let (mut scope, mut conditions) = (vec![head], Vec::new());
        // The probabilities that the rule's own facts all hold, and that one of them fails.
        let (mut all_hold, mut one_fails) = (ONE, ZERO);
        for &literal in body {
            if let Some(&level) = levels.get(&literal.atom()) {
                scope.push(level);
            } else if let Some([fails, holds]) = self.own_fact(literal) {
                let circuit = &mut self.events.circuit;
                one_fails = circuit.gate([one_fails, ONE], [all_hold, fails]);
                all_hold = circuit.product(all_hold, holds);
            } else {
                conditions.push(self.condition(literal)?);
            }
        }
        if scope[1..].contains(&head) {
            return Ok(());
        }
        conditions.sort_by_key(|condition| condition.variable);
        let mut groups = conditions.chunk_by(|left, right| left.variable == right.variable);
        let mut conditions: Vec<_> =
            groups.by_ref().take(MAX_CONDITIONS).flatten().copied().collect();
        for group in groups {
            conditions = [&[self.conjunction(&conditions)?], group].concat();
        }
        let (plain, holds) = self.truth_table(&conditions)?;
        let levels = scope.len();
        self.events.diagrams.require(weak_orders::count(levels) * holds.len() as f64)?;
        scope.extend(plain.into_iter().filter(|&variable| !self.is_constant(variable)));
        let excuses = holds.into_iter().map(|holds| if holds { one_fails } else { ONE }).collect();
        self.rules.push(Rule { scope, levels, excuses });
        Ok(())
    }

    /// The weights of a literal's failing and holding, if nothing else reads its choice.
    fn own_fact(&mut self, literal: Literal) -> Option<[Wire; 2]> {
        let program = &self.part.program;
        let outcome = program.outcome(literal.atom())?;
        let outcomes = program.outcomes(outcome.choice);
        let count = outcomes.len();
        if self.places[literal.atom().index()].is_some()
            || outcomes.map(|atom| self.uses[atom.index()]).sum::<u32>() > 1
        {
            return None;
        }
        let circuit = &mut self.events.circuit;
        let mut others = ZERO;
        for position in (0..=count).filter(|&position| position != outcome.position) {
            others = circuit.sum(others, circuit.alternative(outcome.choice, position));
        }
        let chosen = circuit.alternative(outcome.choice, outcome.position);
        Some(if literal.is_negated() { [chosen, others] } else { [others, chosen] })
    }

    /// A choice that only this step reads has no variable until a rule needs one.
    fn condition(&mut self, literal: Literal) -> Result<Condition, Stop> {
        let (program, atom) = (&self.part.program, literal.atom());
        if let (None, Some(outcome)) = (self.places[atom.index()], program.outcome(atom)) {
            let used = program.outcomes(outcome.choice).filter(|atom| self.uses[atom.index()] > 0);
            let outcomes: Vec<Atom> = used.collect();
            self.tabulate(&outcomes, Vec::new(), &outcomes, true)?;
        }
        let (variable, place) = self.places[atom.index()].expect("dependencies come first");
        Ok(Condition { variable, place, is_negated: literal.is_negated() })
    }

    /// The variables of some conditions, and whether all hold for each joint value.
    fn truth_table(&self, conditions: &[Condition]) -> Result<(Vec<Variable>, Vec<bool>), Stop> {
        let inputs: Vec<_> = conditions.iter().map(|read| (read.variable, read.place)).collect();
        let scope = self.parents(&inputs);
        let rows = self.rows(&scope);
        self.events.diagrams.require(rows)?;
        self.events.diagrams.spend(rows as usize)?;
        let holds = |row: usize| {
            conditions.iter().all(|Condition { variable, place, is_negated }| {
                place.holds_in(self.state_in(row, &scope, *variable)) != *is_negated
            })
        };
        let table = (0..rows as usize).map(holds).collect();
        Ok((scope, table))
    }

    fn add_boolean(&mut self, atom: Atom) -> (Variable, Place) {
        (self.add_variable(Axis::Plain(2), vec![0, 1]), Place { atom, field: 1, value: 1 })
    }

    fn conjunction(&mut self, conditions: &[Condition]) -> Result<Condition, Stop> {
        let (mut scope, holds) = self.truth_table(conditions)?;
        let (variable, place) = self.add_boolean(Atom::TRUE);
        scope.push(variable);
        let row = |holds: bool| if holds { [ZERO, ONE] } else { [ONE, ZERO] };
        self.add_table(&scope, holds.into_iter().flat_map(row));
        Ok(Condition { variable, place, is_negated: false })
    }

    /// Weighs an atom's being true or false, and gives that a variable if other components read it.
    fn add_truth(&mut self, atom: Atom, level: Variable) {
        let mut weights = [ONE, ONE];
        for query in literals_among(&[atom], &self.is_query) {
            let (circuit, position) = (&mut self.events.circuit, self.part.position(query));
            let (keep, mark) = (circuit.keep(position), circuit.mark(position));
            for (value, weight) in [false, true].into_iter().zip(&mut weights) {
                let marked = if value == query.is_negated() { ZERO } else { *weight };
                *weight = circuit.gate([*weight, keep], [marked, mark]);
            }
        }
        for observed in literals_among(&[atom], &self.is_evidence) {
            weights[usize::from(observed.is_negated())] = ZERO;
        }
        // One atom is at bottom, in the gap above it, or at never.
        let [no, yes] = weights;
        if self.is_exported[atom.index()] {
            let (truth, place) = self.add_boolean(atom);
            self.places[atom.index()] = Some((truth, place));
            self.add_table(&[level, truth], [ZERO, yes, ZERO, yes, no, ZERO].into_iter());
        } else if weights != [ONE, ONE] {
            self.add_table(&[level], [yes, yes, no].into_iter());
        }
    }
}
