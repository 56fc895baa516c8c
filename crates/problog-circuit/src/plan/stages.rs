//! Cutting a line of steps into stages.

use problog_ground::{Atom, Literal};

use super::lists::Lists;
use super::schedule::schedule;
use super::steps::Steps;
use crate::parts::Part;

/// A bit for each atom that crosses a cut.
pub(crate) type State = u128;

/// What lies between two cuts.
#[derive(Default)]
pub(crate) struct Stage<'a> {
    /// Dependencies first. Outcomes that no other stage reads may be missing.
    pub(crate) atoms: &'a [Atom],
    /// The atoms of earlier stages that it reads, with their bits in the state before it.
    pub(crate) inputs: Vec<(Atom, State)>,
    /// The bits that are still needed after it.
    pub(crate) kept: State,
    /// Its atoms that later stages read, with their bits in the state after it.
    pub(crate) outputs: Vec<(Atom, State)>,
    /// The queries on its atoms, without repeats.
    pub(crate) queries: Vec<Literal>,
    pub(crate) evidence: Vec<Literal>,
}

impl<'a> Stage<'a> {
    /// The only stage of a part that is not cut.
    pub(crate) fn whole(part: &'a Part) -> Self {
        let mut queries = part.queries.clone();
        queries.sort_unstable();
        queries.dedup();
        let (atoms, evidence) = (part.components.atoms(), part.evidence.clone());
        Self { atoms, queries, evidence, ..Self::default() }
    }
}

/// The steps of a part, in the order in which they are taken.
pub(crate) struct Line {
    steps: Lists<Atom>,
    /// For each atom, the position of the last step that reads it, or else 0.
    last_reads: Vec<usize>,
    /// How many atoms cross the cut after each step.
    widths: Vec<usize>,
}

impl Line {
    pub(crate) fn new(part: &Part) -> Self {
        let unordered = Steps::new(part);
        let mut steps = Lists::new();
        let mut last_reads = vec![0; part.program.atoms().len()];
        for (position, step) in schedule(&unordered).into_iter().enumerate() {
            let atoms = unordered.atoms[step].iter().copied();
            let inputs = atoms.clone().flat_map(|atom| part.inputs(atom));
            inputs.for_each(|input| last_reads[input.index()] = position);
            steps.push(atoms);
        }

        let (mut widths, mut width) = (Vec::new(), 0);
        let mut closing = vec![0; steps.len()];
        for position in 0..steps.len() {
            let ends = steps[position].iter().map(|atom| last_reads[atom.index()]);
            for end in ends.filter(|&end| end > position) {
                closing[end] += 1;
                width += 1;
            }
            width -= closing[position];
            widths.push(width);
        }
        Self { steps, last_reads, widths }
    }

    /// Where each stage ends, if there is a cut wherever at most `max_width` atoms cross it.
    pub(crate) fn cuts(&self, max_width: usize) -> impl Iterator<Item = usize> {
        let max_width = max_width.min(State::BITS as usize);
        (1..).zip(&self.widths).filter(move |&(_, &width)| width <= max_width).map(|(end, _)| end)
    }

    /// The stages between the [`cuts`](Self::cuts).
    pub(crate) fn stages<'a>(
        &'a self,
        part: &'a Part,
        max_width: usize,
    ) -> impl Iterator<Item = Stage<'a>> {
        let [is_query, is_evidence] = [&part.queries, &part.evidence].map(|literals| {
            let mut is_among = vec![false; 2 * self.last_reads.len()];
            literals.iter().for_each(|literal| is_among[literal.code() as usize] = true);
            is_among
        });
        let mut places: Vec<Option<u8>> = vec![None; self.last_reads.len()];
        let (mut start, mut taken): (usize, State) = (0, 0);
        self.cuts(max_width).map(move |end| {
            let atoms = self.steps.span(start..end);
            start = end;
            let read = atoms.iter().flat_map(|&atom| part.inputs(atom));
            let mut inputs: Vec<(Atom, State)> =
                read.filter_map(|input| Some((input, 1 << places[input.index()]?))).collect();
            inputs.sort_unstable();
            inputs.dedup();

            let outlives = |atom: Atom| self.last_reads[atom.index()] >= end;
            inputs.iter().filter(|input| !outlives(input.0)).for_each(|&(_, bit)| taken &= !bit);
            let kept = taken;
            let mut outputs = Vec::new();
            for &atom in atoms.iter().filter(|&&atom| outlives(atom)) {
                let place = taken.trailing_ones();
                places[atom.index()] = Some(place as u8);
                taken |= 1 << place;
                outputs.push((atom, 1 << place));
            }

            let [queries, evidence] = [&is_query, &is_evidence].map(|is_among| {
                let literals = atoms.iter().flat_map(|&atom| [atom.into(), !Literal::from(atom)]);
                literals.filter(|literal| is_among[literal.code() as usize]).collect()
            });
            Stage { atoms, inputs, kept, outputs, queries, evidence }
        })
    }
}
