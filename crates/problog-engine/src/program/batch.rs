//! Ground facts in bulk: made ready on any thread, and then added to a program in order.

use std::sync::Arc;

use problog_syntax::Constant;

use super::expand::head_functor;
use super::lines::{LineCounter, Place};
use super::load::{Loader, is_special, with_loader};
use super::{Definitions, Part, Program};
use crate::error::{Error, ErrorKind};
use crate::limits::{Limits, cores};
use crate::term::{Atom, Cell, Functor, HashedTexts, Pool};

/// Ground facts for [`Program::add_facts`]. Some thousands make a good batch.
#[derive(Clone, Debug, Default)]
pub struct FactBatch {
    texts: HashedTexts,
    arguments: Vec<Argument>,
    probabilities: Vec<Option<f64>>,
    runs: Vec<Run>,
    file: Option<Arc<str>>,
    /// One for each fact that has been located.
    lines: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
enum Argument {
    Text(usize),
    Integer(i64),
    Float(f64),
}

/// Neighbouring facts of one predicate.
#[derive(Clone, Copy, Debug)]
struct Run {
    name: usize,
    arity: usize,
    rows: usize,
}

impl FactBatch {
    /// Adds `probability::name(arguments)`, or a plain fact.
    ///
    /// # Errors
    ///
    /// Refuses a probability outside 0 to 1, and a term that is more than a fact, such as `query/1`.
    pub fn push(
        &mut self,
        name: &str,
        arguments: &[Constant],
        probability: Option<f64>,
    ) -> Result<(), Error> {
        if let Some(value) = probability.filter(|value| !(0.0..=1.0).contains(value)) {
            let message = format!("{value} is not a probability");
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        let arity = arguments.len();
        match self.runs.last_mut() {
            Some(run) if run.arity == arity && self.texts.get(run.name) == name => run.rows += 1,
            _ if is_special(name, arity) => {
                let message = format!("{name}/{arity} cannot be a table of facts");
                return Err(Error::new(ErrorKind::Access, message));
            }
            _ => self.runs.push(Run { name: self.texts.push(name), arity, rows: 1 }),
        }
        self.arguments.extend(arguments.iter().map(|argument| match *argument {
            Constant::Atom(text) => Argument::Text(self.texts.push(text)),
            Constant::Integer(value) => Argument::Integer(value),
            Constant::Float(value) => Argument::Float(value),
        }));
        // Adding zero turns -0.0 into 0.0.
        self.probabilities.push(probability.map(|value| value + 0.0));
        Ok(())
    }

    /// Says where the facts were written: each at its offset in `text`. The offsets must rise, also
    /// from one batch to the next of the same counter.
    pub fn locate(&mut self, counter: &mut LineCounter, text: &str, offsets: &[usize]) {
        self.file = Some(Arc::clone(&counter.file));
        self.lines = counter.lines_at(text, offsets);
    }

    /// The number of facts.
    pub fn len(&self) -> usize {
        self.probabilities.len()
    }

    /// Whether there are no facts.
    pub fn is_empty(&self) -> bool {
        self.probabilities.is_empty()
    }

    fn cells(&self, atoms: &[Atom], pool: &mut Pool) -> Vec<Cell> {
        let cell = |argument: &Argument| match *argument {
            Argument::Text(index) => atoms[index].cell(),
            Argument::Integer(value) => pool.integer(value),
            Argument::Float(value) => Cell::float(value),
        };
        self.arguments.iter().map(cell).collect()
    }
}

impl Program {
    /// Adds facts as loading their text would. After an error, the facts before it stay.
    ///
    /// ```
    /// use problog_engine::{FactBatch, Limits, Program};
    /// use problog_syntax::Constant;
    ///
    /// let mut batch = FactBatch::default();
    /// batch.push("age", &[Constant::Atom("Ann"), Constant::Integer(7)], None)?;
    /// let mut program = Program::new();
    /// program.add_facts([Ok(batch)], &Limits::default())?;
    /// assert_eq!(program.solve("age(_,7)")?[0].to_string(), "age('Ann',7)");
    /// # Ok::<(), problog_engine::Error>(())
    /// ```
    pub fn add_facts(
        &mut self,
        batches: impl IntoIterator<Item = Result<FactBatch, Error>>,
        limits: &Limits,
    ) -> Result<(), Error> {
        with_loader(self, limits, |loader| {
            for batch in batches {
                loader.heap.watch.check(0)?;
                loader.add_batch(&batch?, 0, |loader, functor| loader.claim(functor).map(Some))?;
            }
            Ok(())
        })
    }

    /// Limits the threads that load a large text; 0, the default, is all cores. No result depends
    /// on it.
    pub fn set_loading_threads(&mut self, threads: usize) {
        self.loading_threads = threads;
    }

    /// How many threads may load a large text.
    pub fn loading_threads(&self) -> usize {
        match self.loading_threads {
            0 => cores(),
            threads => threads,
        }
    }
}

impl Loader<'_> {
    /// Adds facts for as long as `predicate_of` finds them a home, and gives their number. Their
    /// lines count from `first_line`.
    pub(super) fn add_batch(
        &mut self,
        batch: &FactBatch,
        first_line: u32,
        predicate_of: impl Fn(&mut Self, Functor) -> Result<Option<u32>, Error>,
    ) -> Result<usize, Error> {
        let atoms = self.heap.pool.atoms(&batch.texts);
        let cells = batch.cells(&atoms, &mut self.heap.pool);
        let file = batch.file.as_ref().map_or(0, |file| self.definitions().file_number(file));
        let place = |row: usize| {
            let line = batch.lines.get(row).map_or(0, |line| line.saturating_add(first_line));
            Place { file, line }
        };
        let (mut row, mut cell) = (0, 0);
        for &Run { name, arity, rows } in &batch.runs {
            let name = atoms[name];
            let Some(id) = predicate_of(self, Functor::new(name, arity))? else { break };
            let (cells, probabilities) = (&cells[cell..], &batch.probabilities[row..row + rows]);
            if !self.is_proofreading() {
                let cells = &cells[..rows * arity];
                self.definitions().add_rows(id, name, cells, probabilities, |at| place(row + at));
            }
            (row, cell) = (row + rows, cell + rows * arity);
        }
        Ok(row)
    }

    /// The predicate that takes facts of this functor, if a program may define it.
    fn claim(&mut self, written: Functor) -> Result<u32, Error> {
        let functor = self.program.database.home_of(written);
        if !self.program.definitions.is_user_defined(functor) {
            let head = self.heap.pool.compound(written.name, &vec![Cell::NIL; written.arity()]);
            head_functor(&mut self.heap, head).map_err(|error| error.into_error(&mut self.heap))?;
        }
        Ok(self.definitions().user_predicate(functor))
    }
}

impl Definitions {
    /// As [`Self::add_fact`] for each probability, with the arguments row after row.
    fn add_rows(
        &mut self,
        id: u32,
        name: Atom,
        cells: &[Cell],
        probabilities: &[Option<f64>],
        place: impl Fn(usize) -> Place,
    ) {
        let Some((&first, others)) = probabilities.split_first() else { return };
        let arity = cells.len() / probabilities.len();
        self.add_fact(id, name, &cells[..arity], first, place(0));
        if let Some(&Part::Facts(table)) = self.predicates[id as usize].parts.last() {
            let table = Arc::make_mut(&mut self.tables[table as usize]);
            for (row, &probability) in (1..).zip(others) {
                table.push(&cells[row * arity..][..arity], probability, place(row));
            }
        }
    }
}
