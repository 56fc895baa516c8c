//! Pruning a walk by the distance to its end never changes an answer.

use problog_inference::{Method, Strategy};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::{assert_close, by_proofs, load, on_route, sampling, solve};

const RULES: &str = "
    edge(A,B) :- link(A,B).
    edge(A,B) :- link(B,A).
    absent(_, []).
    absent(X, [Y|T]) :- X \\== Y, absent(X, T).
    has(X, [X|_]).
    has(X, [_|T]) :- has(X, T).
    path(A, A, _).
    path(A, B, Seen) :- A \\== B, edge(A, C), absent(C, Seen), path(C, B, [C|Seen]).
    onward(5, _).
    onward(A, Seen) :- link(A, C), \\+ has(C, Seen), onward(C, [C|Seen]).
    onward_to(A, A, _).
    onward_to(A, B, Seen) :- link(A, C), absent(C, Seen), onward_to(C, B, [C|Seen]).
    short(N, A, A, _) :- N >= 0.
    short(N, A, B, Seen) :- (link(C, A) ; link(A, C)), \\+ member(C, Seen), M is N - 1, short(M, C, B, [C|Seen]).
    allowed(0). allowed(1). allowed(3). allowed(5). allowed(8).
    picky(A, A, _).
    picky(A, B, Seen) :- edge(A, C), allowed(C), absent(C, Seen), picky(C, B, [C|Seen]).
    nosy(A, A, _).
    nosy(A, B, Seen) :- link(A, _), edge(A, C), absent(C, Seen), link(_, C), nosy(C, B, [C|Seen]).
    early(A, A, _).
    early(A, B, Seen) :- length(Seen, N), N < 5, absent(C, Seen), edge(A, C), early(C, B, [C|Seen]).";

/// The later goals have links in their proof that the walk can use again for nothing.
const GOALS: [&str; 11] = [
    "path(0, 5, [0])",
    "onward(0, [0])",
    "short(3, 0, 5, [0])",
    "path(0, 5, [])",
    "early(0, 5, [0])",
    "picky(0, 5, [0])",
    "nosy(0, 5, [0])",
    "path(0, 5, [0]), link(5, _)",
    "edge(3, _), path(0, 5, [0])",
    "path(0, 5, [0]), path(5, 1, [5])",
    "member(_To, [4, 5]), path(0, _To, [0])",
];

#[test]
fn walks_agree_with_their_ground_programs() {
    for seed in 0..40 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let link = |_| {
            let label =
                ["0.9::", "0.5::", "0.5::", "0.3::", "0.1::", ""][random.random_range(0..6)];
            format!("{label}link({},{}). ", random.random_range(0..6), random.random_range(0..6))
        };
        let text = (0..10).map(link).collect::<String>() + RULES;
        for (goal, method) in
            GOALS.iter().flat_map(|goal| [(goal, Method::Explanation), (goal, Method::KBest(3))])
        {
            let [searched, grounded] = [Strategy::Sld, Strategy::Tabled]
                .map(|route| on_route(route, method, &text, goal).remove(0));
            assert_eq!(searched.proofs, grounded.proofs, "{goal} in {text}");
            assert_close(searched.probability, grounded.probability.unwrap());
        }
    }
}

/// A few hubs share many small nodes, so that their buckets are sorted and read again and again.
fn hubs(seed: u64) -> String {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let link = |_| {
        let (hub, node) = (random.random_range(0..4), random.random_range(0..60));
        let label =
            ["0.9::", "0.6::", "0.5::", "0.31::", "0.1::", "0.0::"][random.random_range(0..6)];
        let [from, to] = if random.random() { [hub, node] } else { [node, hub] };
        format!("{label}link({from},{to}). ")
    };
    (0..110).map(link).collect()
}

#[test]
fn guided_steps_find_the_proofs_that_an_unpruned_walk_does() {
    // A second base clause keeps the walk from being recognised.
    let disguised = format!("{RULES} path(_, _, _) :- fail.");
    for seed in 0..8 {
        for method in [Method::Explanation, Method::KBest(2), Method::KBest(25)] {
            for goal in ["path(0, 5, [0])", "between(1, 12, _To), path(7, _To, [7]), _To > 6"] {
                let [guided, plain] = [RULES, &disguised].map(|rules| {
                    solve(&by_proofs(method), &(hubs(seed) + rules), goal).unwrap().remove(0)
                });
                assert_eq!(guided.proofs, plain.proofs, "{goal} with seed {seed}");
                assert_close(guided.probability, plain.probability.unwrap());
            }
        }
    }
}

#[test]
fn passing_over_recorded_nodes_changes_no_sample() {
    let rules = |test: &str| {
        format!(
            "{RULES} mark(Node) :- recordzifnot(seen, Node, _).
             go(A, A).
             go(A, B) :- edge(A, C), {test}, go(C, B)."
        )
    };
    for seed in 0..10 {
        let [screened, plain] = ["recordzifnot(seen, C, _)", "mark(C)"].map(|test| {
            let text = hubs(seed) + &rules(test);
            solve(&by_proofs(sampling(0.1)), &text, "recordz(seen, 2, _), go(7, X)").unwrap()
        });
        assert_eq!(screened, plain);
    }
}

#[test]
fn a_hub_is_not_scanned_once_for_each_way_to_it() {
    let ways =
        (1..=200).map(|way| format!("0.5::link(s,{way}). 0.{}::link({way},hub). ", 500 + way));
    let leaves = (1000..20_000).map(|leaf| format!("0.9::link(hub,{leaf}). "));
    let links: String = ways.chain(leaves).collect();
    let program = load(&format!("{links} 0.1::link(hub,end). {RULES}"));
    let report = by_proofs(Method::KBest(200))
        .report(&program, &[program.goal("onward_to(s, end, [s])").unwrap()]);
    assert_eq!(report.estimates[0].proofs, Some(200));
    assert!(report.statistics.calls < 100_000, "{} calls", report.statistics.calls);
}

#[test]
fn a_walk_does_not_wander_where_its_end_is_far() {
    let pairs = (0..30).flat_map(|a| (0..a).map(move |b| format!("0.9::link({a},{b}). ")));
    let program = load(&format!("{} 0.001::link(0,end). {RULES}", pairs.collect::<String>()));
    let report = by_proofs(Method::KBest(20))
        .report(&program, &[program.goal("path(1, end, [1])").unwrap()]);
    assert_eq!(report.estimates[0].proofs, Some(29));
    assert!(report.statistics.calls < 1_000_000, "{} calls", report.statistics.calls);
}
