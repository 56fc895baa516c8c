//! What a check of a program reports.

use std::fmt;

use crate::location::Location;

/// A kind of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// `\+`, `forall/2`, `\=` or `\==` runs before its variable has a value.
    Unbound,
    /// An expression stands where nothing evaluates it, as in the head `after(N + 1)`.
    Arithmetic,
    /// A variable occurs once in its clause, and something suggests a slip.
    Singleton,
    /// A variable occurs once in its clause, and most likely only stands for `_`. This is a note.
    Unused,
    /// A goal has no predicate.
    Undefined,
    /// A clause that nothing calls looks like a misspelt statement or probability.
    Stray,
    /// A goal writes or changes the database among probabilistic choices. That is sound under
    /// sampling, which runs the program in each world.
    SideEffect,
}

impl WarningKind {
    /// Its name in messages and in JSON, such as `side-effect`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unbound => "unbound",
            Self::Arithmetic => "arithmetic",
            Self::Singleton => "singleton",
            Self::Unused => "unused",
            Self::Undefined => "undefined",
            Self::Stray => "stray",
            Self::SideEffect => "side-effect",
        }
    }

    /// Whether it is common in sound programs, and so only worth showing when asked for.
    pub fn is_note(self) -> bool {
        self == Self::Unused
    }
}

/// A place where a program may not mean what its author thinks.
#[derive(Clone, Debug)]
pub struct Warning {
    pub(super) kind: WarningKind,
    pub(super) message: String,
    pub(super) help: String,
    pub(super) location: Location,
}

impl Warning {
    /// The kind of mistake.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What the user can do about it.
    pub fn help(&self) -> &str {
        &self.help
    }

    /// Where it is.
    pub fn location(&self) -> &Location {
        &self.location
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {} ({})", self.message, self.location, self.help)
    }
}
