//! Each way through the search, forced on small graphs and compared with an enumeration of worlds.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use super::super::graph::{Gate, Id, Kind};
use super::*;

const LEAVES: usize = 11;

fn enumerate(graph: &Graph) -> Chance {
    let of_world = |world: usize| {
        let mut values: Vec<bool> = Vec::new();
        for id in graph.ids() {
            let mut operands = graph.operands(id).iter().map(|&id| values[id as usize]);
            values.push(match graph.kind(id) {
                Kind::Leaf(leaf) => world >> leaf & 1 == 1,
                Kind::Not => !operands.any(|value| value),
                Kind::Gate(Gate::Or) => operands.any(|value| value),
                Kind::Gate(Gate::And) => operands.all(|value| value),
            });
        }
        if values[graph.root() as usize] { Chance::ALWAYS } else { Chance::NEVER }
    };
    let worlds: Vec<_> = (0..1 << graph.leaves.len()).map(of_world).collect();
    let sum_out = |worlds: Vec<Chance>, leaf: &Chance| {
        worlds.chunks(2).map(|pair| leaf.choose(pair[1], pair[0])).collect()
    };
    graph.leaves.iter().fold(worlds, sum_out)[0]
}

#[track_caller]
fn assert_close(actual: Scaled, expected: Scaled) {
    let is_close = actual == expected || ((actual / expected).to_f64() - 1.0).abs() < 1e-13;
    assert!(is_close, "{actual:?} is not {expected:?}");
}

fn check(graph: &Graph) {
    let (expected, limits) = (enumerate(graph), Limits::default());
    // Only cases, cases above tables, and only tables.
    for (cheap, affordable) in [(0.0, 0.0), (20.0, 200.0), (CHEAP, CHEAP)] {
        for need in [Need::Holds, Need::Both] {
            let Some(search) = Elimination::new(graph, need, &limits).unwrap() else { return };
            let mut search = Elimination { cheap, affordable, ..search };
            let mut budgets = (0..).map(|step| step * 5000);
            let actual = budgets.find_map(|budget| search.run(budget, &limits).unwrap()).unwrap();
            assert_close(actual.holds, expected.holds);
            if need == Need::Both {
                assert_close(actual.fails, expected.fails);
            }
        }
    }
    let search = Elimination::new(graph, Need::Holds, &limits).unwrap().unwrap();
    let bound = bound::fails_at_most(&search.frames[0].cases[0].1, &limits, &mut 0).unwrap();
    let fails = if search.is_complement { expected.holds } else { expected.fails };
    assert!(bound * (1.0 + 1e-13).into() >= fails, "{bound:?} is under {fails:?}");
}

fn with_leaves(chances: &[Chance]) -> Graph {
    let mut graph = Graph::default();
    for &chance in chances {
        graph.add_leaf(chance);
    }
    graph
}

/// A literal is a leaf, and whether it is negated.
fn dnf(chances: &[Chance], terms: &[Vec<(Id, bool)>]) -> Graph {
    let mut graph = with_leaves(chances);
    let mut conjunctions = Vec::new();
    for term in terms {
        let literal = |&(leaf, not): &_| if not { graph.add(Kind::Not, [leaf]) } else { leaf };
        let literals: Vec<_> = term.iter().map(literal).collect();
        conjunctions.push(graph.add(Kind::Gate(Gate::And), literals));
    }
    graph.add(Kind::Gate(Gate::Or), conjunctions);
    graph
}

fn chances(count: usize) -> impl Strategy<Value = Vec<Chance>> {
    let tiny =
        || prop_oneof![Just(0.0), Just(1e-7), Just(1e-20), Just(1e-200)].prop_map(Chance::new);
    let mixed = prop_oneof![
        4 => (0.0..1.0).prop_map(Chance::new),
        1 => tiny(),
        1 => tiny().prop_map(Chance::complement),
    ];
    prop_oneof![
        vec((0.0..1.0).prop_map(Chance::new), count),
        vec(mixed, count),
        vec(tiny(), count),
        vec(tiny().prop_map(Chance::complement), count),
    ]
}

/// Scattered triples, which no order makes narrow.
fn triples(count: u32, probability: f64) -> Graph {
    let triple = |i: u32| [7, 13, 29].map(|k| ((i * i * k + i * (k + 4) + k) % count, false));
    let terms: Vec<_> = (0..count).map(|i| triple(i).to_vec()).collect();
    dnf(&vec![Chance::new(probability); count as usize], &terms)
}

#[test]
fn cases_lost_in_rounding_save_work_and_change_nothing() {
    let limits = Limits::default();
    let [(rounded, less), (full, more)] = [Need::Holds, Need::Both].map(|need| {
        let search = Elimination::new(&triples(61, 0.9), need, &limits).unwrap().unwrap();
        let mut search = Elimination { cheap: 100.0, affordable: 100.0, ..search };
        (search.run(u64::MAX, &limits).unwrap().unwrap(), search.work)
    });
    assert!((rounded.holds.to_f64() - full.holds.to_f64()).abs() <= 2.0 * f64::EPSILON);
    assert!(less < more, "{less} against {more}");
}

#[test]
fn limits_stop_the_search() {
    let limits = Limits::default();
    let mut search = Elimination::new(&triples(199, 0.1), Need::Both, &limits).unwrap().unwrap();
    assert!(search.run(1 << 22, &limits).unwrap().is_none());
    assert!(search.run(u64::MAX, &limits.clone().max_bytes(1000)).unwrap().is_none());
    let stopped = search.run(u64::MAX, &limits.interrupt(Arc::new(|| true)));
    assert_eq!(stopped.err(), Some(BddError::Interrupted));
}

proptest! {
    #![proptest_config(Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn graphs_agree_with_enumeration(
        chances in chances(LEAVES),
        gates in vec((0..5, vec(any::<Index>(), 2..4)), 1..20),
    ) {
        let mut graph = with_leaves(&chances);
        for (kind, operands) in gates {
            let len = graph.len();
            let operands = operands.iter().map(|index| index.index(len) as Id);
            match kind {
                0 | 1 => graph.add(Kind::Gate(Gate::And), operands),
                2 | 3 => graph.add(Kind::Gate(Gate::Or), operands),
                _ => graph.add(Kind::Not, operands.take(1)),
            };
            check(&graph);
        }
    }

    #[test]
    fn terms_and_their_negation_agree_with_enumeration(
        chances in chances(13),
        terms in vec(vec((0..13u32, prop::bool::weighted(0.1)), 1..7), 1..40),
    ) {
        let mut graph = dnf(&chances, &terms);
        check(&graph);
        graph.add(Kind::Not, [graph.root()]);
        check(&graph);
    }
}
