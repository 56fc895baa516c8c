//! Predicates that an embedder writes in Rust. Those that need inference enter the engine this way.

use std::sync::Arc;

use problog_syntax::{Term, TermRef};

use crate::builtins::Context;
use crate::error::{Error, ErrorKind};
use crate::exception::Outcome;
use crate::host::Host;
use crate::limits::Limits;
use crate::location::Location;
use crate::program::Program;
use crate::term::Cell;

/// How many programs may be running one inside another, as through `subquery/2`.
const DEEPEST_NESTING: usize = 200;
const NESTED_STACK_BYTES: usize = 8 << 20;

pub(crate) type Foreign = Arc<dyn Fn(&ForeignCall) -> Result<Vec<Term>, Error> + Send + Sync>;

/// One call of a predicate given to [`Program::define`].
pub struct ForeignCall<'a> {
    goal: Term,
    context: &'a Context,
}

impl ForeignCall<'_> {
    /// The goal as it was called.
    pub fn goal(&self) -> TermRef<'_> {
        self.goal.root()
    }

    /// The program as the calling goal sees it, with all that it has asserted and recorded.
    pub fn program(&self) -> Program {
        Program::snapshot(self.context)
    }

    /// The limits of the calling goal.
    pub fn limits(&self) -> &Limits {
        self.context.heap.watch.limits()
    }

    /// The world outside the program.
    pub fn host(&self) -> &dyn Host {
        &*self.context.host
    }

    /// Where the call was written.
    pub fn location(&self) -> Option<&Location> {
        self.context.location()
    }
}

/// `'$call_foreign'(Number, Goal, Solutions)`.
pub(crate) fn call_foreign(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let number = arguments[0].as_small().and_then(|number| usize::try_from(number).ok());
    let Some(foreign) = number.and_then(|number| context.definitions.foreign.get(number)).cloned()
    else {
        return Ok(false);
    };
    let goal = context.heap.export(arguments[1])?;
    let depth = context.database.nesting;
    if depth > 0 {
        context.heap.watch.check_growth(0, NESTED_STACK_BYTES)?;
    }
    let borrowed = &mut *context;
    let run = move || foreign(&ForeignCall { goal, context: borrowed });
    let solutions = if depth == 0 { run() } else { on_new_stack(depth, run) }?;
    let heap = &mut context.heap;
    let solutions: Vec<Cell> =
        solutions.iter().map(|solution| heap.import(solution.root())).collect();
    let list = heap.list(&solutions);
    heap.unify(arguments[2], list)
}

/// Nested programs are the one place where the native stack follows the user's recursion.
fn on_new_stack<T: Send>(
    depth: usize,
    run: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let too_deep = || {
        Error::new(ErrorKind::OutOfMemory, format!("queries are nested {depth} deep"))
            .with_help("look for a subquery that depends on itself")
    };
    if depth >= DEEPEST_NESTING {
        return Err(too_deep());
    }
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(NESTED_STACK_BYTES).spawn_scoped(scope, run);
        thread
            .map_err(|_| too_deep())?
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
