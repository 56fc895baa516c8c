//! Cutting a line of steps into stages.

use problog_ground::Atom;
use rustc_hash::FxHashMap;

use super::lists::Lists;
use super::schedule::schedule;
use super::stage::{Place, Stage, State};
use super::steps::Steps;
use crate::parts::{Part, literals_among};

/// More atoms than this that exclude each other share a field, which says which of them holds.
/// Fewer get a bit each, so that each can be forgotten as soon as it is no longer needed.
const MAX_UNPACKED: usize = 16;

/// The steps of a part, in the order in which they are taken.
pub(crate) struct Line {
    steps: Lists<Atom>,
    /// The atoms of each step that later ones read.
    outputs: Lists<Atom>,
    /// How many of each step's outputs share a field: one or all.
    packing: Vec<usize>,
    /// For each output, the position of the last step that reads its field.
    last_reads: Vec<usize>,
    /// How many bits cross the cut after each step.
    widths: Vec<usize>,
}

impl Line {
    pub(crate) fn new(part: &Part) -> Self {
        let unordered = Steps::new(part);
        let order = schedule(&unordered);
        let mut steps = Lists::new();
        let mut last_reads = vec![0; part.program.atoms().len()];
        for (position, &step) in order.iter().enumerate() {
            let atoms = unordered.atoms[step].iter().copied();
            let inputs = atoms.clone().flat_map(|atom| part.inputs(atom));
            inputs.for_each(|input| last_reads[input.index()] = position);
            steps.push(atoms);
        }

        let (mut outputs, mut packing, mut widths) = (Lists::new(), Vec::new(), Vec::new());
        let (mut closing, mut width) = (vec![0; steps.len()], 0);
        for (position, &step) in order.iter().enumerate() {
            outputs
                .push(steps[position].iter().copied().filter(|a| last_reads[a.index()] > position));
            let count = outputs[position].len();
            packing.push(if count > MAX_UNPACKED && unordered.is_exclusive[step] {
                count
            } else {
                1
            });
            for atoms in outputs[position].chunks(packing[position]) {
                let end = atoms.iter().fold(0, |end, atom| last_reads[atom.index()].max(end));
                atoms.iter().for_each(|atom| last_reads[atom.index()] = end);
                closing[end] += bits(atoms);
                width += bits(atoms);
            }
            width -= closing[position];
            widths.push(width);
        }
        Self { steps, outputs, packing, last_reads, widths }
    }

    /// The stages, if there is a cut wherever at most `max_width` bits cross it.
    pub(crate) fn stages<'a>(
        &'a self,
        part: &'a Part,
        max_width: usize,
    ) -> impl Iterator<Item = Stage<'a>> {
        let [is_query, is_evidence] = part.root_flags();
        let max_width = max_width.min(State::BITS as usize);
        let cuts = (1..).zip(&self.widths).filter(move |&(_, &width)| width <= max_width);
        let mut places: FxHashMap<Atom, Place> = FxHashMap::default();
        let (mut start, mut taken): (usize, State) = (0, 0);
        cuts.map(move |(end, _)| {
            let steps = std::mem::replace(&mut start, end)..end;
            let atoms = self.steps.span(steps.clone());
            let read = atoms.iter().flat_map(|&atom| part.inputs(atom));
            let mut inputs: Vec<Place> =
                read.filter_map(|atom| places.get(&atom).copied()).collect();
            inputs.sort_unstable();
            inputs.dedup();

            let outlives = |atom: Atom| self.last_reads[atom.index()] >= end;
            for input in inputs.iter().filter(|input| !outlives(input.atom)) {
                taken &= !input.field;
                places.remove(&input.atom);
            }
            let kept = taken;
            let mut outputs = Vec::new();
            for atoms in steps.flat_map(|step| self.outputs[step].chunks(self.packing[step])) {
                if outlives(atoms[0]) {
                    let field = deposit((1 << bits(atoms)) - 1, !taken);
                    taken |= field;
                    let place =
                        |(&atom, number)| Place { atom, field, value: deposit(number, field) };
                    outputs.extend(atoms.iter().zip(1..).map(place));
                }
            }
            places.extend(outputs.iter().map(|&place| (place.atom, place)));

            let [queries, evidence] =
                [&is_query, &is_evidence].map(|flags| literals_among(atoms, flags));
            Stage { atoms, inputs, kept, outputs, queries, evidence }
        })
    }
}

/// The size of a field that numbers `atoms` from 1, and is 0 if none holds.
fn bits(atoms: &[Atom]) -> usize {
    (usize::BITS - atoms.len().leading_zeros()) as usize
}

/// The binary digits of `number`, spread over the lowest bits of `field`.
fn deposit(mut number: usize, mut field: State) -> State {
    let mut state = 0;
    while number > 0 {
        let lowest = field & field.wrapping_neg();
        state |= if number % 2 == 1 { lowest } else { 0 };
        (number, field) = (number / 2, field ^ lowest);
    }
    state
}
