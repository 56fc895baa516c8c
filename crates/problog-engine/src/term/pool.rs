//! Interned texts, big integers and frozen compounds.
//!
//! A pool has two layers: the program's, which all machines share, and its own, for what a query
//! creates. Indices run on from one layer into the next, so a cell never says which it is in.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use hashbrown::HashTable;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxBuildHasher;

use super::texts::{HashedTexts, TextTable, hash_text};
use super::{Atom, Cell, Functor, names};
use crate::roomy::Roomy;

fn hash_of(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

#[derive(Clone, Default)]
struct Layer {
    texts: TextTable,
    bigs: Vec<BigInt>,
    big_table: HashTable<u32>,
    big_bytes: usize,
    /// Each compound is its header and then its arguments; a list pair has a header here too.
    words: Roomy<Cell>,
    compound_table: HashTable<usize>,
}

fn compound_at(words: &[Cell], start: usize) -> (Cell, &[Cell]) {
    let header = words[start];
    (header, &words[start + 1..][..Functor::from_header(header).arity()])
}

impl Layer {
    fn is_empty(&self) -> bool {
        self.texts.len() == 0 && self.bigs.is_empty() && self.words.is_empty()
    }

    fn find_big(&self, hash: u64, value: &BigInt) -> Option<usize> {
        self.big_table.find(hash, |&i| self.bigs[i as usize] == *value).map(|&i| i as usize)
    }

    fn add_big(&mut self, hash: u64, value: BigInt) -> usize {
        self.big_bytes += 64 + value.bits() as usize / 8;
        let Self { bigs, big_table, .. } = self;
        let index = bigs.len();
        bigs.push(value);
        big_table.insert_unique(hash, index as u32, |&i| hash_of(&bigs[i as usize]));
        index
    }

    fn find_compound(&self, hash: u64, compound: (Cell, &[Cell])) -> Option<usize> {
        self.compound_table
            .find(hash, |&start| compound_at(&self.words, start) == compound)
            .copied()
    }

    fn add_compound(&mut self, hash: u64, (header, arguments): (Cell, &[Cell])) -> usize {
        let Self { words, compound_table, .. } = self;
        let start = words.len();
        words.push(header);
        words.extend_from_slice(arguments);
        compound_table.insert_unique(hash, start, |&start| hash_of(compound_at(words, start)));
        start
    }

    fn append(&mut self, upper: Self) {
        for index in 0..upper.texts.len() {
            let text = upper.texts.get(index);
            self.texts.add(hash_text(text), text);
        }
        let mut start = 0;
        while start < upper.words.len() {
            let compound = compound_at(&upper.words, start);
            self.add_compound(hash_of(compound), compound);
            start += 1 + compound.1.len();
        }
        for value in upper.bigs {
            self.add_big(hash_of(&value), value);
        }
    }
}

/// The constants of a program or of a machine. It only grows, so a cell stays valid for its life.
#[derive(Clone)]
pub(crate) struct Pool {
    shared: Arc<Layer>,
    own: Layer,
}

impl Default for Pool {
    fn default() -> Self {
        let mut pool = Self { shared: Arc::default(), own: Layer::default() };
        for text in names::TEXTS {
            pool.atom(text);
        }
        pool
    }
}

impl Pool {
    /// Moves everything into the pool's own layer, where loading adds to it without a second lookup.
    pub(crate) fn unshare(&mut self) {
        if !self.shared.is_empty() {
            let lower = Arc::unwrap_or_clone(std::mem::take(&mut self.shared));
            let upper = std::mem::replace(&mut self.own, lower);
            self.own.append(upper);
        }
    }

    /// Moves everything into the shared layer, so that a clone costs nothing.
    pub(crate) fn share(&mut self) {
        if !self.own.is_empty() {
            self.unshare();
            self.shared = Arc::new(std::mem::take(&mut self.own));
        }
    }

    /// Roughly the bytes of the pool's own layer.
    pub(crate) fn own_bytes(&self) -> usize {
        let own = &self.own;
        own.texts.bytes() + 12 * own.words.len() + own.big_bytes
    }

    pub(crate) fn find_atom(&self, text: &str) -> Option<Atom> {
        self.find_hashed_atom(hash_text(text), text)
    }

    #[inline]
    fn find_hashed_atom(&self, hash: u32, text: &str) -> Option<Atom> {
        let own = || Some(self.own.texts.find(hash, text)? + self.shared.texts.len());
        self.shared.texts.find(hash, text).or_else(own).map(|index| Atom(index as u32))
    }

    pub(crate) fn atom(&mut self, text: &str) -> Atom {
        self.hashed_atom(hash_text(text), text)
    }

    #[inline]
    fn hashed_atom(&mut self, hash: u32, text: &str) -> Atom {
        self.find_hashed_atom(hash, text).unwrap_or_else(|| {
            Atom((self.own.texts.add(hash, text) + self.shared.texts.len()) as u32)
        })
    }

    /// As [`Self::atom`] for each text in turn, but faster in a large pool.
    pub(crate) fn atoms(&mut self, texts: &HashedTexts) -> Vec<Atom> {
        const AT_ONCE: usize = 128;
        let (mut atoms, mut scratch) = (Vec::with_capacity(texts.hashes.len()), Vec::new());
        for hashes in texts.hashes.chunks(AT_ONCE) {
            self.own.texts.warm(hashes, &mut scratch);
            for &hash in hashes {
                atoms.push(self.hashed_atom(hash, texts.get(atoms.len())));
            }
        }
        atoms
    }

    pub(crate) fn text(&self, atom: Atom) -> &str {
        let index = atom.0 as usize;
        match index.checked_sub(self.shared.texts.len()) {
            None => self.shared.texts.get(index),
            Some(own) => self.own.texts.get(own),
        }
    }

    pub(crate) fn integer(&mut self, value: i64) -> Cell {
        Cell::small(value).unwrap_or_else(|| self.big_integer(value.into()))
    }

    pub(crate) fn big_integer(&mut self, value: BigInt) -> Cell {
        if let Some(small) = value.to_i64().and_then(Cell::small) {
            return small;
        }
        let hash = hash_of(&value);
        Cell::big(self.shared.find_big(hash, &value).unwrap_or_else(|| {
            let own = self.own.find_big(hash, &value);
            own.unwrap_or_else(|| self.own.add_big(hash, value)) + self.shared.bigs.len()
        }))
    }

    /// The value of an integer that is too large for a cell.
    pub(crate) fn big(&self, cell: Cell) -> Option<&BigInt> {
        let index = cell.as_big()?;
        Some(match index.checked_sub(self.shared.bigs.len()) {
            None => &self.shared.bigs[index],
            Some(own) => &self.own.bigs[own],
        })
    }

    /// The frozen compound with these frozen arguments; the atom, if there are none.
    pub(crate) fn compound(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        if arguments.is_empty() {
            return name.cell();
        }
        let functor = Functor::new(name, arguments.len());
        let compound = (functor.header(), arguments);
        let hash = hash_of(compound);
        let start = self.shared.find_compound(hash, compound).unwrap_or_else(|| {
            let own = self.own.find_compound(hash, compound);
            own.unwrap_or_else(|| self.own.add_compound(hash, compound)) + self.shared.words.len()
        });
        let is_list = functor == Functor::LIST;
        let open = !arguments.iter().all(|argument| argument.is_constant());
        // As on the heap, a list points at its first argument and a structure at its header.
        Cell::frozen(is_list, start + usize::from(is_list), open)
    }

    pub(super) fn words(&self, address: usize, count: usize) -> &[Cell] {
        let index = Cell::pool_index(address);
        match index.checked_sub(self.shared.words.len()) {
            None => &self.shared.words[index..][..count],
            Some(own) => &self.own.words[own..][..count],
        }
    }

    /// The name and arity of an atom or a frozen compound.
    pub(crate) fn functor(&self, cell: Cell) -> Option<Functor> {
        if cell.is_list() {
            Some(Functor::LIST)
        } else if cell.is_structure() {
            Some(Functor::from_header(self.words(cell.address(), 1)[0]))
        } else {
            cell.as_atom().map(|name| Functor::new(name, 0))
        }
    }

    /// The name of an atom or a frozen compound; empty for any other term.
    pub(crate) fn name(&self, cell: Cell) -> &str {
        self.functor(cell).map_or("", |functor| self.text(functor.name))
    }

    /// The number of variables of a frozen term, up to its highest slot.
    pub(crate) fn variable_count(&self, term: Cell) -> usize {
        let mut count = 0;
        self.visit_slots(term, |slot| count = count.max(slot + 1));
        count
    }

    /// The arguments of a frozen term.
    pub(crate) fn arguments(&self, cell: Cell) -> &[Cell] {
        match self.functor(cell) {
            Some(functor) if cell.is_compound() => {
                self.words(cell.address() + usize::from(cell.is_structure()), functor.arity())
            }
            _ => &[],
        }
    }

    /// Every part of a frozen term, parents first, without entering the parts that `enter` refuses.
    pub(crate) fn visit(&self, root: Cell, mut enter: impl FnMut(Cell) -> bool) {
        let mut pending = Vec::new();
        let mut next = enter(root).then_some(root);
        while let Some(parent) = next.take().or_else(|| pending.pop()) {
            for &part in self.arguments(parent) {
                if enter(part) && part.is_compound() {
                    pending.extend(next.replace(part));
                }
            }
        }
    }

    /// Each occurrence of a variable in a frozen term, in no particular order.
    pub(crate) fn visit_slots(&self, root: Cell, mut found: impl FnMut(usize)) {
        self.visit(root, |cell| {
            if let Some(slot) = cell.as_slot() {
                found(slot);
            }
            cell.is_open_compound()
        });
    }
}
