//! The modes that maximise, and how they print what they find.

pub(super) mod dt;
pub(super) mod map;
pub(super) mod mpe;

use clap::ValueEnum;
use problog::bdd::Scaled;
use problog::{Program, Term, answer_text};
use serde::Serialize;

use crate::answers::right_aligned;

/// ProbLog 2 prints so many of the probability of a world.
const DIGITS: usize = 10;

#[derive(Clone, Copy, Default, ValueEnum)]
enum SearchName {
    /// The best there is
    #[default]
    #[value(alias = "exact")]
    Exhaustive,
    /// One that no change of one decision improves
    Local,
}

#[derive(Serialize)]
struct Valued {
    atom: String,
    value: bool,
}

#[derive(Serialize)]
struct Likeliest {
    queries: Vec<Valued>,
    #[serde(skip_serializing_if = "Option::is_none")]
    facts: Option<Vec<Valued>>,
    probability: f64,
    log_probability: f64,
}

impl Likeliest {
    fn new(queries: Vec<Valued>, facts: Option<Vec<Valued>>, probability: Scaled) -> Self {
        Self {
            queries,
            facts,
            probability: probability.to_f64(),
            log_probability: probability.ln(),
        }
    }
}

fn written(program: &Program, terms: impl IntoIterator<Item = (Term, bool)>) -> Vec<Valued> {
    let write = |(term, value)| Valued { atom: answer_text(&term, program.operators()), value };
    terms.into_iter().map(write).collect()
}

fn sorted(mut atoms: Vec<Valued>) -> Vec<Valued> {
    atoms.sort_by(|left, right| left.atom.cmp(&right.atom));
    atoms
}

fn table(atoms: &[Valued], score: &str) -> String {
    let rows = atoms.iter().map(|row| (row.atom.as_str(), format!("\t{} \n", u8::from(row.value))));
    format!("{}SCORE: {score}\n", right_aligned(rows.collect()))
}
