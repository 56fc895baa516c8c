//! Exact answers for a program in a file, within limits that end a runaway.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use problog::syntax::Kind;
use problog::{Error, Estimate, Files, Host, Limits, Method, Program, Solver, Source, Term};

const TIME_LIMIT: Duration = Duration::from_secs(10);
const STACK_LIMIT: usize = 256 << 20;
const MEMORY_LIMIT: usize = 2 << 30;

/// Lets a program consult files, and drops what it writes.
struct Silent(Files);

impl Host for Silent {
    fn read(&self, path: &str, from: &str) -> io::Result<Source> {
        self.0.read(path, from)
    }

    fn locate(&self, path: &str, from: &str) -> io::Result<PathBuf> {
        self.0.locate(path, from)
    }
}

/// The time limit runs from this call.
pub(crate) fn limits() -> Limits {
    Limits::default().timeout(TIME_LIMIT).max_stack(STACK_LIMIT).max_memory(MEMORY_LIMIT)
}

pub(crate) fn load(path: &Path, limits: &Limits) -> Result<Program, Error> {
    let mut program = problog::new_program(&Solver::new(Method::Exact).limits(limits.clone()));
    let host = Arc::new(Silent(Files::new(limits.clone())));
    program.set_host(host.clone());
    host.0.load(&mut program, path)?;
    Ok(program)
}

/// The program, and the answers of its `query/1` statements.
pub(crate) fn answer(path: &Path) -> Result<(Program, Vec<Estimate>), Error> {
    let limits = limits();
    let program = load(path, &limits)?;
    let goals = program.queries(&limits)?;
    let estimates = Solver::new(Method::Exact).limits(limits).solve(&program, &goals)?;
    Ok((program, estimates))
}

/// The same text for terms that differ only in spaces, quotes and the names of variables.
pub(crate) fn key(term: &Term) -> String {
    let mut variables = BTreeMap::new();
    let nodes = term.root().post_order().map(|node| match node.kind() {
        Kind::Variable(number) => {
            let next = variables.len();
            Kind::Variable(*variables.entry(number).or_insert(next))
        }
        Kind::String(text) => Kind::Atom(text),
        kind => kind,
    });
    format!("{:?}", nodes.collect::<Vec<_>>())
}
