//! What a builtin can reach.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::collections::Collection;
use super::control::OpenFile;
use crate::analysis::Analysis;
use crate::compile::NO_SITE;
use crate::database::{Cursor, Database, DynamicPredicate, Erased};
use crate::error::{Error, ErrorKind};
use crate::exception::Outcome;
use crate::ground::GroundBuilder;
use crate::host::Host;
use crate::limits::{Limits, Watch};
use crate::location::Location;
use crate::program::{Definitions, Program};
use crate::term::{Functor, Heap};

/// The part of a machine that does not depend on its observer.
pub(crate) struct Context {
    pub heap: Heap,
    pub database: Database,
    pub definitions: Arc<Definitions>,
    pub host: Arc<dyn Host>,
    pub analysis: Arc<OnceLock<Analysis>>,
    /// Where a call of each predicate goes: to its table, or to its clauses.
    pub entries: Vec<u32>,
    /// Where the clauses of each predicate are. Asserting to a compiled one redirects it.
    pub clause_entries: Vec<u32>,
    /// The predicates whose entries have been redirected since the last reset.
    redirected: Vec<u32>,
    /// Present on the tabled route.
    pub ground: Option<GroundBuilder>,
    /// The frozen solutions of each `findall/3` under way.
    pub collections: Vec<Collection>,
    /// The output of each `with_output_to/2` under way.
    pub captures: Vec<String>,
    /// The column that the host's output has reached, from 0.
    pub column: usize,
    /// The last place in the user's program that called the library.
    pub site: u32,
    pub goal_location: Option<Location>,
    /// Whether a builtin may have changed the database since the last reset.
    pub has_changed: bool,
    /// By how many clauses the database has grown since then.
    pub asserted: usize,
    /// The open cursors, one for each choice point that will resume one.
    pub(super) cursors: Vec<Cursor>,
    /// The clauses removed since the oldest cursor was opened.
    pub(super) erased: Vec<Erased>,
    /// Compiled predicates in the form that `clause/2` reads and `assert/1` starts from.
    pub(super) views: FxHashMap<Functor, Arc<DynamicPredicate>>,
    /// The files that running goals are consulting.
    pub(super) files: Vec<OpenFile>,
}

impl Context {
    pub(crate) fn new(program: &Program, limits: &Limits) -> Self {
        Self {
            heap: Heap::new(program.pool.clone(), Watch::new(limits.clone())),
            database: program.database.clone(),
            definitions: Arc::clone(&program.definitions),
            host: Arc::clone(&program.host),
            analysis: Arc::clone(&program.analysis),
            entries: program.definitions.entries.clone(),
            clause_entries: program.definitions.entries.clone(),
            redirected: Vec::new(),
            ground: None,
            collections: Vec::new(),
            captures: Vec::new(),
            column: 0,
            site: NO_SITE,
            goal_location: None,
            has_changed: true,
            asserted: 0,
            cursors: Vec::new(),
            erased: Vec::new(),
            views: FxHashMap::default(),
            files: Vec::new(),
        }
    }

    /// Forgets all that the last goal did, except for the constants that it made.
    pub(crate) fn reset(&mut self, program: &Program) {
        self.heap.clear();
        self.collections.clear();
        self.captures.clear();
        self.close_cursors(0);
        self.files.clear();
        if std::mem::take(&mut self.has_changed) {
            self.database.reset(&program.database);
            self.asserted = 0;
            for id in std::mem::take(&mut self.redirected) {
                self.set_clause_entry(id, self.definitions.entries[id as usize]);
            }
            program.database.predicates.keys().for_each(|&functor| self.redirect(functor));
        }
    }

    fn set_clause_entry(&mut self, id: u32, entry: u32) {
        let old = std::mem::replace(&mut self.clause_entries[id as usize], entry);
        if self.entries[id as usize] == old {
            self.entries[id as usize] = entry;
        }
    }

    /// Sends the calls of a predicate to its clauses in the database.
    pub(super) fn redirect(&mut self, functor: Functor) {
        if let Some(id) = self.definitions.find_user(functor) {
            self.redirected.push(id);
            self.set_clause_entry(id, self.definitions.predicates[id as usize].dynamic_entry);
        }
    }

    /// Writes to the current output.
    pub(crate) fn write(&mut self, text: &str) -> Outcome<()> {
        if let Some(capture) = self.captures.last_mut() {
            capture.push_str(text);
            return Ok(());
        }
        self.column = match text.rsplit_once('\n') {
            Some((_, last_line)) => last_line.chars().count(),
            None => self.column + text.chars().count(),
        };
        Ok(self.host.write(text).map_err(output_error)?)
    }

    /// Writes to `user_error`.
    pub(crate) fn write_error(&mut self, text: &str) -> Outcome<()> {
        Ok(self.host.write_error(text).map_err(output_error)?)
    }

    pub(crate) fn location(&self) -> Option<&Location> {
        self.definitions.code.sites.get(self.site as usize).or(self.goal_location.as_ref())
    }
}

fn output_error(cause: std::io::Error) -> Error {
    Error::new(ErrorKind::Output, format!("cannot write the program's output: {cause}"))
}
