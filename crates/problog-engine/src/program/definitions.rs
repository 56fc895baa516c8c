//! The predicates of a program, and their code.
//!
//! The library and the user have a name space each. User code always calls a user predicate; one
//! without clauses of its own shares the entry of the library's predicate of that name.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::lines::Place;
use super::{Clause, FactTable};
use crate::analysis::LibraryCalls;
use crate::compile::{Code, Instruction, NO_SITE, compile_predicate, stubs};
use crate::foreign::Foreign;
use crate::roomy::Roomy;
use crate::term::{Atom, Cell, Functor, Pool, names};

const UNLINKED: u32 = u32::MAX;

/// A stretch of a predicate's clauses.
#[derive(Clone)]
pub(crate) enum Part {
    Rule(Arc<Clause>),
    Facts(u32),
}

impl Part {
    pub(crate) fn as_rule(&self) -> Option<&Clause> {
        match self {
            Self::Rule(clause) => Some(clause),
            Self::Facts(_) => None,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Predicate {
    pub functor: Functor,
    pub parts: Vec<Part>,
    pub in_library: bool,
    /// The position in `BUILTINS` of a predicate written in Rust.
    pub builtin: Option<u16>,
    /// Whether a call fails, rather than raising an error, if there are no clauses.
    pub is_defined: bool,
    /// Whether the user asked for tables.
    pub is_tabled: bool,
    /// Code that runs the clauses in a machine's database instead. The other entries follow it.
    pub dynamic_entry: u32,
    is_stale: bool,
}

impl Predicate {
    pub(crate) fn tabled_entry(&self) -> u32 {
        self.dynamic_entry + 1
    }

    pub(crate) fn walk_entry(&self) -> u32 {
        self.dynamic_entry + 2
    }

    pub(crate) fn is_statement(&self, pool: &Pool) -> bool {
        is_statement(pool.text(self.functor.name), self.functor.arity())
    }
}

pub(super) fn is_statement(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("query", 1) | ("evidence", 1 | 2))
}

#[derive(Clone, Default)]
pub(crate) struct Definitions {
    pub foreign: Vec<Foreign>,
    /// The libraries that an embedder has added, by name.
    pub libraries: FxHashMap<String, Arc<str>>,
    pub predicates: Roomy<Predicate>,
    /// Where each predicate's code starts.
    pub entries: Vec<u32>,
    pub tables: Vec<Arc<FactTable>>,
    /// The names of the files that the rows come from.
    pub(super) files: Vec<Arc<str>>,
    /// The choice of the first row of each table, and then the number of them all.
    pub first_choices: Vec<u32>,
    pub code: Code,
    /// What gives the labels `t(...)` their probabilities, while they are being learned.
    pub tuning: Option<Arc<super::Tuning>>,
    /// The library predicate that interprets a body.
    pub run_body: u32,
    /// Worked out at first need, for all programs that have the same library.
    pub library_calls: Arc<OnceLock<Arc<LibraryCalls>>>,
    user: FxHashMap<Functor, u32>,
    library: FxHashMap<Functor, u32>,
    /// The predicates whose code is out of date.
    stale: Vec<u32>,
    library_has_grown: bool,
}

impl Definitions {
    fn add_predicate(&mut self, functor: Functor, in_library: bool) -> u32 {
        let id = self.predicates.len() as u32;
        self.entries.push(UNLINKED);
        if in_library {
            self.forget_library_calls();
        }
        self.predicates.push(Predicate {
            functor,
            parts: Vec::new(),
            in_library,
            builtin: None,
            is_defined: false,
            is_tabled: false,
            dynamic_entry: UNLINKED,
            is_stale: false,
        });
        if in_library { &mut self.library } else { &mut self.user }.insert(functor, id);
        id
    }

    fn forget_library_calls(&mut self) {
        match Arc::get_mut(&mut self.library_calls) {
            Some(own) => _ = own.take(),
            None => self.library_calls = Arc::default(),
        }
    }

    pub(crate) fn find_library(&self, functor: Functor) -> Option<u32> {
        self.library.get(&functor).copied()
    }

    pub(crate) fn find_user(&self, functor: Functor) -> Option<u32> {
        self.user.get(&functor).copied()
    }

    pub(crate) fn library_predicate(&mut self, functor: Functor) -> u32 {
        self.find_library(functor).unwrap_or_else(|| self.add_predicate(functor, true))
    }

    pub(crate) fn user_predicate(&mut self, functor: Functor) -> u32 {
        self.find_user(functor).unwrap_or_else(|| self.add_predicate(functor, false))
    }

    pub(crate) fn is_user_defined(&self, functor: Functor) -> bool {
        self.find_user(functor).is_some_and(|id| self.predicates[id as usize].is_defined)
    }

    /// Whether a call runs code that knows its own sites.
    pub(crate) fn has_plain_clauses(&self, id: u32) -> bool {
        let predicate = &self.predicates[id as usize];
        predicate.is_defined && !predicate.in_library
    }

    fn mark_stale(&mut self, id: u32) {
        if !std::mem::replace(&mut self.predicates[id as usize].is_stale, true) {
            self.stale.push(id);
        }
    }

    /// Notes that the predicate exists and that its clauses are about to change.
    pub(crate) fn define(&mut self, id: u32) {
        self.mark_stale(id);
        if self.predicates[id as usize].in_library {
            self.forget_library_calls();
        }
        let predicate = &mut self.predicates[id as usize];
        let is_new = !std::mem::replace(&mut predicate.is_defined, true);
        self.library_has_grown |= predicate.in_library;
        // Code compiled so far may have the library's version in place.
        if is_new && !predicate.in_library && self.library.contains_key(&predicate.functor) {
            let defined = |predicate: &Predicate| predicate.is_defined && !predicate.in_library;
            for id in 0..self.predicates.len() {
                if defined(&self.predicates[id]) {
                    self.mark_stale(id as u32);
                }
            }
        }
    }

    pub(crate) fn add_rule(&mut self, id: u32, clause: Arc<Clause>) {
        self.define(id);
        self.predicates[id as usize].parts.push(Part::Rule(clause));
    }

    /// Adds a frozen clause as it stands: the library has no annotations.
    pub(super) fn add_library_clause(&mut self, clause: Cell, pool: &Pool) {
        let (head, body) = match (pool.functor(clause), pool.arguments(clause)) {
            (Some(Functor { name: names::NECK, .. }), &[head, body]) => (head, body),
            _ => (clause, Cell::TRUE),
        };
        let Some(functor) = pool.functor(head) else { return };
        let id = self.library_predicate(functor);
        // A predicate that an embedder has defined is left alone.
        let first = self.predicates[id as usize].parts.first().and_then(Part::as_rule);
        let wrapper = first.and_then(|clause| pool.functor(clause.body));
        if wrapper.is_none_or(|wrapper| pool.text(wrapper.name) != "$foreign") {
            self.add_rule(id, Arc::new(Clause::new(pool.arguments(head), body, NO_SITE)));
        }
    }

    pub(crate) fn add_fact(
        &mut self,
        id: u32,
        name: Atom,
        arguments: &[Cell],
        probability: Option<f64>,
        place: Place,
    ) {
        self.define(id);
        let predicate = &mut self.predicates[id as usize];
        let table = match predicate.parts.last() {
            Some(&Part::Facts(table)) => table as usize,
            _ => {
                predicate.parts.push(Part::Facts(self.tables.len() as u32));
                self.tables.push(Arc::new(FactTable::new(name, arguments.len())));
                self.tables.len() - 1
            }
        };
        Arc::make_mut(&mut self.tables[table]).push(arguments, probability, place);
    }

    /// The rows of a table as clauses. A probabilistic row's body makes that row's choice.
    pub(crate) fn facts_as_clauses<'a>(
        &'a self,
        number: u32,
        pool: &'a mut Pool,
    ) -> impl Iterator<Item = Arc<Clause>> + 'a {
        let table = &self.tables[number as usize];
        (0..table.len()).map(move |row| {
            let place = [Cell::count(number as usize), Cell::count(row)];
            let body = match table.probability(row) {
                Some(_) => pool.compound(names::FACT, &place),
                None => Cell::TRUE,
            };
            Arc::new(Clause::new(table.row(row).collect::<Vec<_>>(), body, NO_SITE))
        })
    }

    pub(crate) fn clauses(&self, id: u32, pool: &mut Pool) -> Vec<Arc<Clause>> {
        let mut clauses = Vec::new();
        for part in &self.predicates[id as usize].parts {
            match part {
                Part::Rule(clause) => clauses.push(Arc::clone(clause)),
                Part::Facts(table) => clauses.extend(self.facts_as_clauses(*table, pool)),
            }
        }
        clauses
    }

    /// The rules of the predicates that are not the library's.
    pub(crate) fn user_rules(&self) -> impl Iterator<Item = &Clause> {
        let own = self.predicates.iter().filter(|predicate| !predicate.in_library);
        own.flat_map(|predicate| &predicate.parts).filter_map(Part::as_rule)
    }

    /// The table and the row of a goal `'$fact'(Table, Row)`. A program may write any terms there.
    pub(crate) fn row_of_goal(&self, table: Cell, row: Cell) -> Option<(&FactTable, usize)> {
        let index = |cell: Cell| usize::try_from(cell.as_small()?).ok();
        let (table, row) = (self.tables.get(index(table)?)?, index(row)?);
        (row < table.len()).then_some((table, row))
    }

    pub(crate) fn row_of_choice(&self, choice: u32) -> Option<(&FactTable, usize)> {
        let number = self.first_choices.partition_point(|&first| first <= choice).checked_sub(1)?;
        Some((self.tables.get(number)?, (choice - self.first_choices[number]) as usize))
    }

    /// Brings the code and the numbering of choices up to date.
    pub(crate) fn link(&mut self, pool: &mut Pool) {
        for id in std::mem::take(&mut self.stale) {
            self.predicates[id as usize].is_stale = false;
            self.entries[id as usize] = compile_predicate(self, pool, id);
        }
        let linked =
            self.predicates.partition_point(|predicate| predicate.dynamic_entry != UNLINKED);
        for (predicate, id) in self.predicates[linked..].iter_mut().zip(linked as u32..) {
            predicate.dynamic_entry =
                self.code.emit(Instruction::CallDynamic { functor: predicate.functor });
            self.code.emit(Instruction::CallTabled { predicate: id });
            self.code.emit(Instruction::CallWalk { predicate: id });
        }
        let first_changed = if std::mem::take(&mut self.library_has_grown) { 0 } else { linked };
        for (id, predicate) in self.predicates.iter().enumerate().skip(first_changed) {
            if self.entries[id] == UNLINKED || !(predicate.in_library || predicate.is_defined) {
                let inherited = self
                    .find_library(predicate.functor)
                    .map(|library| self.entries[library as usize]);
                self.entries[id] =
                    inherited.filter(|&entry| entry != UNLINKED).unwrap_or(predicate.dynamic_entry);
            }
        }
        let totals = self.tables.iter().scan(0, |total, table| {
            *total += table.choice_count() as u32;
            Some(*total)
        });
        self.first_choices = std::iter::once(0).chain(totals).collect();
    }

    pub(crate) fn with_stubs(pool: &mut Pool) -> Self {
        let mut definitions = Self::default();
        stubs::install(&mut definitions, pool);
        definitions
    }
}
