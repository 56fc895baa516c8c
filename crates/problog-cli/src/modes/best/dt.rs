//! `problog dt`: the best decisions.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use problog::{Error, Search};
use serde::Serialize;

use super::{SearchName, Valued, sorted, table, written};
use crate::arguments::COMPILERS;
use crate::modes::{self, Common};
use crate::number::shortest;
use crate::warnings::Worlds;

/// Find the decisions, written ?::d, of the greatest expected utility/2
#[derive(Args)]
pub(crate) struct Arguments {
    /// One program; standard input if there is none, or for `-`
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// How to look for the strategy
    #[arg(short, long, value_enum, default_value_t)]
    search: SearchName,

    #[command(flatten)]
    common: Common,

    #[arg(short, long, hide = true, value_parser = COMPILERS)]
    knowledge: Option<String>,
}

#[derive(Serialize)]
struct Strategy {
    decisions: Vec<Valued>,
    utility: f64,
    optimal: bool,
}

pub(crate) fn run(flags: &Arguments) -> Result<ExitCode, Error> {
    modes::run(&flags.common, &flags.files, |run| {
        let program = run.load(&flags.files)?;
        run.warn(program, &[], Worlds::Together);
        let search = match flags.search {
            SearchName::Exhaustive => Search::Exact,
            SearchName::Local => Search::Local,
        };
        let best = run.infer(|| run.solver.decide(program, search)).map_err(|error| {
            let may_help = error.kind().is_limit() && error.help().is_none();
            match search {
                Search::Exact if may_help => error.with_help("try `--search local`"),
                _ => error,
            }
        })?;
        if best.decisions.is_empty() {
            run.console.note("note: no utility/2 depends on a decision, written ?::d\n");
        } else if !best.is_optimal && flags.common.verbose > 0 {
            run.console.note("note: no single change is better, but another strategy may be\n");
        }
        let decisions = best.decisions.into_iter().map(|(fact, value)| (fact.term, value));
        let decisions = sorted(written(program, decisions));
        let results = Strategy { decisions, utility: best.utility, optimal: best.is_optimal };
        run.print(&results, |results| table(&results.decisions, &shortest(results.utility)))
    })
}
