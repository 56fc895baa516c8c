//! Seeded programs with cycles, negation, annotated disjunctions and evidence.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::counter::Cnf;
use crate::{answers, assert_close, export, round_trip};

const SEEDS: u64 = 300;
/// The atoms of a layer may depend on each other, and on the negation of lower ones. The lowest
/// layer is chosen at random.
const LAYER: usize = 4;
const ATOMS: usize = 3 * LAYER;

fn program(seed: u64) -> String {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut below = |bound: usize| random.random_range(0..bound);
    let mut text = format!("0.{}::a(0). 0.2::a(1); 0.{}::a(2); 0.5::a(3).\n", below(10), below(4));
    for head in (LAYER..ATOMS).chain(LAYER..ATOMS) {
        let first = head / LAYER * LAYER;
        let mut literal = |_| match below(5) {
            0 => format!("\\+a({})", below(first)),
            1 | 2 => format!("a({})", below(first)),
            _ => format!("a({})", first + below(LAYER)),
        };
        let body: Vec<String> = (0..2).map(&mut literal).collect();
        let body = body[below(2)..].join(", ");
        text += &match below(10) {
            0 => format!("0.6::a({head}) :- {body}.\n"),
            1 => format!("0.6::a({head}); 0.4::a({}) :- {body}.\n", first + below(LAYER)),
            _ => format!("a({head}) :- {body}.\n"),
        };
    }
    for _ in 0..below(3) {
        text += &format!("evidence(a({}), {}).\n", below(ATOMS), below(2) == 0);
    }
    for sign in ["", "", "\\+"] {
        text += &format!("query({sign}a({})).\n", LAYER + below(2 * LAYER));
    }
    text
}

#[test]
fn a_program_gives_the_same_answers() {
    for seed in 0..SEEDS {
        round_trip(&program(seed));
    }
}

fn check_count(text: &str) {
    let dimacs = export(text).to_cnf(&|| false).unwrap();
    let cnf = Cnf::parse(&dimacs);
    let (evidence, context) = (cnf.count(None), format!("{text}\n{dimacs}"));
    assert!(text.contains("evidence") || (evidence - 1.0).abs() < 1e-12, "{context}");
    let Ok(expected) = answers(text) else { return assert_eq!(evidence, 0.0, "{context}") };
    let found =
        cnf.queries.iter().map(|(name, unit)| (name.clone(), cnf.count(Some(*unit)) / evidence));
    assert_close(&expected, &found.collect(), &context);
}

#[test]
fn weighted_model_counts_are_the_probabilities() {
    for seed in 0..SEEDS {
        check_count(&program(seed));
    }
}

#[test]
fn a_ring_is_unrolled_far_enough_in_both_directions() {
    check_count(
        "0.5::start(N) :- member(N, [0, 3]). 0.8::link(N) :- between(0, 6, N).
         on(N) :- start(N).
         on(N) :- link(N), M is (N + 1) mod 7, on(M).
         on(N) :- M is (N + 6) mod 7, link(M), on(M).
         query(on(N)) :- between(0, 6, N).",
    );
}

#[test]
fn unrolling_can_be_stopped() {
    assert!(export("0.5::a. 0.5::b. p :- a. p :- p, b. query(p).").to_cnf(&|| true).is_none());
}
