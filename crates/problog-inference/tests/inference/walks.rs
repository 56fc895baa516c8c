//! Pruning a walk by the distance to its end never changes an answer.

use problog_inference::{Method, Strategy};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::{assert_close, by_proofs, load, on_route};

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
    short(N, A, A, _) :- N >= 0.
    short(N, A, B, Seen) :- (link(C, A) ; link(A, C)), \\+ member(C, Seen), M is N - 1, short(M, C, B, [C|Seen]).
    early(A, A, _).
    early(A, B, Seen) :- length(Seen, N), N < 5, absent(C, Seen), edge(A, C), early(C, B, [C|Seen]).";

/// The later goals have links in their proof that the walk can use again for nothing.
const GOALS: [&str; 8] = [
    "path(0, 5, [0])",
    "onward(0, [0])",
    "short(3, 0, 5, [0])",
    "path(0, 5, [])",
    "early(0, 5, [0])",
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

#[test]
fn a_walk_does_not_wander_where_its_end_is_far() {
    let pairs = (0..30).flat_map(|a| (0..a).map(move |b| format!("0.9::link({a},{b}). ")));
    let program = load(&format!("{} 0.001::link(0,end). {RULES}", pairs.collect::<String>()));
    let report = by_proofs(Method::KBest(20))
        .report(&program, &[program.goal("path(1, end, [1])").unwrap()]);
    assert_eq!(report.estimates[0].proofs, Some(29));
    assert!(report.statistics.calls < 1_000_000, "{} calls", report.statistics.calls);
}
