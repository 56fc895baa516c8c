//! `problog mpe`: the likeliest world.

use std::process::ExitCode;

use clap::Args;
use problog::{Error, Fact, Term, answer_text};

use super::{DIGITS, Likeliest, written};
use crate::arguments::Question;
use crate::modes::{self, Common};
use crate::number::scaled_to;
use crate::warnings::Worlds;

/// Find the likeliest world given the evidence, and print its queries or else its facts
#[derive(Args)]
pub(crate) struct Arguments {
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

pub(crate) fn run(flags: &Arguments) -> Result<ExitCode, Error> {
    modes::run(&flags.common, &flags.question.files, |run| {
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

/// What holds where the term has this value.
fn literal(term: &Term, value: bool) -> Term {
    match (term.root().functor(), term.root().argument(0)) {
        _ if value => term.clone(),
        (Some(("\\+" | "not", 1)), Some(negated)) => negated.to_term(),
        _ => Term::compound("\\+", std::slice::from_ref(term)),
    }
}
