//! `problog mpe`, `problog map` and `problog dt`: the modes that maximise.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use problog::bdd::Scaled;
use problog::{Error, Fact, Program, Search, Term, answer_text};
use serde::Serialize;

use super::Common;
use crate::answers::right_aligned;
use crate::arguments::{COMPILERS, Question};
use crate::number::{scaled_to, shortest};
use crate::warnings::Worlds;

/// ProbLog 2 prints so many of the probability of a world.
const DIGITS: usize = 10;

/// Find the likeliest world given the evidence, and print its queries or else its facts
#[derive(Args)]
pub(crate) struct Mpe {
    #[command(flatten)]
    question: Question,

    /// Print the facts after the queries
    #[arg(long)]
    with_facts: bool,

    #[command(flatten)]
    common: Common,

    #[arg(long, hide = true, value_parser = ["maxsatz", "scip", "sat4j"])]
    solver: Option<String>,

    #[arg(long, hide = true, aliases = ["use-maxsat", "use-semiring"])]
    full: bool,
}

/// Find the values of the queries that are likeliest together, given the evidence
#[derive(Args)]
pub(crate) struct Map {
    #[command(flatten)]
    question: Question,

    #[command(flatten)]
    common: Common,

    #[arg(short, long, hide = true, value_enum)]
    search: Option<SearchName>,

    #[arg(short, long, hide = true, value_parser = COMPILERS)]
    knowledge: Option<String>,
}

/// Find the decisions, written ?::d, of the greatest expected utility/2
#[derive(Args)]
pub(crate) struct Dt {
    /// One program; standard input if there is none, or for `-`
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// How to look for the strategy
    #[arg(short, long, value_enum, default_value_t)]
    search: SearchName,

    #[command(flatten)]
    common: Common,

    #[arg(short, long, hide = true, value_parser = COMPILERS)]
    knowledge: Option<String>,
}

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

#[derive(Serialize)]
struct Strategy {
    decisions: Vec<Valued>,
    utility: f64,
    optimal: bool,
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

/// What holds where the term has this value.
fn literal(term: &Term, value: bool) -> Term {
    match (term.root().functor(), term.root().argument(0)) {
        _ if value => term.clone(),
        (Some(("\\+" | "not", 1)), Some(negated)) => negated.to_term(),
        _ => Term::compound("\\+", std::slice::from_ref(term)),
    }
}

pub(crate) fn mpe(flags: &Mpe) -> Result<ExitCode, Error> {
    super::run(&flags.common, &flags.question.files, |run| {
        let program = run.load(&flags.question.files)?;
        let goals = run.goals(program, &flags.question.queries, Worlds::Together)?;
        let world = run.infer(|| run.solver.mpe(program, &goals))?;
        let named = |(fact, value): &(Fact, bool)| (fact.choice_term(), *value);
        let facts: Vec<_> = world.facts.iter().map(named).collect();
        let results = Likeliest::new(
            written(program, world.queries.iter().cloned()),
            Some(written(program, facts.iter().cloned())),
            world.probability,
        );
        run.print(&results, |_| {
            let facts = facts.iter().filter(|_| flags.with_facts || goals.is_empty());
            let line = |(term, value): &(Term, bool)| {
                answer_text(&literal(term, *value), program.operators()) + "\n"
            };
            let lines: String = world.queries.iter().chain(facts).map(line).collect();
            let probability = scaled_to(DIGITS, world.probability);
            format!("{lines}% Probability: {probability}\n")
        })
    })
}

pub(crate) fn map(flags: &Map) -> Result<ExitCode, Error> {
    super::run(&flags.common, &flags.question.files, |run| {
        let program = run.load(&flags.question.files)?;
        let goals = run.goals(program, &flags.question.queries, Worlds::Together)?;
        let best = run.infer(|| run.solver.map(program, &goals))?;
        let queries = sorted(written(program, best.queries));
        let results = Likeliest::new(queries, None, best.probability);
        let score = match results.probability.is_normal() {
            true => shortest(results.probability),
            false => scaled_to(DIGITS, best.probability),
        };
        run.print(&results, |results| table(&results.queries, &score))
    })
}

pub(crate) fn dt(flags: &Dt) -> Result<ExitCode, Error> {
    super::run(&flags.common, &flags.files, |run| {
        let program = run.load(&flags.files)?;
        run.warn(program, &[], Worlds::Together);
        let search = match flags.search {
            SearchName::Exhaustive => Search::Exact,
            SearchName::Local => Search::Local,
        };
        let best = run.infer(|| run.solver.decide(program, search)).map_err(|error| {
            let may_help = error.kind().is_limit() && error.help().is_none();
            match search {
                Search::Exact if may_help => error.with_help("try `--search local`"),
                _ => error,
            }
        })?;
        if best.decisions.is_empty() {
            run.console.note("note: no utility/2 depends on a decision, written ?::d\n");
        } else if !best.is_optimal && flags.common.verbose > 0 {
            run.console.note("note: no single change is better, but another strategy may be\n");
        }
        let decisions = best.decisions.into_iter().map(|(fact, value)| (fact.term, value));
        let decisions = sorted(written(program, decisions));
        let results = Strategy { decisions, utility: best.utility, optimal: best.is_optimal };
        run.print(&results, |results| table(&results.decisions, &shortest(results.utility)))
    })
}
