//! A part as variables, and factors whose product is the weight of a joint value.
//!
//! The atoms of a step that later steps read make one variable, whose values are the states that
//! they can take together. That gives a Bayesian network its own variables back. Evidence and queries
//! are part of the weights, and an observed variable, having one value, links nothing.

use problog_ground::Atom;
use rustc_hash::FxHashMap;

use super::levels::Rule;
use crate::circuit::{Axis, Circuit, Wire, ZERO};
use crate::compile::Diagrams;
use crate::error::Stop;
use crate::events::Events;
use crate::parts::{Part, literals_among};
use crate::plan::{Order, Place, Stage, State, Steps};

pub(super) type Variable = u32;

/// A table is much larger than its rules if it has this many rows for each.
const SPARSE_ROWS_PER_RULE: f64 = 4.0;

/// Which atoms get a level rather than a conditional table. Summing over levels subtracts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Levelled {
    None,
    Cycles,
    /// Also those whose rules each read few of many inputs, since levels keep the rules apart.
    CyclesAndWideAtoms,
}

/// A factor over plain variables, or over one atom's level and plain variables.
pub(super) struct Table {
    pub scope: Vec<Variable>,
    /// The first of its entries, in which the last variable changes fastest.
    pub start: Wire,
}

pub(super) struct Network {
    pub variables: Vec<Axis>,
    pub tables: Vec<Table>,
    pub rules: Vec<Rule>,
    pub circuit: Circuit,
}

pub(super) struct Builder<'a> {
    pub part: &'a Part,
    pub events: Events<'a>,
    pub variables: Vec<Axis>,
    /// The states of each variable that is not a level.
    pub states: Vec<Vec<State>>,
    /// Where to read each atom that has been given a variable.
    pub places: Vec<Option<(Variable, Place)>>,
    pub tables: Vec<Table>,
    pub rules: Vec<Rule>,
    /// Whether another component reads each atom.
    pub is_exported: Vec<bool>,
    /// By their codes.
    pub is_query: Vec<bool>,
    pub is_evidence: Vec<bool>,
    pub uses: Vec<u32>,
}

impl Network {
    pub(super) fn new(part: &Part, levelled: Levelled, diagrams: &Diagrams) -> Result<Self, Stop> {
        let steps = Steps::new(part);
        let mut builder = Builder::new(part, diagrams);
        let mut step_of = vec![usize::MAX; part.program.atoms().len()];
        let mut is_output = vec![false; step_of.len()];
        for step in 0..steps.atoms.len() {
            steps.atoms[step].iter().for_each(|atom| step_of[atom.index()] = step);
            for input in steps.atoms[step].iter().flat_map(|&atom| part.inputs(atom)) {
                is_output[input.index()] |= step_of[input.index()] != step;
            }
        }
        for step in 0..steps.atoms.len() {
            let atoms = &steps.atoms[step];
            let inputs = builder.inputs(atoms);
            let rules: usize = atoms.iter().map(|&atom| part.program.rules(atom).count()).sum();
            let is_wide =
                || builder.rows(&builder.parents(&inputs)) > SPARSE_ROWS_PER_RULE * rules as f64;
            let is_levelled = levelled != Levelled::None
                && (atoms.iter().any(|&atom| part.is_recursive(atom))
                    || (levelled == Levelled::CyclesAndWideAtoms && rules > 0 && is_wide()));
            if is_levelled {
                builder.add_levels(atoms)?;
            } else {
                let outputs: Vec<_> =
                    atoms.iter().copied().filter(|atom| is_output[atom.index()]).collect();
                builder.tabulate(atoms, inputs, &outputs, steps.is_exclusive[step])?;
            }
            diagrams.spend(atoms.len() + rules)?;
        }
        let Builder { variables, tables, rules, events, .. } = builder;
        Ok(Self { variables, tables, rules, circuit: events.circuit })
    }

    pub(super) fn scopes(&self) -> impl Iterator<Item = &[Variable]> {
        let tables = self.tables.iter().map(|table| table.scope.as_slice());
        tables.chain(self.rules.iter().map(|rule| rule.scope.as_slice()))
    }
}

impl<'a> Builder<'a> {
    fn new(part: &'a Part, diagrams: &'a Diagrams<'a>) -> Self {
        let count = part.program.atoms().len();
        let mut is_exported = vec![false; count];
        for &atom in part.components.atoms() {
            let outside = part.inputs(atom).filter(|&input| !part.together(atom, input));
            outside.for_each(|input| is_exported[input.index()] = true);
        }
        let [is_query, is_evidence] = part.root_flags();
        Self {
            part,
            events: Events::new(part, diagrams),
            variables: Vec::new(),
            states: Vec::new(),
            places: vec![None; count],
            tables: Vec::new(),
            rules: Vec::new(),
            is_exported,
            is_query,
            is_evidence,
            uses: part.uses(),
        }
    }

    pub(super) fn add_variable(&mut self, axis: Axis, states: Vec<State>) -> Variable {
        self.variables.push(axis);
        self.states.push(states);
        self.variables.len() as Variable - 1
    }

    /// Variables of one value are left out of the scope, which moves no entry.
    pub(super) fn add_table(&mut self, scope: &[Variable], entries: impl Iterator<Item = Wire>) {
        let scope = scope.iter().copied().filter(|&variable| !self.is_constant(variable)).collect();
        self.tables.push(Table { scope, start: self.events.circuit.table(entries) });
    }

    pub(super) fn is_constant(&self, variable: Variable) -> bool {
        self.variables[variable as usize] == Axis::Plain(1)
    }

    /// The atoms of earlier steps that these read, sorted.
    fn inputs(&self, atoms: &[Atom]) -> Vec<(Variable, Place)> {
        let read = atoms.iter().flat_map(|&atom| self.part.inputs(atom));
        let mut inputs: Vec<_> = read.filter_map(|input| self.places[input.index()]).collect();
        inputs.sort_unstable_by_key(|(_, place)| place.atom);
        inputs.dedup();
        inputs
    }

    pub(super) fn parents(&self, inputs: &[(Variable, Place)]) -> Vec<Variable> {
        let mut parents: Vec<_> = inputs.iter().map(|&(variable, _)| variable).collect();
        parents.sort_unstable();
        parents.dedup();
        parents
    }

    /// The number of joint values of some plain variables.
    pub(super) fn rows(&self, variables: &[Variable]) -> f64 {
        variables.iter().map(|&variable| self.states[variable as usize].len() as f64).product()
    }

    /// The state of `variable` in a row of a table over `scope`, which is sorted.
    pub(super) fn state_in(&self, row: usize, scope: &[Variable], variable: Variable) -> State {
        let later = &scope[scope.partition_point(|&other| other <= variable)..];
        let states = &self.states[variable as usize];
        states[row / self.rows(later) as usize % states.len()]
    }

    /// Makes one variable of the `outputs` of some atoms, with its table given their inputs.
    pub(super) fn tabulate(
        &mut self,
        atoms: &[Atom],
        inputs: Vec<(Variable, Place)>,
        outputs: &[Atom],
        are_exclusive: bool,
    ) -> Result<(), Stop> {
        let diagrams = self.events.diagrams;
        let mut scope = self.parents(&inputs);
        let rows = self.rows(&scope);
        let reads: usize = atoms.iter().map(|&atom| self.part.inputs(atom).count()).sum();
        diagrams.require(rows * reads as f64)?;
        let stage = self.stage(atoms, &inputs, outputs, are_exclusive)?;
        self.events.enter(&stage, Order::FirstUse)?;

        let (mut states, mut values) = (Vec::new(), FxHashMap::default());
        let mut entries = Vec::new();
        for row in 0..rows as usize {
            let holds = |&(variable, place): &(Variable, Place)| {
                (place.atom, place.holds_in(self.state_in(row, &scope, variable)))
            };
            let given: Vec<_> = inputs.iter().map(holds).collect();
            for (state, weight) in self.events.given(given.into_iter(), &stage)? {
                let value = *values.entry(state).or_insert_with(|| {
                    states.push(state);
                    states.len() - 1
                });
                entries.push((row, value, weight));
            }
        }
        // Impossible evidence leaves no state, and a table of zeros.
        states.resize(states.len().max(1), 0);
        diagrams.require(rows * states.len() as f64)?;
        let mut table = vec![ZERO; rows as usize * states.len()];
        diagrams.spend(table.len() / 4)?;
        entries
            .into_iter()
            .for_each(|(row, value, weight)| table[row * states.len() + value] = weight);

        let variable = self.add_variable(Axis::Plain(states.len() as u32), states);
        for place in stage.outputs {
            self.places[place.atom.index()] = Some((variable, place));
        }
        scope.push(variable);
        self.add_table(&scope, table.into_iter());
        Ok(())
    }

    fn stage<'b>(
        &self,
        atoms: &'b [Atom],
        inputs: &[(Variable, Place)],
        outputs: &[Atom],
        are_exclusive: bool,
    ) -> Result<Stage<'b>, Stop> {
        if !are_exclusive && outputs.len() > State::BITS as usize {
            return Err(problog_bdd::BddError::OutOfMemory.into());
        }
        let place = |(number, &atom): (usize, &Atom)| match are_exclusive {
            true => Place { atom, field: State::MAX, value: number as State + 1 },
            false => Place { atom, field: 1 << number, value: 1 << number },
        };
        let [queries, evidence] =
            [&self.is_query, &self.is_evidence].map(|is_among| literals_among(atoms, is_among));
        Ok(Stage {
            atoms,
            inputs: inputs.iter().map(|&(_, place)| place).collect(),
            kept: 0,
            outputs: outputs.iter().enumerate().map(place).collect(),
            queries,
            evidence,
        })
    }
}
