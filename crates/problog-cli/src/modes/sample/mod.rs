//! `problog sample`: worlds drawn given the evidence, or how often each answer holds in them.

mod estimate;
mod json;
mod text;

use std::cell::Cell;
use std::process::ExitCode;

use clap::{ArgAction, Args};
use problog::{Error, ErrorKind, Host, Sample, Samples, Sampling};

use self::json::Json;
use self::text::Text;
use super::{Common, Format, Run};
use crate::arguments::Question;
use crate::diagnostic;
use crate::warnings::Worlds;

/// Samples are written once they make this many bytes, and whenever the next is not ready.
const BUFFER_BYTES: usize = 1 << 16;

/// Draw samples of the queries, given the evidence
#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    question: Question,

    /// The number of samples; 0 goes on until the timeout or Ctrl-C [default: 1, or 0 with --estimate]
    #[arg(short = 'N', short_alias = 'n', value_name = "COUNT", value_parser = count)]
    count: Option<u64>,

    /// Any number; the same one gives the same samples [default: another for each run]
    #[arg(short, long, value_parser = seed, allow_hyphen_values = true)]
    seed: Option<u64>,

    /// Print the share of the samples in which each answer holds, and not the samples
    #[arg(long)]
    estimate: bool,

    /// Also list the probabilistic facts and heads that each sample reached
    #[arg(long, help_heading = "Output")]
    with_facts: bool,

    /// Add the probability of the choices that each sample reached
    #[arg(long, help_heading = "Output")]
    with_probability: bool,

    /// Write evidence/1 statements, also for what is false, as `problog lfi` reads them
    #[arg(long, help_heading = "Output")]
    as_evidence: bool,

    /// Write each sample on one line
    #[arg(long, help_heading = "Output")]
    oneline: bool,

    /// Write the first argument of each answer in its place
    #[arg(long, help_heading = "Output")]
    strip_tag: bool,

    #[command(flatten)]
    common: Common,

    /// ProbLog 2's. A terminal shows progress in any case.
    #[arg(long = "progress", hide = true, action = ArgAction::Count)]
    #[arg(aliases = ["propagate-evidence", "dont-propagate-evidence", "full-trace"])]
    _ignored: u8,
}

fn count(text: &str) -> Result<u64, &'static str> {
    text.parse().or(Err("expected a whole number, or 0 for no end"))
}

/// ProbLog 2 reads a float, so `7` and `7.0` are one seed.
fn seed(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().replace('_', "");
    text.parse().or_else(|_| {
        let value: f64 = text.parse().or(Err("expected a number"))?;
        Ok(if value == value as u64 as f64 { value as u64 } else { value.to_bits() })
    })
}

impl Arguments {
    /// `None` if only a limit ends the run.
    fn count(&self) -> Option<u64> {
        self.count.or((!self.estimate).then_some(1)).filter(|&count| count > 0)
    }

    fn settings(&self) -> Sampling {
        let mut settings = Sampling::default();
        if let Some(seed) = self.seed {
            settings = settings.seed(seed);
        }
        if let Some(count) = self.count() {
            settings = settings.count(count);
        }
        if self.with_facts && !self.estimate {
            settings = settings.with_facts();
        }
        if self.with_probability && !self.estimate {
            settings = settings.with_probability();
        }
        settings
    }
}

/// The samples that a run has given, and the limit that ended it, if one did.
struct Ended {
    samples: u64,
    limit: Option<Error>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let is_cut_short = Cell::new(false);
    let status = super::run(&arguments.common, &arguments.question.files, |run| {
        let program = &*run.load(&arguments.question.files)?;
        let goals = run.goals(program, &arguments.question.queries, Worlds::Sampled)?;
        let samples = run.infer(|| run.solver.sample(program, &goals, arguments.settings()))?;
        run.console.begin(|| "sampling".to_owned());
        let operators = program.operators();
        let Ended { samples, limit } = match arguments.common.format {
            _ if arguments.estimate => estimate::print(run, samples, program),
            Format::Text => print(run, samples, Text::new(arguments, operators)),
            Format::Json => print(run, samples, Json::new(arguments, operators)),
        }?;
        run.console.status.end();
        // Without a count, time and Ctrl-C are the ways to end. No limit is named among the samples,
        // which must stay fit to read.
        let is_fault =
            |limit: &Error| arguments.count().is_some() || limit.kind() == ErrorKind::OutOfMemory;
        if let Some(limit) = limit.filter(is_fault) {
            run.console.note(&diagnostic::error(&limit, None));
            is_cut_short.set(true);
        }
        if is_cut_short.get() || arguments.common.verbose > 0 {
            run.console.note(&format!("note: samples drawn: {samples}\n"));
        }
        Ok(())
    })?;
    Ok(if is_cut_short.get() { ExitCode::FAILURE } else { status })
}

/// A way to write a stream of samples.
trait Shape {
    /// What comes between two samples, and before what the second wrote.
    fn separator(&self) -> &'static str;

    /// What comes before the first sample, and after the last.
    fn ends(&self) -> [&'static str; 2] {
        [""; 2]
    }

    fn write(&mut self, sample: &Sample, text: &mut String);
}

fn print(run: &Run, mut samples: Samples, mut shape: impl Shape) -> Result<Ended, Error> {
    let (mut buffer, mut count) = (String::new(), 0);
    let flush = |buffer: &mut String| run.console.print_results(buffer).map(|()| buffer.clear());
    let error = run.interrupt.spare(|| {
        loop {
            let is_ready = samples.size_hint().0 > 0;
            if !is_ready || buffer.len() >= BUFFER_BYTES {
                flush(&mut buffer)?;
            }
            let mut next = || samples.next();
            let sample = match if is_ready { next() } else { run.watchdog.guard_inference(next) } {
                Some(Ok(sample)) => sample,
                ended => return Ok::<_, Error>(ended.and_then(Result::err)),
            };
            buffer += if count == 0 { shape.ends()[0] } else { shape.separator() };
            if !sample.output().is_empty() {
                flush(&mut buffer)?;
                run.console.write(sample.output()).map_err(|cause| {
                    Error::new(ErrorKind::Output, format!("cannot write the output: {cause}"))
                })?;
            }
            shape.write(&sample, &mut buffer);
            count += 1;
        }
    })?;
    if count > 0 {
        buffer += shape.ends()[1];
    }
    flush(&mut buffer)?;
    match error {
        Some(error) if count == 0 || !error.kind().is_limit() => Err(error),
        limit => Ok(Ended { samples: count, limit }),
    }
}
