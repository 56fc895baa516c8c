//! The tables of a machine: the answers of each call, and the goals that wait for more.
//!
//! Evaluation is SLG resolution with local scheduling. A call that meets an unfinished table copies
//! its continuation and fails. The oldest call of each set of mutually dependent ones feeds every
//! answer to every such consumer once, and only then returns answers to its own caller.

use problog_ground::Literal;
use rustc_hash::FxHashMap;

use crate::term::Cell;

pub(crate) type TableId = u32;
pub(crate) const NO_TABLE: TableId = TableId::MAX;

#[derive(Clone, Copy)]
pub(crate) struct TableAnswer {
    /// The frozen values of the call's variables.
    pub bindings: Cell,
    /// What must hold for the answer to; `TRUE` once some derivation needs nothing.
    pub literal: Literal,
}

/// How a table's answers may differ from those that Prolog would give, in order and number.
#[derive(Clone, Copy, Default)]
pub(crate) struct Fidelity {
    /// Some call depends on itself, so Prolog would never have ended.
    pub is_cyclic: bool,
    /// Some answer was derived more than once.
    pub has_duplicates: bool,
    /// Derivations that could add no world were skipped, so the other two may be unset wrongly.
    pub is_partial: bool,
}

impl Fidelity {
    pub(crate) fn inherit(&mut self, other: Self) {
        self.is_cyclic |= other.is_cyclic;
        self.has_duplicates |= other.has_duplicates;
        self.is_partial |= other.is_partial;
    }
}

pub(crate) struct Table {
    pub call: Cell,
    pub predicate: u32,
    pub answers: Vec<TableAnswer>,
    pub fidelity: Fidelity,
    /// Its place on the stack of unfinished tables, while it is there.
    position: Option<u32>,
}

/// What a table needs only until it is complete.
pub(crate) struct Unfinished {
    table: TableId,
    consumers: Vec<u32>,
    /// How many consumers, and how many of them with work, there were when it was called.
    older_consumers: u32,
    older_work: u32,
    /// The number of choice points up to and including the one that will complete it, until its
    /// caller has to wait.
    pub level: Option<u32>,
    /// Whether every derivation must be followed, because a `findall/3` would see it.
    pub is_exhaustive: bool,
}

/// The rest of a derivation, waiting for the answers of a table.
pub(crate) struct Consumer {
    pub source: TableId,
    /// The table that the derivation gives an answer to.
    pub owner: TableId,
    /// One frozen term: the call's variables, the owner's, and the live slots of the frames.
    pub values: Cell,
    /// The return address of each frame, innermost first.
    pub returns: Box<[u32]>,
    /// The codes of the literals of the rule's body so far.
    pub body: Box<[u32]>,
    pub answers_seen: u32,
    pub has_work: bool,
}

#[derive(Default)]
pub(crate) struct Tables {
    pub tables: Vec<Table>,
    pub consumers: Vec<Consumer>,
    calls: FxHashMap<Cell, TableId>,
    answer_numbers: FxHashMap<(TableId, Cell), u32>,
    unfinished: Vec<Unfinished>,
    /// The positions of the tables that depend on no older unfinished one.
    leaders: Vec<u32>,
    /// The consumers that have answers left to take.
    work: Vec<u32>,
}

impl Tables {
    pub(crate) fn clear(&mut self) {
        if !self.tables.is_empty() {
            self.drop_from(0);
            self.tables.clear();
            self.calls.clear();
            self.answer_numbers.clear();
        }
    }

    /// Roughly, with the spare room of the hash tables.
    pub(crate) fn bytes(&self) -> usize {
        (size_of::<Table>() + 64) * self.tables.len()
            + 64 * self.answer_numbers.len()
            + size_of_val(self.unfinished.as_slice())
            + (size_of::<Consumer>() + 64) * self.consumers.len()
    }

    /// Makes every later call start afresh. Answers that are being returned stay readable.
    pub(crate) fn forget_calls(&mut self) {
        if !self.calls.is_empty() {
            self.calls = FxHashMap::default();
        }
    }

    #[inline]
    pub(crate) fn is_evaluating(&self) -> bool {
        !self.unfinished.is_empty()
    }

    pub(crate) fn find(&self, call: Cell) -> Option<TableId> {
        self.calls.get(&call).copied()
    }

    pub(crate) fn get(&self, id: TableId) -> &Table {
        &self.tables[id as usize]
    }

    pub(crate) fn get_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id as usize]
    }

    /// `None` for a complete table, and for `NO_TABLE`.
    pub(crate) fn unfinished(&mut self, id: TableId) -> Option<&mut Unfinished> {
        self.unfinished.get_mut(self.tables.get(id as usize)?.position? as usize)
    }

    pub(crate) fn open(&mut self, call: Cell, predicate: u32, is_exhaustive: bool) -> TableId {
        let (id, position) = (self.tables.len() as TableId, self.unfinished.len() as u32);
        let (answers, fidelity) = (Vec::new(), Fidelity::default());
        self.tables.push(Table { call, predicate, answers, fidelity, position: Some(position) });
        self.calls.insert(call, id);
        self.leaders.push(position);
        self.unfinished.push(Unfinished {
            table: id,
            consumers: Vec::new(),
            older_consumers: self.consumers.len() as u32,
            older_work: self.work.len() as u32,
            level: None,
            is_exhaustive,
        });
        id
    }

    /// The answer with these bindings, and whether it is new. A new one has the literal `FALSE`.
    pub(crate) fn answer(&mut self, id: TableId, bindings: Cell) -> (&mut TableAnswer, bool) {
        let table = &mut self.tables[id as usize];
        let count = table.answers.len() as u32;
        // Most tables have one answer, and the index is not worth an entry for it.
        let number = match table.answers.first() {
            Some(first) if first.bindings != bindings => {
                *self.answer_numbers.entry((id, bindings)).or_insert(count)
            }
            _ => 0,
        };
        if number == count {
            if count == 0 {
                table.answers.reserve_exact(1);
            }
            table.answers.push(TableAnswer { bindings, literal: Literal::FALSE });
            let waiting =
                table.position.map(|position| &self.unfinished[position as usize].consumers);
            for &consumer in waiting.into_iter().flatten() {
                if !std::mem::replace(&mut self.consumers[consumer as usize].has_work, true) {
                    self.work.push(consumer);
                }
            }
        } else {
            table.fidelity.has_duplicates = true;
        }
        (&mut table.answers[number as usize], number == count)
    }

    /// Adds a consumer of an unfinished table, which ties together all the tables since that one.
    pub(crate) fn wait(&mut self, consumer: Consumer) {
        let Some(position) = self.get(consumer.source).position else { return };
        while self.leaders.pop_if(|leader| *leader > position).is_some() {}
        self.get_mut(consumer.owner).fidelity.is_cyclic = true;
        let number = self.consumers.len() as u32;
        self.unfinished[position as usize].consumers.push(number);
        self.consumers.push(Consumer { has_work: true, ..consumer });
        self.work.push(number);
    }

    pub(crate) fn is_leader(&self, id: TableId) -> bool {
        self.get(id).position == self.leaders.last().copied()
    }

    /// A consumer among the leader's tables, and an answer that it has not had.
    pub(crate) fn next_work(&mut self, leader: TableId) -> Option<(usize, TableAnswer)> {
        let older_work = self.unfinished(leader)?.older_work as usize;
        while let Some(&number) = self.work[older_work..].last() {
            let consumer = &mut self.consumers[number as usize];
            let answers = &self.tables[consumer.source as usize].answers;
            if let Some(&answer) = answers.get(consumer.answers_seen as usize) {
                consumer.answers_seen += 1;
                return Some((number as usize, answer));
            }
            consumer.has_work = false;
            self.work.pop();
        }
        None
    }

    /// Marks a leader and the tables above it complete.
    pub(crate) fn complete(&mut self, leader: TableId) {
        if let Some(position) = self.get(leader).position {
            self.close_from(position as usize);
        }
    }

    /// Marks complete a table that can get no better answer, and drops those that it was waiting for.
    pub(crate) fn complete_early(&mut self, id: TableId) {
        if let Some(position) = self.get(id).position {
            self.drop_from(position as usize + 1);
            self.close_from(position as usize);
        }
    }

    /// Drops the unfinished tables that were called after the choice point at `level`.
    pub(crate) fn unwind(&mut self, level: usize) {
        let mut running =
            self.unfinished.iter().enumerate().rev().filter_map(|(i, t)| Some((i, t.level?)));
        let dropped = running.by_ref().take_while(|&(_, own)| own as usize > level).last();
        if let Some((position, _)) = dropped {
            self.drop_from(position);
        }
    }

    fn drop_from(&mut self, position: usize) {
        for unfinished in self.unfinished.iter().skip(position) {
            self.calls.remove(&self.tables[unfinished.table as usize].call);
        }
        self.close_from(position);
    }

    fn close_from(&mut self, position: usize) {
        let Some(&Unfinished { older_consumers, older_work, .. }) = self.unfinished.get(position)
        else {
            return;
        };
        for unfinished in self.unfinished.drain(position..) {
            self.tables[unfinished.table as usize].position = None;
        }
        for consumer in self.consumers.drain(older_consumers as usize..) {
            if let Some(older) = self.tables[consumer.source as usize].position {
                self.unfinished[older as usize].consumers.pop();
            }
        }
        self.work.truncate(older_work as usize);
        while self.leaders.pop_if(|leader| *leader as usize >= position).is_some() {}
    }

    /// The predicate with the most calls and answers, and how many of each. What a recursion calls
    /// grows with it, so a recursive one of the same order of size goes first.
    pub(crate) fn largest(
        &self,
        is_recursive: impl Fn(u32) -> bool,
    ) -> Option<(u32, usize, usize)> {
        let mut sizes: FxHashMap<u32, (usize, usize)> = FxHashMap::default();
        for table in &self.tables {
            let (calls, answers) = sizes.entry(table.predicate).or_default();
            (*calls, *answers) = (*calls + 1, *answers + table.answers.len());
        }
        let sizes =
            sizes.into_iter().map(|(predicate, (calls, answers))| (predicate, calls, answers));
        sizes.max_by_key(|&(id, calls, answers)| {
            (calls + answers) * if is_recursive(id) { 16 } else { 1 }
        })
    }
}
