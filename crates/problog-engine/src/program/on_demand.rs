//! Loading a library when a clause first mentions it, and `use_module/2`'s new names.

use std::sync::Arc;

use problog_syntax::{Kind, TermRef};

use super::Program;
use super::load::{Loader, OpenSource};
use crate::compile::MAX_ARITY;
use crate::error::{Error, ErrorKind};
use crate::host::Source;
use crate::library;
use crate::limits::Limits;

/// The libraries that a term needs. One that a running goal would load is included, since only the
/// loader can put it in the library's name space.
fn needs(term: TermRef<'_>) -> impl Iterator<Item = &str> {
    term.post_order().filter_map(|node| match node.functor()? {
        ("use_module" | "ensure_loaded", _) => {
            let file = node.argument(0).filter(|file| file.functor() == Some(("library", 1)))?;
            Some(file.argument(0)?.functor()?.0)
        }
        (name, arity) => library::provider(name, arity),
    })
}

impl Program {
    /// Loads the libraries that a goal mentions, as loading a clause does. Call it for a goal that
    /// does not come from the program.
    pub fn load_libraries_for(&mut self, goal: TermRef, limits: &Limits) -> Result<(), Error> {
        for name in needs(goal) {
            if let Some(source) = self.missing_library(name) {
                self.load_source(source, limits)?;
            }
        }
        Ok(())
    }

    fn missing_library(&self, name: &str) -> Option<Source> {
        let is_loaded = self.has_loaded(&format!("library({name})"));
        if is_loaded { None } else { library::find(name, &self.definitions) }
    }
}

impl Loader<'_> {
    pub(super) fn load_libraries_for(&mut self, term: TermRef) -> Result<(), Error> {
        if self.in_library {
            return Ok(());
        }
        for name in needs(term) {
            if let Some(source) = self.program.missing_library(name) {
                Arc::make_mut(&mut self.program.database.loaded).insert(source.name.clone());
                self.load_now(source)?;
            }
        }
        Ok(())
    }

    fn load_now(&mut self, source: Source) -> Result<(), Error> {
        let waiting = std::mem::replace(&mut self.sources, vec![OpenSource::new(source)]);
        let in_library = self.in_library;
        let loaded = self.read_all();
        (self.sources, self.in_library) = (waiting, in_library);
        loaded
    }

    /// Defines `New` for each `Name/Arity as New`. There is one name space, so the rest of an import
    /// list changes nothing.
    pub(super) fn rename_imports(&mut self, file: TermRef, imports: TermRef) -> Result<(), Error> {
        let mut text = String::new();
        for import in imports.post_order().filter(|node| node.functor() == Some(("as", 2))) {
            text += &renaming(import).ok_or_else(|| {
                let message = format!("use_module/2: expected Name/Arity as Name, found {import}");
                Error::new(ErrorKind::CallMode, message)
            })?;
        }
        // The new name must reach the library's predicate even if the user redefines the old one.
        let is_library = file.functor() == Some(("library", 1));
        self.load_now(Source { is_library, ..Source::new(file.to_string(), text) })
    }
}

fn renaming(import: TermRef) -> Option<String> {
    let (indicator, new) = (import.argument(0)?, import.argument(1)?);
    let old = indicator.argument(0).filter(|_| indicator.functor() == Some(("/", 2)))?;
    let (Kind::Atom(_), Kind::Integer(arity), Kind::Atom(_)) =
        (old.kind(), indicator.argument(1)?.kind(), new.kind())
    else {
        return None;
    };
    let arity = usize::try_from(arity).ok().filter(|&arity| arity <= MAX_ARITY)?;
    let variables: Vec<String> = (0..arity).map(|number| format!("X{number}")).collect();
    let arguments = if arity == 0 { String::new() } else { format!("({})", variables.join(",")) };
    let clause = format!("({new}{arguments}) :- ({old}{arguments}).\n");
    Some(if old.kind() == new.kind() { String::new() } else { clause })
}
