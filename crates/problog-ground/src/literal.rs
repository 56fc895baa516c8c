//! Atoms and literals.

use std::ops::Not;

/// An atom of one ground program. They are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom(pub(crate) u32);

impl Atom {
    /// The atom that every program starts with, and that always holds.
    pub const TRUE: Self = Self(0);

    /// Its number.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// An atom or its negation. The two sort next to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal(u32);

impl Literal {
    /// Holds in every world.
    pub const TRUE: Self = Self(0);
    /// Holds in none.
    pub const FALSE: Self = Self(1);

    /// The atom, whatever the sign.
    pub const fn atom(self) -> Atom {
        Atom(self.0 >> 1)
    }

    /// Whether the literal holds when its atom does not.
    pub const fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Holds where this has the value: itself for true, and its negation for false.
    #[must_use]
    pub const fn being(self, value: bool) -> Self {
        Self(self.0 ^ !value as u32)
    }

    /// What this becomes if `image` takes the place of its atom.
    #[must_use]
    pub fn with_atom(self, image: impl Into<Self>) -> Self {
        image.into().being(!self.is_negated())
    }

    /// Twice the atom's number, plus one if it is negated.
    pub const fn code(self) -> u32 {
        self.0
    }

    /// The literal with this [`code`](Self::code).
    pub const fn from_code(code: u32) -> Self {
        Self(code)
    }
}

impl From<Atom> for Literal {
    fn from(atom: Atom) -> Self {
        Self(atom.0 << 1)
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
