//! The probability of formulas: small ones against truth tables, large ones against closed forms.

use std::sync::Arc;

use problog_bdd::{BddError, Formula, Limits, Node, Scaled, backends};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::{assert_close, every_backend, seeded};

fn on_every_backend(formula: &Formula, root: Node) -> impl Iterator<Item = Scaled> {
    let backends = every_backend().into_iter();
    backends.map(move |backend| formula.probability(root, &*backend, &Limits::default()).unwrap())
}

#[track_caller]
fn check(formula: &Formula, root: Node, expected: f64) {
    for probability in on_every_backend(formula, root) {
        assert_close(probability.to_f64(), expected);
    }
}

fn dnf(formula: &mut Formula, proofs: &[Vec<u32>], probability: impl Fn(u32) -> f64) -> Node {
    let mut conjunctions = Vec::new();
    for proof in proofs {
        let facts: Vec<_> = proof.iter().map(|&id| formula.variable(id, probability(id))).collect();
        conjunctions.push(formula.and(&facts));
    }
    formula.or(&conjunctions)
}

fn sum_over_worlds(probabilities: &[f64], holds: impl Fn(usize) -> bool) -> f64 {
    let weight = |world: usize| {
        let factor = |(bit, &p): (usize, &f64)| if world >> bit & 1 == 1 { p } else { 1.0 - p };
        probabilities.iter().enumerate().map(factor).product::<f64>()
    };
    (0..1 << probabilities.len()).filter(|&world| holds(world)).map(weight).sum()
}

#[test]
fn the_papers_path_a_d() {
    let [ab, ac, bc, cd, ce, ed] = [0, 1, 2, 3, 4, 5];
    let proofs = [vec![ac, cd], vec![ac, ce, ed], vec![ab, bc, cd], vec![ab, bc, ce, ed]];
    let mut formula = Formula::default();
    let root = dnf(&mut formula, &proofs, |id| [0.7, 0.8, 0.6, 0.9, 0.8, 0.5][id as usize]);
    check(&formula, root, 0.83096);
}

#[test]
fn an_id_names_one_variable() {
    let mut formula = Formula::default();
    let variable = formula.variable(u32::MAX, 0.25);
    assert_eq!(formula.variable(u32::MAX, 0.5), variable);
    check(&formula, variable, 0.25);
}

#[test]
fn a_tiny_complement_keeps_its_precision() {
    let mut formula = Formula::default();
    let many: Vec<_> = (0..2000).map(|id| formula.variable(id, 0.5)).collect();
    let (any, other) = (formula.or(&many), formula.variable(2000, 0.5));
    let both = formula.and(&[any, other]);
    let entangled = formula.or(&[both, any]);
    let none = formula.not(entangled);
    for probability in on_every_backend(&formula, none) {
        assert_close(probability.ln(), 2000.0 * 0.5f64.ln());
    }
}

#[test]
fn a_disjunction_of_very_many_facts() {
    let mut formula = Formula::default();
    let p = 0.5f64.powi(20);
    let facts: Vec<_> = (0..200_000).map(|id| formula.variable(id, p)).collect();
    let root = formula.or(&facts);
    check(&formula, root, -(200_000.0 * (-p).ln_1p()).exp_m1());
}

#[test]
fn chains_a_million_deep() {
    let mut formula = Formula::default();
    let (mut all, mut alternating) = (formula.constant(true), formula.constant(true));
    for id in 0..1_000_000 {
        let fact = formula.variable(id, 0.5);
        all = formula.and(&[fact, all]);
        let operands = [fact, alternating];
        alternating = if id % 2 == 0 { formula.and(&operands) } else { formula.or(&operands) };
    }
    check(&formula, alternating, 2.0 / 3.0);
    for probability in on_every_backend(&formula, all) {
        assert_close(probability.ln(), 1e6 * 0.5f64.ln());
    }
}

#[test]
fn interleaved_independent_parts_and_twins_need_few_variables() {
    // Each part is "two of three", where each of the three is a conjunction of 100 twins.
    let (parts, twins, p) = (300, 100, 1.0 - 1.0 / 32.0);
    let member = |part: u32, which: u32| (0..twins).map(move |i| (part * 3 + which) * twins + i);
    let proofs: Vec<Vec<u32>> = [(0, 1), (0, 2), (1, 2)]
        .into_iter()
        .flat_map(|(a, b)| (0..parts).map(move |i| member(i, a).chain(member(i, b)).collect()))
        .collect();
    let mut formula = Formula::default();
    let root = dnf(&mut formula, &proofs, |_| p);
    let q = f64::powi(p, twins as i32);
    let expected = 1.0 - (1.0 - q * q * (3.0 - 2.0 * q)).powi(parts as i32);
    let limits = Limits::default().max_bytes(10_000);
    for backend in every_backend() {
        assert_close(formula.probability(root, &*backend, &limits).unwrap().to_f64(), expected);
    }
}

#[test]
fn a_chain_of_pairs_given_in_a_scattered_order() {
    let (pairs, p) = (1000, 0.03);
    let proofs: Vec<_> = (0..pairs).map(|i| i * 619 % pairs).map(|i| vec![i, i + 1]).collect();
    let mut formula = Formula::default();
    let some_pair = dnf(&mut formula, &proofs, |_| p);
    let root = formula.not(some_pair);
    let step = |(ends_false, ends_true): (f64, f64), _| {
        ((ends_false + ends_true) * (1.0 - p), ends_false * p)
    };
    let (ends_false, ends_true) = (0..pairs).fold((1.0 - p, p), step);
    let limits = Limits::default().max_bytes(1 << 20);
    for backend in backends() {
        let probability = formula.probability(root, &*backend, &limits).unwrap();
        assert_close(probability.to_f64(), ends_false + ends_true);
    }
}

#[test]
fn many_crossing_proofs_need_no_diagram() {
    // Any two of the hubs, through a fact of their own.
    let (hubs, p, q) = (22, 0.25f64, 0.125f64);
    let pairs = (0..hubs).flat_map(|a| (0..a).map(move |b| (a, b)));
    let proofs: Vec<_> = pairs.map(|(a, b)| vec![a, (a + 1) * hubs + b, b]).collect();
    let mut formula = Formula::default();
    let some = dnf(&mut formula, &proofs, |id| if id < hubs { p } else { q });
    let none = formula.not(some);
    let (hubs, mut ways, mut expected) = (hubs as i32, 1.0, 0.0);
    for up in 0..=hubs {
        let weight = ways * p.powi(up) * (1.0 - p).powi(hubs - up);
        expected += weight * (1.0 - q).powi(up * (up - 1) / 2);
        ways *= f64::from(hubs - up) / f64::from(up + 1);
    }
    let limits = Limits::default().max_bytes(1 << 22);
    for backend in every_backend() {
        let run = |root| formula.probability(root, &*backend, &limits).unwrap().to_f64();
        assert_close(run(none), expected);
        assert_close(run(some), 1.0 - expected);
    }
}

#[test]
fn limits_end_the_work() {
    // Scattered triples, for which no order is good.
    let triple = |i: u32| [7, 13, 29].map(|k| (i * i * k + i * (k + 4) + k) % 199).to_vec();
    let mut formula = Formula::default();
    let root = dnf(&mut formula, &Vec::from_iter((0..199).map(triple)), |_| 0.1);
    for backend in every_backend() {
        let run = |limits| formula.probability(root, &*backend, &limits);
        assert_eq!(run(Limits::default().max_bytes(1 << 20)), Err(BddError::OutOfMemory));
        assert_eq!(run(Limits::default().interrupt(Arc::new(|| true))), Err(BddError::Interrupted));
    }
}

#[test]
fn a_number_that_is_no_probability_is_an_error() {
    for number in [-0.1, 1.1, f64::NAN] {
        let mut formula = Formula::default();
        let root = formula.variable(7, number);
        let result = formula.probability(root, &*every_backend()[0], &Limits::default());
        assert!(matches!(result, Err(BddError::InvalidProbability { variable: 7, .. })));
    }
}

fn probabilities(count: usize) -> impl Strategy<Value = Vec<f64>> {
    vec(prop_oneof![20 => 0.0..1.0, 1 => Just(0.0), 1 => Just(1.0), 2 => Just(1e-20)], count)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn graphs_agree_with_truth_tables(
        probabilities in probabilities(9),
        gates in vec((0..5, vec(any::<Index>(), 1..4)), 1..25),
    ) {
        let mut formula = Formula::default();
        let worlds = 0..1usize << probabilities.len();
        let mut known: Vec<(Node, Vec<bool>)> = Vec::new();
        for (id, &probability) in (0..).zip(&probabilities) {
            let table = worlds.clone().map(|world| world >> id & 1 == 1).collect();
            known.push((formula.variable(id * 1000, probability), table));
        }
        for (kind, operands) in gates {
            let (nodes, tables): (Vec<_>, Vec<_>) =
                operands.iter().map(|index| index.get(&known).clone()).unzip();
            let (node, value): (_, &dyn Fn(usize) -> bool) = match kind {
                0 | 1 => (formula.and(&nodes), &|world| tables.iter().all(|table| table[world])),
                2 | 3 => (formula.or(&nodes), &|world| tables.iter().any(|table| table[world])),
                _ => (formula.not(nodes[0]), &|world| !tables[0][world]),
            };
            check(&formula, node, sum_over_worlds(&probabilities, value));
            known.push((node, worlds.clone().map(value).collect()));
        }
    }

    #[test]
    fn sets_of_proofs_agree_with_truth_tables(
        probabilities in probabilities(12),
        proofs in vec(vec(0..12u32, 1..6), 0..40),
    ) {
        let mut formula = Formula::default();
        let root = dnf(&mut formula, &proofs, |id| probabilities[id as usize]);
        let holds = |world: usize| proofs.iter().any(|p| p.iter().all(|id| world >> id & 1 == 1));
        check(&formula, root, sum_over_worlds(&probabilities, holds));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_whole_diagram_names_its_variables(proofs in vec(vec((0..7u32, any::<bool>()), 0..5), 0..6)) {
        let probabilities = [0.1, 0.25, 0.3, 0.45, 0.6, 0.75, 0.95];
        let mut formula = Formula::default();
        let mut conjunctions = Vec::new();
        for proof in &proofs {
            let literal = |&(id, holds): &(u32, bool)| {
                let variable = formula.variable(id, 0.5);
                if holds { variable } else { formula.not(variable) }
            };
            let literals: Vec<_> = proof.iter().map(literal).collect();
            conjunctions.push(formula.and(&literals));
        }
        let root = formula.or(&conjunctions);
        let expected = sum_over_worlds(&probabilities, |world| {
            proofs.iter().any(|proof| proof.iter().all(|&(id, holds)| (world >> id & 1 == 1) == holds))
        });
        for backend in every_backend() {
            let (diagram, ids) = formula.diagram(root, &*backend, &Limits::default()).unwrap();
            let found = diagram.probability(|level| probabilities[ids[level as usize] as usize]);
            assert_close(found, expected);
        }
    }
}
