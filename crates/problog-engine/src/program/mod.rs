//! The program store.

mod absorb;
mod batch;
mod chunks;
mod clause;
mod conditions;
mod definitions;
mod directives;
mod execute;
pub(crate) mod expand;
mod facts;
mod goal;
mod index;
mod inhibition;
pub(crate) mod labels;
mod lines;
mod listing;
mod load;
mod needed_walk;
mod on_demand;
mod proofreading;
mod statements;
mod tuning;

use std::sync::{Arc, LazyLock, OnceLock};

pub use batch::FactBatch;
pub(crate) use clause::Clause;
pub(crate) use definitions::{Definitions, Part, Predicate};
pub(crate) use directives::find_source;
pub(crate) use facts::FactTable;
pub use goal::Goal;
pub(crate) use index::{Link, Pattern, extend_key};
pub use lines::LineCounter;
pub use needed_walk::needed_walk;
use problog_syntax::{Operators, Span, Term, read_term};
use proofreading::Doubts;
pub use statements::Evidence;
pub(crate) use tuning::Tuning;
pub use tuning::{TunableClause, tunable_clauses, tuned};

use crate::analysis::Analysis;
use crate::builtins::Context;
use crate::compile::NO_SITE;
use crate::database::Database;
use crate::error::{Error, ErrorKind};
use crate::foreign::ForeignCall;
use crate::host::{Host, Sealed, Source};
use crate::limits::Limits;
use crate::location::Locator;
use crate::term::{Cell, Functor, Pool};

/// Compiled clauses and columns of facts.
///
/// Only loading changes a program. Any number of [`Machine`](crate::Machine)s on any threads can run it, and what a
/// query asserts or records stays in its machine. A clone shares the facts until one of the two
/// loads more.
#[derive(Clone)]
pub struct Program {
    pub(crate) pool: Pool,
    pub(crate) definitions: Arc<Definitions>,
    pub(crate) database: Database,
    pub(crate) host: Arc<dyn Host>,
    pub(crate) analysis: Arc<OnceLock<Analysis>>,
    observed: Vec<Evidence>,
    loading_threads: usize,
    doubts: Doubts,
}

static LIBRARY: LazyLock<Program> = LazyLock::new(|| {
    let mut pool = Pool::default();
    let mut definitions = Definitions::with_stubs(&mut pool);
    for clause in crate::library::core_clauses(&mut pool) {
        definitions.add_library_clause(clause, &pool);
    }
    let (definitions, host) = (Arc::new(definitions), Arc::new(Sealed));
    let (database, analysis) = (Database::default(), Arc::default());
    let mut program = Program {
        pool,
        definitions,
        database,
        host,
        analysis,
        observed: Vec::new(),
        loading_threads: 0,
        doubts: Doubts::default(),
    };
    program.link();
    program
});

impl Default for Program {
    fn default() -> Self {
        Self::new()
    }
}

impl Program {
    /// A program that holds the builtins and the libraries, and can reach nothing outside.
    pub fn new() -> Self {
        LIBRARY.clone()
    }

    /// Gives the program somewhere to write, and files to consult.
    pub fn set_host(&mut self, host: Arc<dyn Host>) {
        self.host = host;
    }

    /// The world outside the program.
    pub fn host(&self) -> &dyn Host {
        &*self.host
    }

    /// Adds the clauses of a text and runs its directives. Errors call the text `name`.
    pub fn load(&mut self, name: &str, text: &str) -> Result<(), Error> {
        self.load_source(Source::new(name, text), &Limits::default())
    }

    /// As [`Self::load`], within limits. After an error the rest of the text is read only to find
    /// [more](Error::others): its sound clauses are added, but its directives do not run.
    pub fn load_source(&mut self, source: Source, limits: &Limits) -> Result<(), Error> {
        load::load(self, source, limits)
    }

    /// Adds a library predicate that is written in Rust. `solve` gives an instance of the called goal
    /// for each solution. It should not change anything: a tabled goal may call it once for many.
    ///
    /// ```
    /// use problog_engine::Program;
    /// use problog_syntax::Term;
    ///
    /// let mut program = Program::new();
    /// program.define("answer", 1, |_| Ok(vec![Term::compound("answer", &[Term::integer(42)])]));
    /// assert_eq!(program.solve("answer(X)")?[0].to_string(), "answer(42)");
    /// # Ok::<(), problog_engine::Error>(())
    /// ```
    pub fn define(
        &mut self,
        name: &str,
        arity: u8,
        solve: impl Fn(&ForeignCall) -> Result<Vec<Term>, Error> + Send + Sync + 'static,
    ) {
        self.pool.unshare();
        let (pool, definitions) = (&mut self.pool, Arc::make_mut(&mut self.definitions));
        let functor = Functor::new(pool.atom(name), arity.into());
        let arguments: Vec<Cell> = (0..functor.arity()).map(Cell::slot).collect();
        let call =
            [Cell::count(definitions.foreign.len()), pool.compound(functor.name, &arguments)];
        let wrapper = pool.atom("$foreign");
        let body = pool.compound(wrapper, &call);
        definitions.foreign.push(Arc::new(solve));
        let id = definitions.library_predicate(functor);
        definitions.predicates[id as usize].parts.clear();
        definitions.add_rule(id, Arc::new(Clause::new(arguments, body, NO_SITE)));
        self.link();
    }

    /// Adds the Prolog text that `use_module(library(name))` loads.
    pub fn define_library(&mut self, name: &str, text: &str) {
        Arc::make_mut(&mut self.definitions).libraries.insert(name.to_owned(), text.into());
    }

    /// A copy in which the labels `?` and `t(_)` are no error. Each gets an arbitrary probability,
    /// which the caller is to replace.
    #[must_use]
    pub fn with_open_labels(&self) -> Self {
        let mut program = self.clone();
        program.database.has_open_labels = true;
        program
    }

    /// The program as a running goal sees it.
    pub(crate) fn snapshot(context: &Context) -> Self {
        let mut program = Self {
            pool: context.heap.pool.clone(),
            definitions: Arc::clone(&context.definitions),
            database: context.database.clone(),
            host: Arc::clone(&context.host),
            analysis: Arc::clone(&context.analysis),
            observed: Vec::new(),
            loading_threads: 1,
            doubts: Doubts::default(),
        };
        program.database.nesting += 1;
        program.database.has_open_labels = false;
        if !program.database.predicates.is_empty() {
            program.absorb_database();
            program.compile();
        }
        program
    }

    /// Whether a text of this name has been loaded or consulted.
    pub fn has_loaded(&self, name: &str) -> bool {
        self.database.loaded.contains(name)
    }

    /// The operators as the program has left them.
    pub fn operators(&self) -> &Operators {
        &self.database.operators
    }

    /// Reads a goal, with the variables of [`Goal::by_names`].
    pub fn goal(&self, text: &str) -> Result<Goal, Error> {
        let locate = |span: Span| Locator::new("<query>").locate(text, span);
        let term = read_term(text, self.operators()).map_err(|error| {
            Error::new(ErrorKind::Parse, error.to_string()).at(Some(&locate(error.span())))
        })?;
        let location = locate(term.root().span());
        Ok(Goal::by_names(term).located(location))
    }

    pub(crate) fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| Analysis::new(&self.definitions, &self.pool))
    }

    /// Makes the program fit to run.
    fn link(&mut self) {
        self.compile();
        self.pool.share();
    }

    fn compile(&mut self) {
        let definitions = Arc::make_mut(&mut self.definitions);
        for &functor in self.database.predicates.keys() {
            let id = definitions.user_predicate(functor);
            if !definitions.is_user_defined(functor) {
                definitions.define(id);
            }
        }
        definitions.link(&mut self.pool);
        self.analysis = Arc::default();
    }
}
