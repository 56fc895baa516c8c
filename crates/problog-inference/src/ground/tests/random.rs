//! Random programs with cycles, stratified negation and annotated disjunctions.

use problog_bdd::backends;
use problog_circuit::CircuitError;
use problog_ground::{GroundProgram, Literal};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::cost::INFINITE;
use super::super::diagram::Diagram;
use super::super::landmarks::Landmarks;
use super::super::leaves::Ties;
use super::super::meter::Meter;
use super::super::monotone::Monotone;
use super::super::order::Order;
use super::super::ranking::{Ranking, Wanted};
use super::super::search::search;
use super::super::{Proof, proofs_probability};
use super::oracle::{self, Assignment};
use super::{assert_close, atoms, best, outcomes, rounds, with_backend};

const PROGRAMS: u64 = 600;

const FACTS: [f64; 12] = [0.0, 0.06, 0.2, 0.25, 0.3, 0.3, 0.5, 0.5, 0.8, 0.9, 0.9, 1.0];
const DISJUNCTIONS: [&[f64]; 5] =
    [&[0.5, 0.5], &[0.3, 0.2], &[0.1, 0.2, 0.7], &[0.25, 0.25, 0.3], &[0.0, 0.6]];

/// A program, and three literals of its upper strata.
pub(super) fn generate(
    seed: u64,
    facts: usize,
    disjunctions: usize,
) -> (GroundProgram, [Literal; 3]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut program = GroundProgram::new();
    let mut lower = Vec::new();
    for _ in 0..facts {
        lower.extend(outcomes(&mut program, &[FACTS[rng.random_range(0..FACTS.len())]]));
    }
    for _ in 0..disjunctions {
        lower.extend(outcomes(&mut program, DISJUNCTIONS[rng.random_range(0..DISJUNCTIONS.len())]));
    }
    let negation = [0.0, 0.15, 0.4][rng.random_range(0..3)];
    let signed = |rng: &mut Xoshiro256PlusPlus, from: &[Literal]| {
        let literal = from[rng.random_range(0..from.len())];
        if rng.random_bool(negation) { !literal } else { literal }
    };
    for _ in 0..rng.random_range(1..=3) {
        let stratum = atoms(&mut program, rng.random_range(2..=4));
        for _ in 0..3 * stratum.len() {
            let length = if rng.random_bool(0.01) { 0 } else { rng.random_range(1..=3) };
            let body = (0..length).map(|_| match rng.random_bool(0.3) {
                true => stratum[rng.random_range(0..stratum.len())].into(),
                false => signed(&mut rng, &lower),
            });
            let body: Vec<Literal> = body.collect();
            program.add_rule(stratum[rng.random_range(0..stratum.len())], &body);
        }
        lower.extend(stratum.into_iter().map(Literal::from));
    }
    let top = [(); 3].map(|()| signed(&mut rng, &lower[lower.len() - 3..]));
    (program, top)
}

fn small(seed: u64) -> (GroundProgram, [Literal; 3]) {
    let (facts, disjunctions) = [(5, 0), (3, 1), (1, 2)][seed as usize % 3];
    generate(seed, facts, disjunctions)
}

fn set(proof: &Proof) -> Assignment {
    proof.literals.iter().copied().collect()
}

fn probability_of_any(program: &GroundProgram, proofs: &[(Assignment, f64)]) -> f64 {
    oracle::probability(program, |world| proofs.iter().any(|(proof, _)| proof.is_subset(world)))
}

#[test]
fn best_proofs_are_those_of_brute_force() {
    for seed in 0..PROGRAMS {
        let (program, [query, ..]) = small(seed);
        let all = oracle::proofs(&program, query);
        for k in [1, 2, 3, usize::MAX] {
            let last = all.get(k - 1).map_or(0.0, |(_, probability)| probability * (1.0 - 1e-12));
            let expected = &all[..all.partition_point(|&(_, probability)| probability >= last)];
            let found = best(&program, query, k, true);
            assert_eq!(found.len(), expected.len(), "seed {seed}");
            for (proof, (_, probability)) in found.iter().zip(expected) {
                assert_close(proof.probability, *probability);
                assert_eq!(proof.literals.len(), set(proof).len(), "seed {seed}");
            }
            for (proof, _) in expected {
                assert!(found.iter().any(|other| set(other) == *proof), "seed {seed}");
            }
            for backend in backends() {
                let any =
                    with_backend(backend.as_ref(), |r| proofs_probability(&program, &found, r));
                assert_close(any.unwrap(), probability_of_any(&program, expected));
            }

            let without_ties = best(&program, query, k, false);
            assert_eq!(without_ties.len(), k.min(all.len()), "seed {seed}");
            assert!(without_ties.iter().all(|proof| found.contains(proof)), "seed {seed}");
            if k == 1 {
                let shortest = expected.iter().map(|(proof, _)| proof.len()).min();
                assert_eq!(without_ties.first().map(|p| p.literals.len()), shortest, "seed {seed}");
            }
        }
    }
}

/// Small programs never get as far as the search, so it is run here by itself.
#[test]
fn the_search_agrees_with_the_diagrams() {
    for seed in 0..5 * PROGRAMS {
        let (program, [query, ..]) = generate(seed, 8, seed as usize % 4);
        let monotone = Monotone::new(&program, &[&[query]], Ties::Stay);
        if monotone.has_coinduction() {
            continue;
        }
        let landmarks = Landmarks::new(&monotone);
        for count in [1, 3, usize::MAX] {
            let [searched, eager, depth_first] =
                [None, Some(Order::Eager), Some(Order::DepthFirst)].map(|order| {
                    let wanted = Wanted { count, with_ties: true, highest_cost: INFINITE };
                    let (mut ranking, mut meter) =
                        (Ranking::new(wanted), Meter::unlimited(&|| false));
                    match order {
                        None => search(&monotone, &landmarks, &mut ranking, &mut meter),
                        Some(order) => Diagram::new(&monotone, order, &mut meter)
                            .and_then(|all| all.rank(&monotone.leaves, &mut ranking, &mut meter)),
                    }
                    .unwrap();
                    let mut proofs = ranking.finish();
                    proofs.iter_mut().for_each(|proof| proof.sort_unstable());
                    proofs.sort();
                    proofs
                });
            assert_eq!(searched, eager, "seed {seed}");
            assert_eq!(searched, depth_first, "seed {seed}");
        }
    }
}

#[test]
fn one_round_has_the_proofs_above_the_threshold() {
    for seed in 0..PROGRAMS {
        let (program, [query, ..]) = small(seed);
        let exact = oracle::probability(&program, |world| oracle::holds(&program, world, query));
        let mut proofs = oracle::proofs(&program, query);
        for threshold in [0.06, 0.25, 0.5, 1.0] {
            proofs.retain(|&(_, probability)| probability >= threshold - 1e-13);
            for backend in backends() {
                let (all, ended) = with_backend(backend.as_ref(), |resources| {
                    rounds(&program, &[query], &[], (1.0, threshold), resources)
                });
                let (Ok(()), &[(_, lower, upper)]) = (ended, &all[0][..]) else {
                    panic!("seed {seed}")
                };
                assert_close(lower, probability_of_any(&program, &proofs));
                assert!(upper >= exact - 1e-12, "seed {seed}");
            }
        }
    }
}

#[test]
fn bounds_close_in_on_the_conditional_probability() {
    for seed in 0..2 * PROGRAMS {
        let (program, [first, second, third]) = small(seed);
        let evidence = &[third, !second][..(seed / 3) as usize % 3];
        let all_hold = |literals: &[Literal]| {
            let holds = |world: &_| literals.iter().all(|&l| oracle::holds(&program, world, l));
            oracle::probability(&program, holds)
        };
        let queries = [first, !second];
        let settings = (
            [0.0, 0.0, 0.1, 1.0][seed as usize % 4],
            [1.0, 0.5, 0.28, 0.2, 0.0][seed as usize % 5],
        );
        for backend in backends() {
            let (all, ended) = with_backend(backend.as_ref(), |r| {
                rounds(&program, &queries, evidence, settings, r)
            });
            if all_hold(evidence) == 0.0 {
                assert!(matches!(ended, Err(CircuitError::InconsistentEvidence)), "seed {seed}");
                continue;
            }
            ended.unwrap();
            for (query, rounds) in queries.into_iter().zip(all) {
                let exact = all_hold(&[evidence, &[query]].concat()) / all_hold(evidence);
                let mut last = (0.0, 1.0);
                for &(_, lower, upper) in &rounds {
                    assert!(lower <= exact + 1e-12 && exact <= upper + 1e-12, "seed {seed}");
                    assert!(last.0 <= lower && lower <= upper && upper <= last.1, "seed {seed}");
                    last = (lower, upper);
                }
                assert!(!rounds.is_empty() && last.1 - last.0 <= settings.0, "seed {seed}");
            }
        }
    }
}
