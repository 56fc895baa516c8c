//! One term in one word.
//!
//! A float is stored with its bits inverted, which leaves the words whose top 16 bits are below 15
//! (the inverted NaNs) to the other kinds. Every constant is interned, so two constants are the
//! same term exactly when they are the same word.

use super::names;

const PAYLOAD_BITS: u32 = 48;
const PAYLOAD: u64 = (1 << PAYLOAD_BITS) - 1;

// A reference has tag 0, so its word is its heap address and one bounds check also tests the tag.
const REFERENCE: u64 = 0;
const LIST: u64 = 1;
const STRUCTURE: u64 = 2;
const ATOM: u64 = 3;
const INTEGER: u64 = 4;
const STRING: u64 = 5;
const BIG: u64 = 6;
const SLOT: u64 = 7;
const FIRST_FLOAT: u64 = 15;

/// Set in the address of a compound that lives in the pool.
const FROZEN: u64 = 1 << 47;
/// Set in the address of a frozen compound that holds slots.
const OPEN: u64 = 1 << 46;

/// An interned text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Atom(pub(super) u32);

/// A name and an arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Functor {
    pub name: Atom,
    pub arity: u32,
}

impl Functor {
    pub(crate) const LIST: Self = Self::new(names::DOT, 2);

    #[inline]
    pub(crate) const fn new(name: Atom, arity: usize) -> Self {
        Self { name, arity: arity as u32 }
    }

    #[inline]
    pub(crate) const fn arity(self) -> usize {
        self.arity as usize
    }

    /// The word that stands before the arguments of a structure. It is not a term.
    #[inline]
    pub(crate) const fn header(self) -> Cell {
        Cell((self.arity as u64) << 32 | self.name.0 as u64)
    }

    #[inline]
    pub(super) const fn from_header(header: Cell) -> Self {
        Self { name: Atom(header.0 as u32), arity: (header.0 >> 32) as u32 }
    }
}

/// A term, or a reference to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cell(u64);

impl From<Atom> for Cell {
    #[inline]
    fn from(atom: Atom) -> Self {
        atom.cell()
    }
}

impl From<i32> for Cell {
    #[inline]
    fn from(value: i32) -> Self {
        Self::tagged(INTEGER, i64::from(value) as u64 & PAYLOAD)
    }
}

impl Atom {
    #[inline]
    pub(crate) const fn cell(self) -> Cell {
        Cell::tagged(ATOM, self.0 as u64)
    }
}

impl Cell {
    pub(crate) const NIL: Self = names::NIL.cell();
    pub(crate) const TRUE: Self = names::TRUE.cell();

    #[inline]
    const fn tagged(tag: u64, payload: u64) -> Self {
        Self(tag << PAYLOAD_BITS | payload)
    }

    #[inline]
    const fn tag(self) -> u64 {
        self.0 >> PAYLOAD_BITS
    }

    #[inline]
    pub(crate) const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    #[inline]
    pub(crate) const fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub(crate) const fn reference(address: usize) -> Self {
        Self(address as u64)
    }

    #[inline]
    pub(crate) const fn list(address: usize) -> Self {
        Self::tagged(LIST, address as u64)
    }

    #[inline]
    pub(crate) const fn structure(address: usize) -> Self {
        Self::tagged(STRUCTURE, address as u64)
    }

    #[inline]
    pub(crate) const fn string(text: Atom) -> Self {
        Self::tagged(STRING, text.0 as u64)
    }

    #[inline]
    pub(super) const fn big(index: usize) -> Self {
        Self::tagged(BIG, index as u64)
    }

    /// The numbered variable of a frozen term.
    #[inline]
    pub(crate) const fn slot(number: usize) -> Self {
        Self::tagged(SLOT, number as u64)
    }

    /// `None` if the integer needs more than 48 bits.
    #[inline]
    pub(crate) const fn small(value: i64) -> Option<Self> {
        if (value << 16) >> 16 == value {
            Some(Self::tagged(INTEGER, value as u64 & PAYLOAD))
        } else {
            None
        }
    }

    /// A count of things in memory, which always fits.
    #[inline]
    pub(crate) const fn count(value: usize) -> Self {
        Self::tagged(INTEGER, value as u64 & PAYLOAD)
    }

    #[inline]
    pub(crate) fn float(value: f64) -> Self {
        // A NaN with its sign set would read as another kind of cell.
        Self(!if value.is_nan() { f64::NAN.abs() } else { value }.to_bits())
    }

    #[inline]
    pub(super) const fn frozen(is_list: bool, index: usize, open: bool) -> Self {
        let flags = if open { FROZEN | OPEN } else { FROZEN };
        Self::tagged(if is_list { LIST } else { STRUCTURE }, index as u64 | flags)
    }

    /// After dereferencing: whether this is an unbound variable.
    #[inline]
    pub(crate) const fn is_variable(self) -> bool {
        self.tag() == REFERENCE
    }

    /// Whether this is one `'.'/2` pair.
    #[inline]
    pub(crate) const fn is_list(self) -> bool {
        self.tag() == LIST
    }

    #[inline]
    pub(crate) const fn is_structure(self) -> bool {
        self.tag() == STRUCTURE
    }

    #[inline]
    pub(crate) const fn is_compound(self) -> bool {
        self.tag().wrapping_sub(LIST) < 2
    }

    #[inline]
    pub(crate) const fn is_atomic(self) -> bool {
        self.tag() >= ATOM && self.tag() != SLOT
    }

    #[inline]
    pub(crate) const fn is_integer(self) -> bool {
        self.tag() == INTEGER || self.tag() == BIG
    }

    #[inline]
    pub(crate) const fn is_number(self) -> bool {
        self.is_integer() || self.tag() >= FIRST_FLOAT
    }

    #[inline]
    pub(crate) const fn is_callable(self) -> bool {
        self.tag().wrapping_sub(LIST) < 3
    }

    #[inline]
    pub(crate) const fn is_frozen_compound(self) -> bool {
        self.is_compound() && self.0 & FROZEN != 0
    }

    /// Whether this is a frozen compound that holds slots.
    #[inline]
    pub(crate) const fn is_open_compound(self) -> bool {
        self.is_compound() && self.0 & OPEN != 0
    }

    /// Whether this word alone is a whole ground term: atomic, or frozen without slots.
    #[inline]
    pub(crate) const fn is_constant(self) -> bool {
        self.is_atomic() || (self.is_compound() && self.0 & (FROZEN | OPEN) == FROZEN)
    }

    #[inline]
    pub(crate) const fn address(self) -> usize {
        (self.0 & PAYLOAD) as usize
    }

    /// The index in the pool that a frozen address stands for.
    #[inline]
    pub(super) const fn pool_index(address: usize) -> usize {
        address & !((FROZEN | OPEN) as usize)
    }

    #[inline]
    pub(crate) const fn as_atom(self) -> Option<Atom> {
        if self.tag() == ATOM { Some(Atom(self.0 as u32)) } else { None }
    }

    #[inline]
    pub(crate) const fn as_string(self) -> Option<Atom> {
        if self.tag() == STRING { Some(Atom(self.0 as u32)) } else { None }
    }

    #[inline]
    pub(crate) const fn as_small(self) -> Option<i64> {
        if self.tag() == INTEGER { Some(((self.0 << 16) as i64) >> 16) } else { None }
    }

    #[inline]
    pub(crate) const fn as_float(self) -> Option<f64> {
        if self.tag() >= FIRST_FLOAT { Some(f64::from_bits(!self.0)) } else { None }
    }

    #[inline]
    pub(super) const fn as_big(self) -> Option<usize> {
        if self.tag() == BIG { Some(self.address()) } else { None }
    }

    #[inline]
    pub(crate) const fn as_slot(self) -> Option<usize> {
        if self.tag() == SLOT { Some(self.address()) } else { None }
    }
}
