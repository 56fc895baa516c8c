//! `problog explain`: the best proofs of each answer, and the facts that it depends on.

mod json;
mod pictures;
mod text;

use std::collections::HashSet;
use std::process::ExitCode;

use clap::Args;
use clap::builder::RangedU64ValueParser;
use problog::{Error, ExplainOptions};

use super::{Common, Format, Run};
use crate::arguments::Question;
use crate::warnings::Worlds;

/// Show the likeliest proofs of each answer, and the facts that matter most
#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    question: Question,

    /// How many proofs of each answer to show
    #[arg(short = 'n', long, value_name = "N", default_value_t = 5)]
    proofs: usize,

    /// How many facts of each answer to list in the text; JSON has all
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,

    /// Give exact figures whatever they cost, never those of the best proofs
    #[arg(long, conflicts_with = "best_proofs")]
    exact: bool,

    /// Give the figures of the K best proofs, a lower bound, without trying exact inference
    #[arg(long, value_name = "K", value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    best_proofs: Option<usize>,

    /// Print the JSON of ProbLog 2's web editor, which is always exact
    #[arg(long, conflicts_with_all = ["format", "best_proofs"])]
    web: bool,

    #[command(flatten)]
    pictures: pictures::Pictures,

    #[command(flatten)]
    common: Common,
}

impl Arguments {
    fn options(&self) -> ExplainOptions {
        let options = ExplainOptions::default().proofs(self.proofs);
        match self.best_proofs {
            Some(count) => options.best_proofs(count),
            None if self.exact || self.web => options.exact(),
            None => options,
        }
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    super::run(&arguments.common, &arguments.question.files, |run| explain(arguments, run))
}

fn explain(arguments: &Arguments, run: &Run) -> Result<(), Error> {
    let frames = arguments.pictures.prepare(run, &arguments.question.files)?;
    let program = &*run.load(&arguments.question.files)?;
    let goals = run.goals(program, &arguments.question.queries, Worlds::Together)?;
    let mut explanations =
        run.infer(|| run.solver.explain(program, &goals, &arguments.options()))?;
    let mut seen = HashSet::new();
    explanations.retain(|explanation| seen.insert(explanation.query.clone()));

    frames.fill(run, program, &explanations)?;
    let document = json::Document::new(&explanations, program.operators());
    if arguments.web && arguments.common.format == Format::Text {
        return run.console.print_results(&json::web(&document));
    }
    run.print(&document, |document| text::document(document, arguments.top))
}
