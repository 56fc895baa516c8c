//! Every method against the enumerator, on seeded random programs.

use problog_inference::{Bounds, Method};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::enumerator::{World, Worlds};
use crate::{assert_close, assert_sampled, on_each_backend, sampling};

/// Few values, so that ties are common.
const LABELS: [f64; 9] = [0.1, 0.2, 0.3, 0.5, 0.5, 0.6, 0.9, 1.0, 0.0];

/// A program for the query `q`, and the same as a function of the world.
struct Case {
    text: String,
    probabilities: Vec<f64>,
    holds: Box<dyn Fn(World) -> bool>,
}

fn labels(random: &mut Xoshiro256PlusPlus) -> Vec<f64> {
    (0..random.random_range(1..=10)).map(|_| LABELS[random.random_range(0..LABELS.len())]).collect()
}

/// The paper's paths with a visited list, in an undirected graph with parallel edges and loops.
fn network(random: &mut Xoshiro256PlusPlus) -> Case {
    let probabilities = labels(random);
    let links: Vec<(u32, u32)> = probabilities
        .iter()
        .map(|_| (random.random_range(0..5), random.random_range(0..5)))
        .collect();
    let facts =
        probabilities.iter().zip(&links).map(|(p, (a, b))| format!("{p}::link({a},{b}).\n"));
    let text = facts.collect::<String>()
        + "q :- walk(0, [0]).
           walk(4, _).
           walk(A, Seen) :- A \\== 4, (link(A, B) ; link(B, A)), \\+ member(B, Seen), walk(B, [B|Seen]).";
    let holds = move |world: World| {
        let mut reached = 1_u32;
        for _ in 0..5 {
            for (_, (a, b)) in links.iter().enumerate().filter(|(fact, _)| world >> fact & 1 == 1) {
                let ends = 1 << a | 1 << b;
                reached |= if reached & ends != 0 { ends } else { 0 };
            }
        }
        reached >> 4 == 1
    };
    Case { text, probabilities, holds: Box::new(holds) }
}

/// Layers of rules that reuse facts, so that proofs repeat, overlap and contain each other.
fn rules(random: &mut Xoshiro256PlusPlus) -> Case {
    let probabilities = labels(random);
    let facts = probabilities.len();
    // Every other fact is a grounding of a non-ground one.
    let atom =
        |index: usize| if index < facts { format!("f{index}(1)") } else { format!("d{index}") };
    let fact = |(index, p): (usize, &f64)| format!("{p}::f{index}({}).\n", ["1", "_"][index % 2]);
    let mut text: String = probabilities.iter().enumerate().map(fact).collect();
    let mut rules: Vec<(usize, Vec<usize>)> = Vec::new();
    let top = facts + 3;
    for head in facts..=top {
        for _ in 0..random.random_range(1..=3) {
            let body: Vec<usize> =
                (0..random.random_range(1..=3)).map(|_| random.random_range(0..head)).collect();
            let goals: Vec<String> = body.iter().copied().map(atom).collect();
            text += &format!("{} :- {}.\n", atom(head), goals.join(", "));
            rules.push((head, body));
        }
    }
    text += &format!("q :- {}.", atom(top));
    let holds = move |world: World| {
        let derive = |model: World, (head, body): &(usize, Vec<usize>)| {
            model | World::from(body.iter().all(|goal| model >> goal & 1 == 1)) << head
        };
        rules.iter().fold(world, derive) >> top & 1 == 1
    };
    Case { text, probabilities, holds: Box::new(holds) }
}

fn check(Case { text, probabilities, holds }: Case) {
    println!("{text}");
    let worlds = Worlds { probabilities: &probabilities };
    let success = worlds.probability(&holds);
    let explanations = worlds.explanations(&holds);
    let run = |method| on_each_backend(method, &text, "q");

    for estimate in run(Method::Exact) {
        assert_close(estimate.probability, success);
    }
    for estimate in run(Method::Explanation) {
        assert_close(estimate.probability, explanations.first().map_or(0.0, |best| best.0));
        let length = estimate.explanation.map(|facts| facts.len() as u32);
        let ties = explanations.iter().filter(|(p, _)| *p >= explanations[0].0 * (1.0 - 1e-10));
        assert_eq!(length, ties.map(|(_, facts)| facts.count_ones()).min());
    }
    for k in [1, 2, 3, 5] {
        let (probability, proofs) = worlds.k_best(&explanations, k);
        for estimate in run(Method::KBest(k)) {
            assert_eq!(estimate.proofs, Some(proofs), "k = {k}");
            assert_close(estimate.probability, probability);
        }
    }
    for delta in [0.3, 0.05, 0.0] {
        for estimate in run(Method::Bounds(Bounds::new(delta))) {
            let (lower, upper) = (estimate.lower.unwrap(), estimate.upper.unwrap());
            assert!(lower - 1e-12 <= success && success <= upper + 1e-12 && upper - lower <= delta);
        }
    }
    for estimate in run(sampling(0.05)) {
        assert_sampled(&estimate, success);
    }
}

#[test]
fn networks_agree_with_their_worlds() {
    (0..200).for_each(|seed| check(network(&mut Xoshiro256PlusPlus::seed_from_u64(seed))));
}

#[test]
fn rules_agree_with_their_worlds() {
    (0..200).for_each(|seed| check(rules(&mut Xoshiro256PlusPlus::seed_from_u64(seed))));
}
