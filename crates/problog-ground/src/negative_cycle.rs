//! Why a program may have no meaning.

use std::fmt;

use crate::Atom;

/// A cycle through a negation. Each atom depends on the next, and the last on the negation of the
/// first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NegativeCycle(pub Vec<Atom>);

impl NegativeCycle {
    /// A sentence that shows the cycle, through those of its atoms that have a name.
    pub fn describe(&self, name: impl FnMut(Atom) -> Option<String>) -> String {
        let names: Vec<String> = self.0.iter().copied().filter_map(name).collect();
        match names.last() {
            Some(last) => {
                format!("{last} depends on its own negation: {last} -> \\+ {}", names.join(" -> "))
            }
            None => self.to_string(),
        }
    }
}

impl fmt::Display for NegativeCycle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an atom depends on its own negation")
    }
}

impl std::error::Error for NegativeCycle {}
