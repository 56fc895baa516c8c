//! The flags, and the library settings that they stand for.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::{CommandFactory, Parser, ValueEnum};
use problog::{Backend, Bounds, Limits, Method, MonteCarlo, Solver};

use crate::memory;

/// The backends that a Cargo feature of the same name adds.
const OPTIONAL_BACKENDS: [&str; 2] = ["biodivine", "oxidd"];

/// Computes the probabilities of queries to a ProbLog program.
#[derive(Parser)]
#[command(name = "problog", version, args_override_self = true, allow_negative_numbers = true)]
pub(crate) struct Arguments {
    /// Separate models, or with --query one program; standard input if there is none, or for `-`
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Answer this goal, not the query/1 statements; `_` means "for some value"
    #[arg(short, long = "query", value_name = "GOAL")]
    pub queries: Vec<String>,

    /// What to compute
    #[arg(long, value_enum, default_value_t, help_heading = "Inference")]
    method: MethodName,

    /// kbest: the number of proofs
    #[arg(long, value_name = "K", default_value = "10", help_heading = "Inference")]
    proofs: NonZeroUsize,

    /// bounds, montecarlo: the widest interval to accept
    #[arg(long, value_name = "D", default_value_t = 0.01, value_parser = probability)]
    #[arg(help_heading = "Inference")]
    delta: f64,

    /// bounds: the first round stops derivations less likely than this
    #[arg(long, value_name = "P", default_value_t = 0.5, value_parser = probability)]
    #[arg(help_heading = "Inference")]
    threshold: f64,

    /// bounds: each round multiplies the threshold by this
    #[arg(long, value_name = "FACTOR", default_value_t = 0.5, value_parser = factor)]
    #[arg(help_heading = "Inference")]
    shrink: f64,

    /// montecarlo: picks the sampled worlds
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Inference")]
    seed: u64,

    /// The BDD library: biodivine (default) or oxidd
    #[arg(long, value_name = "NAME", value_parser = backend, help_heading = "Inference")]
    backend: Option<Arc<dyn Backend>>,

    /// Use at most this many threads; 0 for all cores
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Limits")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: u16,

    /// Give up after this long, loading included; 0 for never
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    timeout: Option<Duration>,

    /// Give up at this much memory, such as 512M or 2G [default: 80% of what there is]
    #[arg(long, value_name = "SIZE", value_parser = memory::parse_size, help_heading = "Limits")]
    max_memory: Option<usize>,

    /// How to print the answers
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    pub format: Format,

    /// Report times, counts and memory on standard error
    #[arg(long, help_heading = "Output")]
    pub stats: bool,
}

#[derive(Clone, Copy, Default, ValueEnum)]
#[value(rename_all = "lower")]
enum MethodName {
    #[default]
    Exact,
    Explanation,
    KBest,
    Bounds,
    MonteCarlo,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

impl Arguments {
    /// The arguments of this process. Bad ones end it with status 2.
    pub(crate) fn read() -> Self {
        let arguments = Self::parse();
        if let Err(error) = arguments.method().check() {
            Self::command().error(clap::error::ErrorKind::ValueValidation, error.message()).exit();
        }
        arguments
    }

    pub(crate) fn method(&self) -> Method {
        match self.method {
            MethodName::Exact => Method::Exact,
            MethodName::Explanation => Method::Explanation,
            MethodName::KBest => Method::KBest(self.proofs.get()),
            MethodName::Bounds => Method::Bounds(
                Bounds::new(self.delta).first_threshold(self.threshold).shrink(self.shrink),
            ),
            MethodName::MonteCarlo => {
                Method::MonteCarlo(MonteCarlo::new(self.delta).seed(self.seed))
            }
        }
    }

    pub(crate) fn timeout(&self) -> Option<Duration> {
        self.timeout.filter(|timeout| !timeout.is_zero())
    }

    /// The time limit runs from this call.
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        if let Some(timeout) = self.timeout() {
            limits = limits.timeout(timeout);
        }
        if let Some(bytes) = self.max_memory {
            limits = limits.max_memory(bytes).max_stack(bytes);
        } else if let Some(bytes) = memory::capacity() {
            limits = limits.max_memory(bytes / 5 * 4);
        }
        limits
    }

    pub(crate) fn solver(&self, limits: Limits) -> Solver {
        let solver = Solver::new(self.method()).limits(limits).threads(self.threads.into());
        match &self.backend {
            Some(backend) => solver.backend(Arc::clone(backend)),
            None => solver,
        }
    }
}

fn probability(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|value| (0.0..=1.0).contains(value));
    value.ok_or("expected a number from 0 to 1")
}

fn factor(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|&value| value > 0.0 && value < 1.0);
    value.ok_or("expected a number above 0 and below 1")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let value = text.parse().ok().and_then(|value| Duration::try_from_secs_f64(value).ok());
    value.ok_or("expected a number of seconds, such as 10 or 0.5")
}

fn backend(name: &str) -> Result<Arc<dyn Backend>, String> {
    problog::backend_named(name).ok_or_else(|| {
        if OPTIONAL_BACKENDS.contains(&name) {
            format!(
                "this build lacks that backend; get it with \
                 `cargo install --path crates/problog-cli --features {name}`"
            )
        } else {
            format!("the backends are {}", OPTIONAL_BACKENDS.join(" and "))
        }
    })
}
