//! `problog map`: the likeliest values of the queries.

use std::process::ExitCode;

use clap::Args;
use problog::Error;

use super::{DIGITS, Likeliest, SearchName, sorted, table, written};
use crate::arguments::{COMPILERS, Question};
use crate::modes::{self, Common};
use crate::number::{scaled_to, shortest};
use crate::warnings::Worlds;

/// Find the values of the queries that are likeliest together, given the evidence
#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    question: Question,

    #[command(flatten)]
    common: Common,

    #[arg(short, long, hide = true, value_enum)]
    search: Option<SearchName>,

    #[arg(short, long, hide = true, value_parser = COMPILERS)]
    knowledge: Option<String>,
}

pub(crate) fn run(flags: &Arguments) -> Result<ExitCode, Error> {
    modes::run(&flags.common, &flags.question.files, |run| {
        let program = run.load(&flags.question.files)?;
        let goals = run.goals(program, &flags.question.queries, Worlds::Together)?;
        let best = run.infer(|| run.solver.map(program, &goals))?;
        let queries = sorted(written(program, best.queries));
        let results = Likeliest::new(queries, None, best.probability);
        let score = match results.probability.is_normal() {
            true => shortest(results.probability),
            false => scaled_to(DIGITS, best.probability),
        };
        run.print(&results, |results| table(&results.queries, &score))
    })
}
