//! Compiling a part one stage after another, carrying across each cut only the atoms still needed.
//!
//! A *state* gives each of those atoms a value. A stage is compiled once for each value of the atoms
//! that it reads, which splits the outcomes of its choices into *events*, one for each value of the
//! atoms that it hands on. Each state and event make an edge of the [`Trellis`].

use std::collections::hash_map::Entry;

use problog_bdd::BddError;
use problog_ground::Literal;
use rustc_hash::FxHashMap;

use crate::compile::{Compiler, Diagrams, Encoding, Function, Gate};
use crate::error::Stop;
use crate::inference::Posterior;
use crate::parts::Part;
use crate::plan::{Order, Stage, State};
use crate::trellis::{Event, Node, Trellis};

/// Keeps the numbers of nodes and events within their 32 bits.
const MAX_TRELLIS: usize = 1 << 31;

const STATES_PER_POLL: usize = 1 << 12;

struct Sweep<'a> {
    part: &'a Part,
    diagrams: &'a Diagrams<'a>,
    compiler: Compiler<'a>,
    trellis: Trellis,
}

/// The posterior of a part that is cut into `stages`, unless its evidence is impossible.
pub(crate) fn run<'a>(
    part: &Part,
    stages: impl Iterator<Item = Stage<'a>>,
    order: Order,
    diagrams: &Diagrams,
) -> Result<Option<Posterior>, Stop> {
    let compiler = Compiler::new(part, diagrams);
    let mut sweep = Sweep { part, diagrams, compiler, trellis: Trellis::new() };
    let mut states = vec![(0, 0)];
    for stage in stages {
        let encoding = Encoding::new(&part.program, order.choices(part, &stage, diagrams)?);
        states = sweep.advance(&states, &stage, &encoding)?;
        if states.is_empty() {
            return Ok(None);
        }
    }
    Ok(Some(sweep.trellis.posterior(&sweep.part.queries)))
}

impl Sweep<'_> {
    /// The states after a stage, given those before it.
    fn advance(
        &mut self,
        states: &[(State, Node)],
        stage: &Stage,
        encoding: &Encoding,
    ) -> Result<Vec<(State, Node)>, Stop> {
        let read = stage.inputs.iter().fold(0, |bits, input| bits | input.field);
        let mut events_of: FxHashMap<State, Vec<(State, Event)>> = FxHashMap::default();
        let mut nodes = FxHashMap::with_capacity_and_hasher(states.len(), Default::default());
        let mut next_states = Vec::new();
        for (index, &(state, from)) in states.iter().enumerate() {
            let events = match events_of.entry(state & read) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(unknown) => unknown.insert(self.events(state, stage, encoding)?),
            };
            self.diagrams.spend(1 + events.len())?;
            for &mut (outputs, event) in events {
                let next = state & stage.kept | outputs;
                let to = *nodes.entry(next).or_insert_with(|| {
                    let node = self.trellis.add_node();
                    next_states.push((next, node));
                    node
                });
                self.trellis.add_edge(from, event, to);
            }
            if self.trellis.size() > self.diagrams.limits.max_nodes().min(MAX_TRELLIS) {
                return Err(BddError::OutOfMemory.into());
            }
            if index % STATES_PER_POLL == 0 {
                self.diagrams.limits.poll()?;
            }
        }
        Ok(next_states)
    }

    /// The events that can follow `state` and fit the evidence, each with the outputs that it sets.
    fn events(
        &mut self,
        state: State,
        stage: &Stage,
        encoding: &Encoding,
    ) -> Result<Vec<(State, Event)>, Stop> {
        let diagrams = self.diagrams;
        let given =
            stage.inputs.iter().map(|input| (input.atom, state & input.field == input.value));
        let outputs = stage.outputs.iter().map(|output| Literal::from(output.atom));
        let roots = stage.queries.iter().chain(&stage.evidence).copied();
        let wanted: Vec<Literal> = outputs.chain(roots).collect();
        let mut functions = self.compiler.run(given, stage.atoms, encoding, &wanted)?;

        let evidence = functions.split_off(wanted.len() - stage.evidence.len());
        let evidence = diagrams.join_all(Gate::And, evidence)?;
        let (outputs, queries) = functions.split_at(stage.outputs.len());
        let bits = stage.outputs.iter().map(|output| output.value);

        let mut events = Vec::new();
        for (outputs, cell) in partition(diagrams, evidence, bits.zip(outputs))? {
            let event = self.trellis.add_event(diagrams.probability(&cell, &encoding.weights)?);
            for (&query, function) in stage.queries.iter().zip(queries) {
                let both = diagrams.join(Gate::And, &cell, function)?;
                if !both.is(false) {
                    let probability = diagrams.probability(&both, &encoding.weights)?;
                    self.trellis.add_answer(event, query, probability);
                }
            }
            events.push((outputs, event));
        }
        Ok(events)
    }
}

/// The non-empty cells into which `outputs` cut `whole`, each with the bits of those that hold in it.
fn partition<'a>(
    diagrams: &Diagrams,
    whole: Function,
    outputs: impl Iterator<Item = (State, &'a Function)>,
) -> Result<Vec<(State, Function)>, Stop> {
    // The cell where no output holds is kept apart: outputs that exclude each other cut only that.
    let (mut cells, mut none) = (Vec::<(State, Function)>::new(), whole.clone());
    for (bit, output) in outputs.filter(|(_, output)| !output.is(false)) {
        let opposite = diagrams.not(output)?;
        let first = diagrams.join(Gate::And, &none, output)?;
        if !cells.is_empty() && !diagrams.equal(&first, &diagrams.join(Gate::And, &whole, output)?)
        {
            for (bits, cell) in std::mem::take(&mut cells) {
                cells.push((bits | bit, diagrams.join(Gate::And, &cell, output)?));
                cells.push((bits, diagrams.join(Gate::And, &cell, &opposite)?));
            }
            cells.retain(|(_, cell)| !cell.is(false));
        }
        cells.extend((!first.is(false)).then_some((bit, first)));
        none = diagrams.join(Gate::And, &none, &opposite)?;
    }
    cells.extend((!none.is(false)).then_some((0, none)));
    Ok(cells)
}
