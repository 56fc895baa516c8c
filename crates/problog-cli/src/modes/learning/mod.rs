//! What `lfi` and `learn` share: flags, loading the model with its text, and the outputs.

pub(super) mod learn;
pub(super) mod lfi;
mod report;

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use problog::{Error, Iteration, Learned, Learner, Program, Source, Template};

use self::report::{Report, Score};
use super::Run;
use crate::destination::Destination;
use crate::model;
use crate::number::shortest;
use crate::replacement::Replacement;
use crate::warnings::Worlds;

#[derive(Args)]
struct Learning {
    /// Write the learned program to this file
    #[arg(short = 'O', long, value_name = "FILE", help_heading = "Output")]
    output_model: Option<PathBuf>,

    /// Write the score of each iteration to this file
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    logger: Option<PathBuf>,

    /// Seed the start values of t(_)
    #[arg(short, long, default_value_t = 0)]
    seed: i64,

    /// A disjunction with several heads to learn always has one (the default)
    #[arg(long, overrides_with = "nonormalize")]
    normalize: bool,

    /// Learn also the probability that a disjunction has no head
    #[arg(long)]
    nonormalize: bool,
}

fn least_improvement(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&least| least >= 0.0).ok_or("expected a number of 0 or more")
}

/// A run whose files can be written.
struct Session<'a> {
    run: &'a Run<'a>,
    score: Score,
    output: Option<Replacement>,
    learner: Learner,
}

impl<'a> Session<'a> {
    fn new(
        run: &'a Run<'a>,
        flags: &Learning,
        inputs: &[PathBuf],
        score: Score,
    ) -> Result<Self, Error> {
        let inputs = run.common.setting.tables.inputs(inputs);
        let log = Destination::open(flags.logger.as_deref(), &inputs)?;
        let others: Vec<_> = run.common.output.iter().chain(&flags.logger).cloned().collect();
        let output =
            flags.output_model.as_ref().map(|path| Replacement::new(path, &inputs, &others));

        let (console, is_verbose) = (Arc::clone(&run.console), run.common.verbose > 0);
        let listener = move |Iteration { number, score: value, .. }| {
            let line = format!("iteration {number}: {} {}", score.name(), shortest(value));
            match &log {
                // A log that has no room is no reason to lose the results.
                Destination::File(file, _) => {
                    _ = (&*file).write_all(format!("{line}\n").as_bytes())
                }
                Destination::StandardOutput if is_verbose => console.note(&format!("{line}\n")),
                Destination::StandardOutput => {}
            }
            console.begin(|| line);
        };
        let learner = Learner::new(&run.solver).seed(flags.seed.cast_unsigned());
        let learner = learner.normalize(!flags.nonormalize).on_iteration(listener);
        Ok(Self { run, score, output: output.transpose()?, learner })
    }

    /// What is not given is left to the learner, whose two methods have their own defaults.
    fn learner(&self, iterations: Option<usize>, improvement: Option<f64>) -> Learner {
        let learner = iterations.into_iter().fold(self.learner.clone(), Learner::iterations);
        improvement.into_iter().fold(learner, Learner::min_improvement)
    }

    /// The tables and the files as one program, and the text of each file.
    fn load(&self, files: &[PathBuf]) -> Result<(Program, Vec<Source>), Error> {
        let Run { console, limits, watchdog, .. } = self.run;
        watchdog.guard(|| {
            let mut program = self.run.program_of_tables()?;
            let mut sources = Vec::new();
            for (position, file) in files.iter().enumerate() {
                let source = model::open(file, console)?;
                if !program.has_loaded(source.name()) {
                    program.load_source(source.clone(), limits).map_err(|error| {
                        model::proofread(
                            &mut program,
                            &files[position + 1..],
                            error,
                            console,
                            limits,
                        )
                    })?;
                    sources.push(source);
                }
            }
            self.run.warn(&program, &[], Worlds::Together);
            Ok((program, sources))
        })
    }

    /// Runs the learning, writes the `sources` with what it has learned, and prints that.
    fn learn(
        &self,
        program: &Program,
        sources: &[Source],
        work: impl FnOnce() -> Result<Learned, Error>,
    ) -> Result<(), Error> {
        let template = self.output.as_ref().map(|_| Template::new(program, sources)).transpose()?;
        let learned = self.run.infer(work)?;
        self.warn(program, &learned);
        if let Some((output, template)) = self.output.as_ref().zip(template) {
            let text = learned.text(&template)?;
            self.run.interrupt.spare(|| output.write(&text))?;
            let message = "the learned program has only the instances of this clause that the \
                           examples reach; any other is false there";
            for clause in learned.narrowed_clauses(program, &self.run.limits) {
                program.host().warn(message, Some(clause));
            }
        }
        self.run.print(&Report::new(&learned, self.score), Report::text)
    }

    fn warn(&self, program: &Program, learned: &Learned) {
        if learned.parameters.is_empty() {
            program
                .host()
                .warn("the model has nothing to learn; mark a probability as in t(_)::rain", None);
        }
        if learned.short_searches > 0 {
            let message = format!(
                "for {} of the examples, the search for further proofs gave up before it had k",
                learned.short_searches
            );
            program.host().warn(&message, None);
        }
        let mut unreached = learned.parameters.iter().filter(|parameter| !parameter.is_reached);
        if let Some(first) = unreached.next() {
            let message = match unreached.count() {
                0 => format!("no example depends on {first}, so it is not learned"),
                others => format!(
                    "no example depends on {first} and {others} more, so they are not learned"
                ),
            };
            program.host().warn(&message, first.location.as_ref());
        }
    }
}
