//! What lies between two cuts, and what crosses them.

use problog_ground::{Atom, Literal};

use crate::parts::Part;

/// The values of the atoms that cross a cut.
pub(crate) type State = u128;

/// An atom holds in the states that have `value` in the bits of `field`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub(crate) atom: Atom,
    pub(crate) field: State,
    pub(crate) value: State,
}

impl Place {
    pub(crate) fn holds_in(&self, state: State) -> bool {
        state & self.field == self.value
    }
}

/// What lies between two cuts.
#[derive(Default)]
pub(crate) struct Stage<'a> {
    /// Dependencies first. Outcomes that no other stage reads may be missing.
    pub(crate) atoms: &'a [Atom],
    /// The atoms of earlier stages that it reads, sorted, in the state before it.
    pub(crate) inputs: Vec<Place>,
    /// The bits that are still needed after it.
    pub(crate) kept: State,
    /// Its atoms that later stages read, in the state after it.
    pub(crate) outputs: Vec<Place>,
    /// The queries on its atoms, without repeats.
    pub(crate) queries: Vec<Literal>,
    pub(crate) evidence: Vec<Literal>,
}

impl<'a> Stage<'a> {
    /// The only stage of a part that is not cut.
    pub(crate) fn whole(part: &'a Part) -> Self {
        let (queries, evidence) = (part.queries.clone(), part.evidence.clone());
        let atoms = part.components.atoms();
        Self { atoms, queries, evidence, ..Self::default() }
    }
}
