//! Splitting the outcomes of a stage's choices into *events*, one for each value of its outputs.

use problog_bdd::BddError;
use problog_ground::{Atom, Literal};

use crate::circuit::{Circuit, MAX_WIRES, ONE, Wire};
use crate::compile::{Diagrams, Encoding, Function, Functions, Gate};
use crate::error::Stop;
use crate::parts::Part;
use crate::plan::{Order, Stage, State};

/// Compiles the stages of a part into one circuit.
pub(crate) struct Events<'a> {
    part: &'a Part,
    pub(crate) diagrams: &'a Diagrams<'a>,
    functions: Functions<'a>,
    pub(crate) circuit: Circuit,
    encoding: Encoding,
    /// The product of the `keep` of each of the stage's queries.
    keep: Wire,
}

impl<'a> Events<'a> {
    pub(crate) fn new(part: &'a Part, diagrams: &'a Diagrams<'a>) -> Self {
        let circuit = Circuit::new(&part.program, part.queries.len());
        let functions = Functions::new(part, diagrams);
        Self { part, diagrams, functions, circuit, encoding: Encoding::default(), keep: ONE }
    }

    /// Call this before asking for the events of a stage.
    pub(crate) fn enter(&mut self, stage: &Stage, order: Order) -> Result<(), Stop> {
        let choices = order.choices(self.part, stage, self.diagrams)?;
        self.encoding = Encoding::new(&self.part.program, choices, &mut self.circuit);
        self.keep = ONE;
        for &query in &stage.queries {
            self.keep =
                self.circuit.product(self.keep, self.circuit.keep(self.part.position(query)));
        }
        Ok(())
    }

    /// The events that can happen when the inputs are as `given`, and that fit the evidence: the
    /// outputs that each sets, and its weight.
    pub(crate) fn given(
        &mut self,
        given: impl Iterator<Item = (Atom, bool)>,
        stage: &Stage,
    ) -> Result<Vec<(State, Wire)>, Stop> {
        let diagrams = self.diagrams;
        let outputs = stage.outputs.iter().map(|output| Literal::from(output.atom));
        let roots = stage.queries.iter().chain(&stage.evidence).copied();
        let wanted: Vec<Literal> = outputs.chain(roots).collect();
        let mut functions = self.functions.run(given, stage.atoms, &self.encoding, &wanted)?;

        let evidence = functions.split_off(wanted.len() - stage.evidence.len());
        let evidence = diagrams.join_all(Gate::And, evidence)?;
        let (outputs, queries) = functions.split_at(stage.outputs.len());
        let bits = stage.outputs.iter().map(|output| output.value);

        let mut events = Vec::new();
        for (outputs, cell) in partition(diagrams, evidence, bits.zip(outputs))? {
            let whole = self.encoding.record(&cell, &mut self.circuit)?;
            let mut weight = self.circuit.product(self.keep, whole);
            for (&query, function) in stage.queries.iter().zip(queries) {
                let both = diagrams.join(Gate::And, &cell, function)?;
                let marked = if function.is(true) {
                    whole
                } else {
                    self.encoding.record(&both, &mut self.circuit)?
                };
                let mark = self.circuit.mark(self.part.position(query));
                weight = self.circuit.gate([weight, ONE], [mark, marked]);
                self.check_size()?;
            }
            events.push((outputs, weight));
        }
        self.check_size()?;
        Ok(events)
    }

    pub(crate) fn check_size(&self) -> Result<(), BddError> {
        let fits = self.circuit.end() < MAX_WIRES && self.diagrams.has_room(self.circuit.bytes());
        if fits { Ok(()) } else { Err(BddError::OutOfMemory) }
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
