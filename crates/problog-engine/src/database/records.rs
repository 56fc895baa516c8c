//! The recorded database.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::dense_map::DenseMap;
use crate::term::Cell;

/// Orders the records under a key. None is used twice, so a stale reference finds nothing.
pub(crate) type Serial = i64;

/// A bit for each term, so that the visited nodes of a large network stay in the cache.
#[derive(Clone, Default)]
pub(crate) struct TermSet(DenseMap<u64>);

impl TermSet {
    #[inline(always)]
    fn locate(term: Cell) -> (u64, u64) {
        (term.bits() >> 6, 1 << (term.bits() & 63))
    }

    #[inline(always)]
    pub(crate) fn contains(&self, term: Cell) -> bool {
        let (word, bit) = Self::locate(term);
        self.0.get(word) & bit != 0
    }

    /// Whether the term is new.
    #[inline(always)]
    fn insert(&mut self, term: Cell) -> bool {
        let (word, bit) = Self::locate(term);
        let word = self.0.get_mut(word);
        std::mem::replace(word, *word | bit) & bit == 0
    }

    fn remove(&mut self, term: Cell) {
        let (word, bit) = Self::locate(term);
        match self.0.get(word) & !bit {
            0 => self.0.reset(word),
            others => *self.0.get_mut(word) = others,
        }
    }
}

/// How often each term is there, and the serial of the first that was counted.
type Occurrences = FxHashMap<Cell, (u32, Serial)>;

/// The frozen terms under one key.
#[derive(Clone, Default)]
struct RecordList {
    records: VecDeque<(Serial, Cell)>,
    terms: TermSet,
    /// Kept only once a record has been erased or looked up.
    occurrences: Option<Occurrences>,
    not_ground: usize,
}

impl RecordList {
    fn clear(&mut self) {
        for &(_, term) in &self.records {
            self.terms.0.reset(TermSet::locate(term).0);
            // Clearing a table costs its capacity, which one large sample may have left huge.
            if let Some(occurrences) = &mut self.occurrences {
                occurrences.remove(&term);
            }
        }
        self.records.clear();
        self.not_ground = 0;
    }

    fn occurrences(&mut self) -> &mut Occurrences {
        self.occurrences.get_or_insert_with(|| {
            let mut occurrences = Occurrences::default();
            for &(serial, term) in &self.records {
                occurrences.entry(term).or_insert((0, serial)).0 += 1;
            }
            occurrences
        })
    }

    fn position(&self, serial: Serial) -> Result<usize, usize> {
        self.records.binary_search_by_key(&serial, |&(serial, _)| serial)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Records {
    lists: Vec<RecordList>,
    numbers: FxHashMap<Cell, usize>,
    /// The key last asked for, and its number.
    last: Option<(Cell, usize)>,
    added: Serial,
}

impl Records {
    pub(super) fn reset(&mut self, original: &Self) {
        if original.added == 0 {
            self.lists.iter_mut().for_each(RecordList::clear);
            self.added = 0;
        } else {
            self.clone_from(original);
        }
    }

    /// The number of a key's list, which holds until the next reset.
    #[inline(always)]
    pub(crate) fn list_number(&mut self, key: Cell) -> usize {
        match self.last {
            Some((last, number)) if last == key => number,
            _ => self.look_up(key),
        }
    }

    #[inline(never)]
    fn look_up(&mut self, key: Cell) -> usize {
        let number = *self.numbers.entry(key).or_insert_with(|| {
            self.lists.push(RecordList::default());
            self.lists.len() - 1
        });
        self.last = Some((key, number));
        number
    }

    #[inline(always)]
    pub(crate) fn terms(&self, list_number: usize) -> &TermSet {
        &self.lists[list_number].terms
    }

    fn list(&mut self, key: Cell) -> Option<&mut RecordList> {
        self.lists.get_mut(*self.numbers.get(&key)?)
    }

    /// Adds a term, unless `only_if_new` and a variant of it is there.
    #[inline(always)]
    pub(crate) fn add(
        &mut self,
        key: Cell,
        term: Cell,
        at_front: bool,
        only_if_new: bool,
    ) -> Option<Serial> {
        let number = self.list_number(key);
        let list = &mut self.lists[number];
        if !list.terms.insert(term) && only_if_new {
            return None;
        }
        self.added += 1;
        let serial = if at_front { -self.added } else { self.added };
        if let Some(occurrences) = &mut list.occurrences {
            occurrences.entry(term).or_insert((0, serial)).0 += 1;
        }
        list.not_ground += usize::from(!term.is_constant());
        if at_front {
            list.records.push_front((serial, term));
        } else {
            list.records.push_back((serial, term));
        }
        Some(serial)
    }

    pub(crate) fn get(&self, key: Cell, serial: Serial) -> Option<Cell> {
        let list = &self.lists[*self.numbers.get(&key)?];
        Some(list.records[list.position(serial).ok()?].1)
    }

    pub(crate) fn erase(&mut self, key: Cell, serial: Serial) -> Option<()> {
        let list = self.list(key)?;
        let position = list.position(serial).ok()?;
        let term = list.records[position].1;
        let (count, _) = list.occurrences().get_mut(&term)?;
        *count -= 1;
        if *count == 0 {
            list.occurrences().remove(&term);
            list.terms.remove(term);
        }
        list.records.remove(position);
        list.not_ground -= usize::from(!term.is_constant());
        Some(())
    }

    pub(crate) fn erase_all(&mut self, key: Cell) {
        if let Some(list) = self.list(key) {
            list.clear();
        }
    }

    /// The keys that have records, oldest atom first.
    pub(crate) fn keys(&self) -> Vec<Cell> {
        let used =
            self.numbers.iter().filter(|&(_, &number)| !self.lists[number].records.is_empty());
        let mut keys: Vec<Cell> = used.map(|(&key, _)| key).collect();
        keys.sort_unstable();
        keys
    }

    /// The highest serial given so far.
    pub(crate) fn newest(&self) -> Serial {
        self.added
    }

    /// The first record past `after` that may match `ground`, or any term if that is `None`.
    pub(crate) fn next(
        &mut self,
        key: Cell,
        after: Serial,
        ground: Option<Cell>,
    ) -> Option<(Serial, Cell)> {
        let list = self.list(key)?;
        if let Some(term) = ground.filter(|_| list.not_ground == 0) {
            let &(count, serial) = list.occurrences().get(&term)?;
            if count == 1 && list.position(serial).is_ok() {
                return (serial > after).then_some((serial, term));
            }
        }
        let start = list.position(after).map_or_else(|gap| gap, |found| found + 1);
        let may_match =
            |term: Cell| ground.is_none_or(|ground| ground == term || !term.is_constant());
        list.records.range(start..).copied().find(|&(_, term)| may_match(term))
    }
}
