//! Whether the time of grounding grows linearly with the ground program.

use std::time::Instant;

use anyhow::Result;
use problog::internal::Grounder;
use problog::{Limits, Solver};

const LENGTHS: [usize; 4] = [50_000, 100_000, 200_000, 500_000];

const RIGHT: &str = "reach(X,Y) :- edge(X,Y). reach(X,Y) :- edge(X,Z), reach(Z,Y).";
const LEFT: &str = "reach(X,Y) :- edge(X,Y). reach(X,Y) :- reach(X,Z), edge(Z,Y).";

/// A name, the rules, and whether the last node leads back to the first. Right recursion makes a
/// table for each node, and left recursion an answer.
const SHAPES: [(&str, &str, bool); 4] = [
    ("chain, right recursion", RIGHT, false),
    ("cycle, right recursion", RIGHT, true),
    ("chain, left recursion", LEFT, false),
    ("cycle, left recursion", LEFT, true),
];

pub(crate) fn run() -> Result<()> {
    println!(
        "{:<24}{:>9}{:>10}{:>11}{:>13}",
        "without loading", "edges", "rules", "time", "per edge"
    );
    for (name, rules, is_cycle) in SHAPES {
        for length in LENGTHS {
            let links =
                (0..length).map(|node| (node, node + 1)).chain(is_cycle.then_some((length, 0)));
            let edges: String =
                links.map(|(from, to)| format!("0.9::edge({from},{to}).\n")).collect();
            let mut program = problog::new_program(&Solver::default());
            program.load(name, &(edges + rules))?;
            let goal = program.goal(&format!("reach(0,{length})"))?;

            let started = Instant::now();
            let mut grounder = Grounder::new(&program, &Limits::default());
            grounder.ground(&goal)?;
            let seconds = started.elapsed().as_secs_f64();
            let (rules, each) =
                (grounder.program().rule_count() - 1, seconds * 1e6 / length as f64);
            println!("{name:<24}{length:>9}{rules:>10}{seconds:>9.3} s{each:>10.2} µs");
        }
    }
    Ok(())
}
