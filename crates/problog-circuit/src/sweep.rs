//! Compiling a part one stage after another, carrying across each cut only the atoms still needed.
//!
//! A *state* gives each of those atoms a value. A stage is compiled once for each value of the atoms
//! that it reads, and each of its events leads from a state to one of the next cut. The weight of a
//! state is that of all ways to it, as in the forward algorithm.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::circuit::{Circuit, ONE, Wire, ZERO};
use crate::compile::Diagrams;
use crate::error::Stop;
use crate::events::Events;
use crate::parts::Part;
use crate::plan::{Order, Stage, State};

const STATES_PER_POLL: usize = 1 << 12;

/// The circuit of a part that is cut into `stages`.
pub(crate) fn run<'a>(
    part: &Part,
    stages: impl Iterator<Item = Stage<'a>>,
    order: Order,
    diagrams: &Diagrams,
) -> Result<Circuit, Stop> {
    let mut events = Events::new(part, diagrams);
    let mut states = vec![(0, ONE)];
    for stage in stages {
        events.enter(&stage, order)?;
        states = advance(&mut events, &states, &stage)?;
        if states.is_empty() {
            break;
        }
    }
    events.circuit.root = states.first().map_or(ZERO, |&(_, weight)| weight);
    Ok(events.circuit)
}

/// The states after a stage, given those before it.
fn advance(
    events: &mut Events,
    states: &[(State, Wire)],
    stage: &Stage,
) -> Result<Vec<(State, Wire)>, Stop> {
    let read = stage.inputs.iter().fold(0, |bits, input| bits | input.field);
    let mut events_of: FxHashMap<State, Vec<(State, Wire)>> = FxHashMap::default();
    let mut positions = FxHashMap::with_capacity_and_hasher(states.len(), Default::default());
    let mut next_states = Vec::new();
    for (index, &(state, before)) in states.iter().enumerate() {
        let given = stage.inputs.iter().map(|input| (input.atom, input.holds_in(state)));
        let possible = match events_of.entry(state & read) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => unknown.insert(events.given(given, stage)?),
        };
        events.diagrams.spend(1 + possible.len())?;
        for &mut (outputs, weight) in possible {
            let next = state & stage.kept | outputs;
            let position = *positions.entry(next).or_insert_with(|| {
                next_states.push((next, ZERO));
                next_states.len() - 1
            });
            let after = &mut next_states[position].1;
            *after = events.circuit.gate([*after, ONE], [before, weight]);
        }
        events.check_size()?;
        if index % STATES_PER_POLL == 0 {
            events.diagrams.limits.poll()?;
        }
    }
    Ok(next_states)
}
