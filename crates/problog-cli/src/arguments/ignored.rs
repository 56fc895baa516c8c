//! ProbLog 2's flags that tune or trace its insides. Scripts pass them, and they change no answer.

use clap::{ArgAction, Args};

pub(crate) const COMPILERS: [&str; 8] =
    ["sdd", "sddx", "bdd", "nnf", "ddnnf", "kbest", "fsdd", "fbdd"];

#[derive(Args)]
#[group(skip)]
pub(super) struct Marginals {
    #[arg(short, long, hide = true, value_parser = COMPILERS)]
    knowledge: Option<String>,

    #[arg(short, long, hide = true)]
    convergence: Option<f64>,

    #[arg(long, hide = true, aliases = ["compile-timeout", "profile-level"])]
    recursion_limit: Option<f64>,

    #[arg(short, long, hide = true, action = ArgAction::Count, short_alias = 'T')]
    #[arg(aliases = ["full-trace", "trace", "profile", "logspace", "nologspace"])]
    #[arg(aliases = ["propagate-evidence", "dont-propagate-evidence", "propagate-weights"])]
    debug: u8,
}

#[derive(Args)]
#[group(skip)]
pub(super) struct Ground {
    #[arg(short, long, hide = true, action = ArgAction::Count)]
    #[arg(aliases = ["keep-duplicates", "any-order", "hide-builtins", "compact"])]
    #[arg(aliases = ["propagate-evidence", "propagate-weights", "noninterpretable"])]
    verbose: u8,
}
