//! Keeping a machine within its limits.

use super::Machine;
use crate::error::{Error, ErrorKind};
use crate::exception::Outcome;
use crate::observer::Observer;

const CALLS_BETWEEN_CHECKS: u64 = 1 << 10;
/// A table or a ground rule costs about as much as this many plain calls.
const CALLS_PER_STEP: u64 = 16;
/// A predicate that starts over, as `n(Y) :- n(X), Y is X + 1` does, passes each answer up through
/// all its calls so far. That takes hours to fill the stacks, so its depth has a limit of its own.
const MOST_RESTARTS: usize = 20_000;
/// The goals after such a predicate may have left this many choice points above its own.
const CHOICE_POINTS_SEARCHED: usize = 16;
/// Roughly what a caller keeps for an answer, and the database for an asserted clause.
const BYTES_PER_ANSWER: usize = 256;
const BYTES_PER_CLAUSE: usize = 160;

/// The counts that the limits need, and that nothing else keeps.
#[derive(Default)]
pub(super) struct Ledger {
    /// The distinct answers of the current goal.
    pub answers: usize,
    /// The compounds of the large answers in the tables and of the goal.
    pub answer_parts: usize,
    /// The compounds of the largest tabled call, and of all that were the largest in their time.
    largest_call: usize,
    growing_call_parts: usize,
    /// How many words of frames were in use at the last search for a left recursion.
    pub frames_searched: usize,
}

impl<O: Observer> Machine<'_, O> {
    /// Counts a call, and now and then looks at the limits.
    #[inline(always)]
    pub(super) fn tick(&mut self) -> Outcome<()> {
        self.calls += 1;
        if self.calls.is_multiple_of(CALLS_BETWEEN_CHECKS) { self.check_limits() } else { Ok(()) }
    }

    /// As [`Self::tick`], where garbage can be collected too.
    #[inline(always)]
    pub(super) fn tick_call(&mut self, predicate: u32) -> Outcome<()> {
        self.calls += 1;
        if self.calls.is_multiple_of(CALLS_BETWEEN_CHECKS) { self.tidy(predicate) } else { Ok(()) }
    }

    #[cold]
    fn tidy(&mut self, predicate: u32) -> Outcome<()> {
        self.collect_garbage_if_due(predicate);
        self.check_limits()
    }

    #[cold]
    fn check_limits(&mut self) -> Outcome<()> {
        if self.steps() > self.most_work {
            let message = format!("grounding takes more than {} steps", self.most_work);
            return Err(Error::new(ErrorKind::OutOfMemory, message).into());
        }
        self.check_left_recursion()?;
        let facts = || self.definitions.tables.iter().map(|table| table.len()).sum();
        let watch = &self.context.heap.watch;
        watch.check_tables(self.stored_bytes(), facts)?;
        Ok(watch.check(self.stack_bytes())?)
    }

    /// The calls of a search; of a grounding, the [steps](crate::Grounder::within).
    fn steps(&self) -> u64 {
        self.ground().map_or(self.calls, |ground| {
            let kept = ground.program.rule_count() + self.tables.tables.len();
            kept as u64 + self.calls / CALLS_PER_STEP
        })
    }

    fn stack_bytes(&self) -> usize {
        8 * (self.frames_in_use() + self.saved_registers.len())
            + size_of_val(self.choice_points.as_slice())
            + self.context.heap.bytes()
    }

    /// Roughly the bytes that backtracking does not give back.
    fn stored_bytes(&self) -> usize {
        self.tables.bytes()
            + self.ground().map_or(0, |ground| ground.bytes())
            + self.groundings.bytes()
            + self.retained_bytes()
            + BYTES_PER_ANSWER * self.ledger.answers
            + BYTES_PER_CLAUSE * self.context.asserted
    }

    /// Call it after freezing a new answer, each of whose compounds counts `weight` times.
    pub(super) fn count_answer_parts(&mut self, weight: usize) -> Result<(), Error> {
        self.ledger.answer_parts += weight * self.context.heap.take_notable_parts();
        self.check_parts()
    }

    /// Call it after freezing a tabled call. Calls that grow without end share their parts, and would
    /// take days to fill the tables. Those that are merely large do not count.
    #[inline]
    pub(super) fn count_call_parts(&mut self) -> Result<(), Error> {
        let parts = self.context.heap.take_notable_parts();
        if parts <= self.ledger.largest_call {
            return Ok(());
        }
        self.ledger.largest_call = parts;
        self.ledger.growing_call_parts += parts;
        self.check_parts()
    }

    pub(super) fn check_parts(&self) -> Result<(), Error> {
        let watch = &self.context.heap.watch;
        watch.check_unshared("the answers", self.ledger.answer_parts)?;
        watch.check_unshared("the growing calls", self.ledger.growing_call_parts)
    }

    /// Searches only when the frames have grown by an eighth, which keeps all searches linear.
    fn check_left_recursion(&mut self) -> Result<(), Error> {
        let words = self.frames_in_use();
        let is_due = words > MOST_RESTARTS.max(self.ledger.frames_searched / 8 * 9);
        if !is_due || !self.analysis.is_some_and(|analysis| analysis.has_restarts) {
            return Ok(());
        }
        self.ledger.frames_searched = words;
        let waiting = self.choice_points.iter().rev().take(CHOICE_POINTS_SEARCHED);
        for frame in waiting.map(|point| point.frame as usize).chain([self.frame]) {
            let mut run = (0, 0);
            for address in self.return_addresses(frame) {
                run = (address, if address == run.0 { run.1 + 1 } else { 1 });
                if run.1 == MOST_RESTARTS
                    && let Some(callee) = self.callee(address - 1)
                    && self.traits[callee as usize].restarts
                {
                    return Err(self.left_recursion_error(callee, address - 1));
                }
            }
        }
        Ok(())
    }

    fn left_recursion_error(&self, predicate: u32, call: u32) -> Error {
        let name = self.indicator(predicate);
        let message =
            format!("the left recursion of {name} is more than {MOST_RESTARTS} calls deep");
        Error::new(ErrorKind::OutOfMemory, message)
            .with_help("it makes the same call again and again; give it a bound, or use between/3")
            .at(self.location_of(call))
    }
}
