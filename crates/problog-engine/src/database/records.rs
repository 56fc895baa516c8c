//! The recorded database.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::term::Cell;

/// Orders the records under a key. None is used twice, so a stale reference finds nothing.
pub(crate) type Serial = i64;

/// The frozen terms under one key.
#[derive(Clone, Default)]
struct RecordList {
    records: VecDeque<(Serial, Cell)>,
    /// How often each term is there, and the serial of the first that was added.
    occurrences: FxHashMap<Cell, (u32, Serial)>,
    not_ground: usize,
}

impl RecordList {
    fn clear(&mut self) {
        // Clearing a table costs its capacity, which one large sample may have left huge.
        if self.records.len() * 64 < self.occurrences.capacity() {
            for (_, term) in &self.records {
                self.occurrences.remove(term);
            }
        } else {
            self.occurrences.clear();
        }
        self.records.clear();
        self.not_ground = 0;
    }

    fn position(&self, serial: Serial) -> Result<usize, usize> {
        self.records.binary_search_by_key(&serial, |&(serial, _)| serial)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Records {
    lists: FxHashMap<Cell, RecordList>,
    added: Serial,
}

impl Records {
    pub(super) fn reset(&mut self, original: &Self) {
        if original.added == 0 {
            self.lists.values_mut().for_each(RecordList::clear);
            self.added = 0;
        } else {
            self.clone_from(original);
        }
    }

    /// Adds a term, unless `only_if_new` and a variant of it is there.
    pub(crate) fn add(
        &mut self,
        key: Cell,
        term: Cell,
        at_front: bool,
        only_if_new: bool,
    ) -> Option<Serial> {
        let list = self.lists.entry(key).or_default();
        let serial = if at_front { -self.added - 1 } else { self.added + 1 };
        let (count, _) = list.occurrences.entry(term).or_insert((0, serial));
        if only_if_new && *count > 0 {
            return None;
        }
        *count += 1;
        self.added += 1;
        list.not_ground += usize::from(!term.is_constant());
        if at_front {
            list.records.push_front((serial, term));
        } else {
            list.records.push_back((serial, term));
        }
        Some(serial)
    }

    pub(crate) fn get(&self, key: Cell, serial: Serial) -> Option<Cell> {
        let list = self.lists.get(&key)?;
        Some(list.records[list.position(serial).ok()?].1)
    }

    pub(crate) fn erase(&mut self, key: Cell, serial: Serial) -> Option<()> {
        let list = self.lists.get_mut(&key)?;
        let (_, term) = list.records.remove(list.position(serial).ok()?)?;
        list.not_ground -= usize::from(!term.is_constant());
        let (count, _) = list.occurrences.get_mut(&term)?;
        *count -= 1;
        if *count == 0 {
            list.occurrences.remove(&term);
        }
        Some(())
    }

    pub(crate) fn erase_all(&mut self, key: Cell) {
        if let Some(list) = self.lists.get_mut(&key) {
            list.clear();
        }
    }

    /// The keys that have records, oldest atom first.
    pub(crate) fn keys(&self) -> Vec<Cell> {
        let used = self.lists.iter().filter(|(_, list)| !list.records.is_empty());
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
        &self,
        key: Cell,
        after: Serial,
        ground: Option<Cell>,
    ) -> Option<(Serial, Cell)> {
        let list = self.lists.get(&key)?;
        if let Some(term) = ground.filter(|_| list.not_ground == 0) {
            let &(count, serial) = list.occurrences.get(&term)?;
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
