//! The flags that set up a solver.

use std::sync::Arc;

use clap::{Args, ValueEnum};
use problog::{Backend, Bounds, KarpLuby, Limits, Method, MonteCarlo, Solver, Strategy, Weighting};

use super::Threads;
use super::values::{backend, count, factor, probability};

#[derive(Args)]
pub(crate) struct Inference {
    /// What to compute
    #[arg(long, value_enum, default_value_t, help_heading = "Inference")]
    method: MethodName,

    /// How to run the program
    #[arg(long, value_enum, default_value_t, help_heading = "Inference")]
    strategy: StrategyName,

    /// kbest: the number of proofs
    #[arg(long, value_name = "K", default_value_t = 10, value_parser = count)]
    #[arg(help_heading = "Inference")]
    proofs: usize,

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

    /// karpluby: the error to accept, as a share of the probability
    #[arg(long, value_name = "E", default_value_t = 0.01, value_parser = factor)]
    #[arg(help_heading = "Inference")]
    relative_error: f64,

    /// montecarlo: when to weigh worlds by the likelihood of the evidence
    #[arg(long, value_enum, value_name = "WHEN", default_value_t, help_heading = "Inference")]
    weighting: When,

    /// montecarlo, karpluby: picks the sampled worlds
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Inference")]
    seed: u64,

    /// The BDD library [default: the first that this build has]
    #[arg(long, value_name = "NAME", value_parser = backend(), help_heading = "Inference")]
    backend: Option<Arc<dyn Backend>>,

    #[command(flatten)]
    threads: Threads,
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
    KarpLuby,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum When {
    #[default]
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum StrategyName {
    /// Choose from the text of the program
    #[default]
    Auto,
    /// Search for proofs depth first, as Prolog does
    Sld,
    /// Build the relevant ground program with tables
    Tabled,
}

impl Inference {
    pub(crate) fn method(&self) -> Method {
        match self.method {
            MethodName::Exact => Method::Exact,
            MethodName::Explanation => Method::Explanation,
            MethodName::KBest => Method::KBest(self.proofs),
            MethodName::Bounds => Method::Bounds(
                Bounds::new(self.delta).first_threshold(self.threshold).shrink(self.shrink),
            ),
            MethodName::MonteCarlo => {
                let weighting = match self.weighting {
                    When::Auto => Weighting::Auto,
                    When::Always => Weighting::Always,
                    When::Never => Weighting::Never,
                };
                Method::MonteCarlo(MonteCarlo::new(self.delta).seed(self.seed).weighting(weighting))
            }
            MethodName::KarpLuby => {
                Method::KarpLuby(KarpLuby::new(self.relative_error).seed(self.seed))
            }
        }
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads.count()
    }

    pub(crate) fn solver(&self, limits: Limits) -> Solver {
        let strategy = match self.strategy {
            StrategyName::Auto => Strategy::Auto,
            StrategyName::Sld => Strategy::Sld,
            StrategyName::Tabled => Strategy::Tabled,
        };
        let solver =
            Solver::new(self.method()).strategy(strategy).limits(limits).threads(self.threads());
        match &self.backend {
            Some(backend) => solver.backend(Arc::clone(backend)),
            None => solver,
        }
    }
}
