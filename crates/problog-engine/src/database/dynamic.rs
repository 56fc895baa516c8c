//! Predicates that change while they run, under the logical update view.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use crate::exception::Outcome;
use crate::program::Clause;
use crate::term::{Cell, Functor, Heap};

/// Orders the clauses of a predicate. None is used twice.
pub(crate) type Serial = i64;

/// The clauses by the key of one argument; `None` is the key of one that is not ground.
type Index = BTreeSet<(Option<Cell>, Serial)>;

/// Smaller predicates are scanned.
const SMALLEST_INDEXED: usize = 4;

#[derive(Clone)]
pub(crate) struct DynamicPredicate {
    clauses: BTreeMap<Serial, Arc<Clause>>,
    indexes: Vec<OnceLock<Index>>,
    lowest: Serial,
    highest: Serial,
}

impl DynamicPredicate {
    pub(crate) fn new(arity: usize, clauses: Vec<Arc<Clause>>) -> Self {
        let highest = clauses.len() as Serial;
        let indexes = vec![OnceLock::new(); arity];
        Self { clauses: (1..).zip(clauses).collect(), indexes, lowest: 1, highest }
    }

    pub(crate) fn clauses(&self) -> impl Iterator<Item = &Arc<Clause>> {
        self.clauses.values()
    }

    pub(crate) fn push_back(&mut self, clause: Arc<Clause>) {
        self.highest += 1;
        self.insert(self.highest, clause);
    }

    pub(crate) fn push_front(&mut self, clause: Arc<Clause>) {
        self.lowest -= 1;
        self.insert(self.lowest, clause);
    }

    fn built_indexes(&mut self) -> impl Iterator<Item = (usize, &mut Index)> {
        let indexes = self.indexes.iter_mut().enumerate();
        indexes.filter_map(|(argument, index)| Some((argument, index.get_mut()?)))
    }

    fn insert(&mut self, serial: Serial, clause: Arc<Clause>) {
        for (argument, index) in self.built_indexes() {
            index.insert((index_key(&clause, argument), serial));
        }
        self.clauses.insert(serial, clause);
    }

    pub(crate) fn remove(&mut self, serial: Serial) -> Option<Arc<Clause>> {
        let clause = self.clauses.remove(&serial)?;
        for (argument, index) in self.built_indexes() {
            index.remove(&(index_key(&clause, argument), serial));
        }
        Some(clause)
    }

    fn index(&self, argument: usize) -> &Index {
        self.indexes[argument].get_or_init(|| {
            let clauses = self.clauses.iter();
            clauses.map(|(&serial, clause)| (index_key(clause, argument), serial)).collect()
        })
    }

    /// The serials with this key, from `first` on.
    fn bucket(
        &self,
        (argument, key): (usize, Option<Cell>),
        first: Serial,
    ) -> impl Iterator<Item = Serial> {
        let range = self.index(argument).range((key, first)..=(key, Serial::MAX));
        range.map(|&(_, serial)| serial)
    }
}

/// A ground argument is indexed whole, and any other counts as a variable.
fn index_key(clause: &Clause, argument: usize) -> Option<Cell> {
    Some(clause.arguments[argument]).filter(|argument| argument.is_constant())
}

/// A clause that was removed while some cursor was open.
pub(crate) struct Erased {
    pub functor: Functor,
    pub serial: Serial,
    pub clause: Arc<Clause>,
}

/// Goes through the clauses that a predicate had when it was called.
pub(crate) struct Cursor {
    pub functor: Functor,
    /// The number of choice points below the cursor's own.
    pub level: usize,
    key: Option<(usize, Cell)>,
    next: Serial,
    last: Serial,
    /// How much of the log of erased clauses has been read.
    erased_seen: usize,
    /// Clauses still to come that the predicate no longer has.
    rescued: BTreeMap<Serial, Arc<Clause>>,
}

impl Cursor {
    /// `arguments` are the call's, of which the most selective ground one is used.
    pub(crate) fn open(
        functor: Functor,
        predicate: &DynamicPredicate,
        arguments: &[Cell],
        heap: &mut Heap,
        erased: &[Erased],
    ) -> Outcome<Self> {
        const ENOUGH_TO_JUDGE: usize = 8;
        let mut best: Option<(usize, (usize, Cell))> = None;
        let indexable = if predicate.clauses.len() < SMALLEST_INDEXED { &[] } else { arguments };
        for (position, &argument) in indexable.iter().enumerate() {
            if best.is_some_and(|(size, _)| size <= 1) {
                break;
            }
            if !heap.is_ground(argument)? {
                continue;
            }
            let key = heap.freeze(argument)?;
            let bucket = |key| predicate.bucket((position, key), Serial::MIN);
            let size = bucket(Some(key)).chain(bucket(None)).take(ENOUGH_TO_JUDGE).count();
            if best.is_none_or(|(smallest, _)| size < smallest) {
                best = Some((size, (position, key)));
            }
        }
        Ok(Self {
            functor,
            level: 0,
            key: best.map(|(_, key)| key),
            next: predicate.lowest,
            last: predicate.highest,
            erased_seen: erased.len(),
            rescued: BTreeMap::new(),
        })
    }

    /// Takes note of the clauses erased since it last looked.
    pub(crate) fn catch_up(&mut self, erased: &[Erased]) {
        for Erased { functor, serial, clause } in &erased[self.erased_seen..] {
            if *functor == self.functor && (self.next..=self.last).contains(serial) {
                self.rescued.insert(*serial, Arc::clone(clause));
            }
        }
        self.erased_seen = erased.len();
    }

    /// The next clause that may match, without moving past it.
    pub(crate) fn peek<'a>(
        &'a self,
        predicate: &'a DynamicPredicate,
    ) -> Option<(Serial, &'a Arc<Clause>)> {
        let live = match self.key {
            None => predicate.clauses.range(self.next..).next(),
            Some((argument, key)) => [Some(key), None]
                .into_iter()
                .filter_map(|key| predicate.bucket((argument, key), self.next).next())
                .min()
                .and_then(|serial| predicate.clauses.get_key_value(&serial)),
        };
        let candidates = live.into_iter().chain(self.rescued.range(self.next..).next());
        let (&serial, clause) = candidates.min_by_key(|(serial, _)| **serial)?;
        (serial <= self.last).then_some((serial, clause))
    }

    pub(crate) fn move_past(&mut self, serial: Serial) {
        self.next = serial + 1;
    }
}
