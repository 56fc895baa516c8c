//! The ground program of some goals, ready to be written out.

mod builtins;
mod names;

use std::collections::HashSet;

use problog_engine::{Error, ErrorKind, Goal, Grounder, Limits, Program};
use problog_ground::{Export, Literal};

use names::Names;

/// A recursion over a long list has each of its tails in a name, so their total is quadratic. Once the
/// names of more than `LARGE` nodes have this many together, derived atoms get no name.
const MOST_LARGE_NODES: usize = 1 << 22;
const LARGE: usize = 1 << 10;

/// The part of the ground program that the goals and the program's evidence depend on.
///
/// ```
/// let mut program = problog::Program::new();
/// program.load("coins.pl", "0.5::heads(C) :- between(1, 9, C). win :- heads(1), \\+ heads(2).")?;
///
/// let export = problog::ground(&program, &[program.goal("win")?], &Default::default())?;
/// assert_eq!(
///     export.to_prolog(),
///     "0.5::heads(1).\n0.5::heads(2).\nwin :- heads(1), \\+heads(2).\nquery(win).\n"
/// );
/// # Ok::<(), problog::Error>(())
/// ```
pub fn ground(program: &Program, goals: &[Goal], limits: &Limits) -> Result<Export, Error> {
    let mut grounder = Grounder::new(program, limits);
    let mut evidence = Vec::new();
    for observed in program.evidence(limits)? {
        let literal =
            grounder.ground(&observed.goal)?.first().map_or(Literal::FALSE, |found| found.1);
        evidence.push(if observed.holds { literal } else { !literal });
    }
    let (mut answers, mut seen) = (Vec::new(), HashSet::new());
    for goal in goals {
        let mut found = grounder.ground(goal)?;
        if found.is_empty() {
            found.push((goal.term().clone(), Literal::FALSE));
        }
        answers.extend(found.into_iter().filter(|(answer, _)| seen.insert(answer.clone())));
    }

    let names = Names::new(program, &answers)?;
    let queries = answers.iter().map(|(answer, literal)| names.query(answer, *literal)).collect();
    // Naming needs the grounder for itself.
    let ground = grounder.program().clone();
    let mut large_nodes = 0;
    // An atom whose term cannot be had is as good as one without a name.
    let mut term = |atom| {
        let is_named = large_nodes <= MOST_LARGE_NODES || ground.outcome(atom).is_some();
        if !is_named || limits.check_time().is_err() {
            return None;
        }
        let Ok(found) = grounder.atom_term(atom) else {
            large_nodes = usize::MAX;
            return None;
        };
        let term = found?;
        let nodes = term.post_order().len();
        if nodes > LARGE {
            large_nodes = large_nodes.saturating_add(nodes);
        }
        Some(term)
    };
    let export = Export::new(&ground, queries, evidence, |atom| Some(names.atom(&term(atom)?)));
    limits.check()?;
    export.map_err(|cycle| {
        Error::new(ErrorKind::NegativeCycle, cycle.describe(|atom| Some(term(atom)?.to_string())))
    })
}
