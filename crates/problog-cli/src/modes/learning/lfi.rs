//! `problog lfi`: learning from interpretations.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgAction, Args};
use problog::{Error, ExampleFormat, Interpretations};

use super::{Learning, Score, Session, least_improvement};
use crate::arguments::probability;
use crate::model;
use crate::modes::{self, Common};

/// Learn the probabilities marked t(_) from partly observed examples, by EM
#[derive(Args)]
pub(crate) struct Arguments {
    /// The program; standard input for `-`
    model: PathBuf,

    /// Files of evidence with a line of dashes between two examples, or tables with a row for each
    #[arg(required = true)]
    examples: Vec<PathBuf>,

    /// The most iterations [default: 10000]
    #[arg(short = 'n', long, value_name = "N")]
    max_iterations: Option<usize>,

    /// Stop once the log-likelihood gains no more than this [default: 1e-10]
    #[arg(short = 'd', long, value_name = "GAIN", value_parser = least_improvement)]
    min_improvement: Option<f64>,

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
    modes::run(&arguments.common, &inputs, |run| {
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

        let mut learner = session.learner(arguments.max_iterations, arguments.min_improvement);
        if let Some(probability) = arguments.leak_probabilities {
            learner = learner.leak(probability);
        }
        session.learn(&program, &sources, || learner.lfi(&program, &examples))
    })
}
