//! Loading a long stretch of simple facts: workers scan chunks of the text while the loader adds
//! the chunks before them.
//!
//! A worker cannot know that its chunk starts between two clauses, so a chunk counts only if the one
//! before it was scanned to its very end. The loader looks ahead no further than it has come, which
//! keeps the discarded work in proportion to the useful.

use std::ops::Range;
use std::sync::Arc;

use problog_syntax::Operators;
use problog_syntax::internal::FactScanner;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::batch::FactBatch;
use super::lines::LineCounter;
use super::load::Loader;
use crate::error::Error;
use crate::term::Functor;

const SMALLEST_CHUNK: usize = 1 << 9;
const LARGEST_CHUNK: usize = 1 << 17;
/// The chunks that are scanned at once. Threads start only after this many have been loaded.
const WINDOW: usize = 8;
/// One thread interns the atoms, and it cannot keep up with more scanners than this.
const MOST_WORKERS: usize = 3;

#[derive(Clone, Copy)]
struct Input<'a> {
    text: &'a str,
    file: &'a Arc<str>,
    operators: &'a Operators,
}

struct Chunk {
    facts: FactBatch,
    /// Where each fact starts.
    starts: Vec<usize>,
    /// Where the scanner stopped.
    reached: usize,
    end: usize,
    /// How many lines end before `reached`. Those of the facts count from the chunk's first too.
    lines: u32,
}

impl Chunk {
    fn scan(input: Input, Range { start, end }: Range<usize>) -> Self {
        let Input { text, file, operators } = input;
        let mut scanner = FactScanner::at(&text[..end], start, operators);
        let (mut facts, mut starts) = (FactBatch::default(), Vec::new());
        let reached = loop {
            let Some(fact) = scanner.next_fact() else { break scanner.offset() };
            if facts.push(fact.name, fact.arguments, fact.label).is_err() {
                break fact.start;
            }
            starts.push(fact.start);
        };
        let mut counter = LineCounter { file: Arc::clone(file), offset: start, line: 0 };
        facts.locate(&mut counter, text, &starts);
        Self { facts, starts, reached, end, lines: counter.line_at(text, reached) }
    }
}

/// About `size` bytes, ending where a clause is likely to.
fn cut(text: &str, start: usize, size: usize) -> Range<usize> {
    let from = text.ceil_char_boundary(start + size);
    let near = &text[from..text.ceil_char_boundary(from + SMALLEST_CHUNK)];
    let line = near.find(['\n', '\r']).map(|at| at + 1);
    start..from + line.or_else(|| Some(near.find(". ")? + 2)).unwrap_or(near.len())
}

fn scan_window(input: Input, mut start: usize) -> Vec<Chunk> {
    let mut ranges = Vec::new();
    while ranges.len() < WINDOW && start < input.text.len() {
        let range = cut(input.text, start, LARGEST_CHUNK);
        start = range.end;
        ranges.push(range);
    }
    ranges.into_par_iter().map(|range| Chunk::scan(input, range)).collect()
}

impl Loader<'_> {
    /// Adds the simple facts at `offset`, and moves it to where the grammar has to go on.
    pub(super) fn add_simple_facts(
        &mut self,
        text: &str,
        offset: &mut usize,
        lines: &mut LineCounter,
        operators: &Operators,
    ) -> Result<(), Error> {
        let input = Input { text, file: &Arc::clone(&lines.file), operators };
        let start = *offset;
        lines.line_at(text, start);
        let mut may_start_workers = true;
        while *offset < text.len() {
            let done = *offset - start;
            if done >= WINDOW * LARGEST_CHUNK
                && std::mem::take(&mut may_start_workers)
                && let Some(workers) = self.start_workers()
            {
                return self.add_windows(&workers, input, offset, lines);
            }
            let range = cut(text, *offset, done.clamp(SMALLEST_CHUNK, LARGEST_CHUNK));
            if !self.add_chunks(&[Chunk::scan(input, range)], offset, lines)? {
                break;
            }
        }
        Ok(())
    }

    fn start_workers(&self) -> Option<ThreadPool> {
        let count = (self.program.loading_threads() - 1).min(MOST_WORKERS);
        (count > 0).then(|| ThreadPoolBuilder::new().num_threads(count).build().ok())?
    }

    fn add_windows(
        &mut self,
        workers: &ThreadPool,
        input: Input,
        offset: &mut usize,
        lines: &mut LineCounter,
    ) -> Result<(), Error> {
        let mut next = workers.install(|| scan_window(input, *offset));
        while let Some(end) = next.last().map(|chunk| chunk.end) {
            let window = std::mem::take(&mut next);
            let goes_on = workers.in_place_scope(|scope| {
                scope.spawn(|_| next = scan_window(input, end));
                self.add_chunks(&window, offset, lines)
            })?;
            if !goes_on {
                break;
            }
        }
        Ok(())
    }

    /// Tells whether all of them were added, each to its end.
    fn add_chunks(
        &mut self,
        chunks: &[Chunk],
        offset: &mut usize,
        lines: &mut LineCounter,
    ) -> Result<bool, Error> {
        for chunk in chunks {
            self.heap.watch.check(0)?;
            let added = self
                .add_batch(&chunk.facts, lines.line, |loader, functor| Ok(loader.home(functor)))?;
            *offset = chunk.starts.get(added).copied().unwrap_or(chunk.reached);
            if *offset != chunk.end {
                return Ok(false);
            }
            (lines.offset, lines.line) = (chunk.end, lines.line.saturating_add(chunk.lines));
        }
        Ok(true)
    }

    /// The predicate whose columns take these facts. A predicate's first clause is left to the
    /// grammar, which knows the place if it is refused.
    fn home(&self, written: Functor) -> Option<u32> {
        if super::load::is_quotable(self.heap.text(written.name), written.arity()) {
            return None;
        }
        let (database, definitions) = (&self.program.database, &self.program.definitions);
        let functor = database.home_of(written);
        let is_lpad = database.in_lpad && self.heap.pool.text(written.name) == ":";
        let is_asserted = database.predicates.contains_key(&functor);
        let is_plain = !is_lpad && !is_asserted && definitions.is_user_defined(functor);
        definitions.find_user(functor).filter(|_| is_plain)
    }
}
