//! The two ends of an order. Between them go records: a stamp, and the counts of one batch.
//!
//! The stamp stands for the route, the goal and the batch, so that a record that is lost, repeated
//! or misplaced is an error and never a wrong count.

use std::ops::Range;

use problog_engine::Error;

use super::{Order, Reader, Route, Writer, foreign};
use crate::MonteCarlo;
use crate::sampling::{Plan, Stream};
use crate::task::Task;

pub(crate) type Delegate<'a> = &'a (dyn Fn(&Order) -> Result<Vec<u8>, Error> + Sync);

/// The stamp of each batch is the word at its number.
fn stamps(order: &Order) -> Stream {
    let goal = Stream::new(order.goal.map_or(u64::MAX, |position| position as u64));
    order.route.iter().fold(goal, |stream, &byte| stream.branch(byte.into()))
}

/// The leader's end.
pub(crate) struct Supply<'a> {
    delegate: Delegate<'a>,
    order: Order,
    stamps: Stream,
    received: Vec<u8>,
    unread: usize,
}

impl<'a> Supply<'a> {
    /// A lone run has none.
    pub(crate) fn of(
        task: &Task<'a>,
        route: Route,
        settings: MonteCarlo,
        goal: Option<usize>,
        plan: Option<&Plan>,
    ) -> Option<Self> {
        let delegate = task.delegate?;
        let order = Order { route: route.describe(settings, plan), goal, batches: 0..0 };
        Some(Self { delegate, stamps: stamps(&order), order, received: Vec::new(), unread: 0 })
    }

    /// The counts of the first of the `expected` batches, unless the leader has to draw it.
    pub(crate) fn next<C>(
        &mut self,
        expected: Range<u64>,
        read: impl FnOnce(&mut Reader) -> Option<C>,
    ) -> Result<Option<C>, Error> {
        let stamp = self.stamps.word(expected.start);
        if self.unread == 0 {
            self.order.batches = expected;
            self.received = (self.delegate)(&self.order)?;
            self.unread = self.received.len();
            if self.unread == 0 {
                return Ok(None);
            }
        }
        let mut reader = Reader(&self.received[self.received.len() - self.unread..]);
        let counts = match reader.word() {
            Some(word) if word == stamp => read(&mut reader).map(Some),
            Some(word) if word == !stamp => Some(None),
            _ => None,
        };
        self.unread = reader.0.len();
        counts.ok_or_else(|| foreign("a batch of samples"))
    }
}

/// The end of the process that draws the batches.
pub(crate) struct Delivery<'a> {
    take: &'a mut dyn FnMut(&[u8]) -> bool,
    stamps: Stream,
    left: Range<u64>,
    /// Whether the order starts the run, so that the stopping rule can be applied here.
    pub is_opening: bool,
    record: Writer,
}

impl<'a> Delivery<'a> {
    pub(super) fn new(order: &Order, take: &'a mut dyn FnMut(&[u8]) -> bool) -> Self {
        let (left, is_opening) = (order.batches.clone(), order.batches.start == 0);
        Self { take, stamps: stamps(order), left, is_opening, record: Writer(Vec::new()) }
    }

    /// The batch to draw next, and those after it that are worth drawing ahead.
    pub(crate) fn wanted(&self) -> Option<Range<u64>> {
        let Range { start, end } = self.left;
        (start < end).then(|| start..end.min(start.saturating_mul(2).saturating_add(1)))
    }

    pub(crate) fn give(&mut self, write: impl FnOnce(&mut Writer)) {
        self.record.0.clear();
        self.record.word(self.stamps.word(self.left.start));
        write(&mut self.record);
        self.left.start = if (self.take)(&self.record.0) { self.left.start + 1 } else { u64::MAX };
    }

    /// A stamp with its bits flipped leaves the batch to the leader.
    pub(super) fn give_up(&mut self) {
        self.record.0.clear();
        self.record.word(!self.stamps.word(self.left.start));
        (self.take)(&self.record.0);
    }
}
