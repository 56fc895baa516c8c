//! `problog lfi`: learning from interpretations.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgAction, Parser};
use problog::{Error, ExampleFormat, Interpretations};

use super::Common;
use super::learning::{Learning, Score, Session, least_improvement};
use crate::arguments::probability;
use crate::model;

/// Learns the probabilities marked t(_) from partly observed examples, by expectation maximisation.
#[derive(Parser)]
#[command(name = "problog lfi", bin_name = "problog lfi", version)]
#[command(args_override_self = true, allow_negative_numbers = true, infer_long_args = true)]
pub(crate) struct Arguments {
    /// The program; standard input for `-`
    model: PathBuf,

    /// Files of evidence with a line of dashes between two examples, or tables with a row for each
    #[arg(required = true)]
    examples: Vec<PathBuf>,

    /// The most iterations
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10_000)]
    max_iterations: usize,

    /// Stop once the log-likelihood gains no more than this
    #[arg(short = 'd', long, value_name = "GAIN", default_value = "1e-10")]
    #[arg(value_parser = least_improvement)]
    min_improvement: f64,

    /// Let each atom that is seen to hold do so by chance too, with this probability
    #[arg(short, long, value_name = "PROBABILITY", value_parser = probability)]
    leak_probabilities: Option<f64>,

    #[command(flatten)]
    learning: Learning,

    #[command(flatten)]
    common: Common,

    // ProbLog 2's flags that tune its insides.
    #[arg(short, long, hide = true)]
    knowledge: Option<String>,

    #[arg(long, hide = true, action = ArgAction::Count)]
    #[arg(aliases = ["nologspace", "propagate-evidence", "dont-propagate-evidence"])]
    logspace: u8,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let inputs = [std::slice::from_ref(&arguments.model), &arguments.examples].concat();
    super::run(&arguments.common, &inputs, |run| {
        let session = Session::new(run, &arguments.learning, &inputs, Score::LogLikelihood)?;
        let (program, sources) = session.load(&inputs[..1])?;
        let mut examples = Interpretations::new();
        let mut read = |path: &PathBuf| {
            if model::is_standard_input(path) {
                let source = model::open(path, &run.console)?;
                return ExampleFormat::of(&source).read(
                    &mut examples,
                    source,
                    &program,
                    &run.limits,
                );
            }
            run.console.begin(|| format!("reading {}", path.display()));
            run.console.files.read_examples(&mut examples, &program, path)
        };
        run.watchdog.guard(|| arguments.examples.iter().try_for_each(&mut read))?;

        let learner = session.learner.clone().iterations(arguments.max_iterations);
        let mut learner = learner.min_improvement(arguments.min_improvement);
        if let Some(probability) = arguments.leak_probabilities {
            learner = learner.leak(probability);
        }
        session.learn(&program, &sources, || learner.lfi(&program, &examples))
    })
}
