//! `problog learn`: least squares.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use problog::syntax::Reader;
use problog::{Error, ErrorKind, Program, Source, Target};

use super::{Learning, Score, Session, least_improvement};
use crate::model;
use crate::modes::{self, Common};

/// Learn the probabilities marked t(_) from example(Id, Query, P), by least squares
#[derive(Args)]
pub(crate) struct Arguments {
    /// One program with its examples; standard input if there is none, or for `-`
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Use the K most likely proofs of each query, and not all
    #[arg(short = 'k', long, value_name = "K")]
    proofs: Option<NonZeroUsize>,

    /// The most iterations [default: 1000]
    #[arg(short = 'n', long, value_name = "N")]
    max_iterations: Option<usize>,

    /// Stop once ten iterations in a row take no more than this share off the error [default: 1e-6]
    #[arg(short = 'd', long, value_name = "SHARE", value_parser = least_improvement)]
    min_improvement: Option<f64>,

    #[command(flatten)]
    learning: Learning,

    #[command(flatten)]
    common: Common,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let files = model::inputs(&arguments.files);
    modes::run(&arguments.common, files, |run| {
        let session = Session::new(run, &arguments.learning, files, Score::MeanSquaredError)?;
        let (program, mut sources) = session.load(files)?;
        let targets = run.watchdog.guard(|| Target::all_of(&program, &run.limits))?;
        if targets.iter().all(|target| target.is_test) {
            let error = Error::new(ErrorKind::InvalidValue, "there are no examples to learn from");
            return Err(error.with_help("write each as example(Id, Query, Probability)"));
        }
        sources.retain(|source| !has_only_examples(source, &program));

        let mut learner = session.learner(arguments.max_iterations, arguments.min_improvement);
        if let Some(k) = arguments.proofs {
            learner = learner.k_best(k.get());
        }
        session.learn(&program, &sources, || {
            learner.least_squares(&program, &targets).map_err(|error| {
                let may_be_too_wide =
                    matches!(error.kind(), ErrorKind::Timeout | ErrorKind::OutOfMemory);
                match arguments.proofs {
                    None if may_be_too_wide => {
                        error.with_help("try the best proofs of each query, as with `-k 5`")
                    }
                    _ => error,
                }
            })
        })
    })
}

/// Such a file is no part of the learned program.
fn has_only_examples(source: &Source, program: &Program) -> bool {
    let mut reader = Reader::new(source.text());
    while let Some(clause) = reader.next_clause(program.operators()) {
        let functor = clause.ok().and_then(|clause| clause.root().functor());
        if !matches!(functor, Some(("example" | "test_example", 3 | 4))) {
            return false;
        }
    }
    true
}
