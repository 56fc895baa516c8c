//! Every number of the paper's running example.

use std::sync::{Arc, Mutex};

use problog_engine::{AssumeAll, Limits, Machine};
use problog_inference::{Bounds, Method, MonteCarlo, Progress, Solver};
use problog_trie::ProofTrie;

use crate::{assert_close, assert_sampled, by_proofs, load, on_each_backend, sampling, solve};

const GRAPH: &str = "
    0.8::edge(a,c). 0.7::edge(a,b). 0.6::edge(b,c).
    0.9::edge(c,d). 0.8::edge(c,e). 0.5::edge(e,d).
    path(X,Y) :- edge(X,Y).
    path(X,Y) :- edge(X,Z), path(Z,Y).";

#[test]
fn success_probability() {
    for (goal, probability, proofs) in [("path(c,d)", 0.94, 2), ("path(a,d)", 0.83096, 4)] {
        for estimate in on_each_backend(Method::Exact, GRAPH, goal) {
            assert_close(estimate.probability, probability);
        }
        assert_eq!(solve(&by_proofs(Method::Exact), GRAPH, goal).unwrap()[0].proofs, Some(proofs));
    }
}

#[test]
fn explanation_probability() {
    let cases = [("path(c,d)", 0.9, "edge(c,d)"), ("path(a,d)", 0.72, "edge(a,c) edge(c,d)")];
    for (goal, probability, proof) in cases {
        for estimate in on_each_backend(Method::Explanation, GRAPH, goal) {
            assert_close(estimate.probability, probability);
            let facts: Vec<_> =
                estimate.explanation.unwrap().iter().map(ToString::to_string).collect();
            assert_eq!(facts.join(" "), proof);
        }
    }
}

#[test]
fn k_probability() {
    for (k, probability) in [(1, 0.72), (2, 0.7956), (3, 0.8276), (4, 0.83096), (5, 0.83096)] {
        for estimate in on_each_backend(Method::KBest(k), GRAPH, "path(a,d)") {
            assert_close(estimate.probability, probability);
            assert_eq!(estimate.proofs, Some(k.min(4)));
        }
    }
}

#[test]
fn bounds_at_a_threshold() {
    let method = Method::Bounds(Bounds::new(0.1).first_threshold(0.9));
    for estimate in on_each_backend(method, GRAPH, "path(c,d)") {
        assert_close(estimate.lower, 0.9);
        assert_close(estimate.upper, 0.98);
    }
}

#[test]
fn bounds_report_each_round() {
    let rounds = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&rounds);
    let method = Method::Bounds(Bounds::new(0.0).first_threshold(0.9).shrink(0.6));
    let solver = by_proofs(method).on_progress(move |progress| {
        if let Progress::Round(round) = progress {
            let line = format!(
                "{} {:.3} [{:.2}, {:.2}]",
                round.number, round.threshold, round.lower, round.upper
            );
            heard.lock().unwrap().push(line);
        }
    });
    solve(&solver, GRAPH, "path(c,d)").unwrap();
    let expected = ["1 0.900 [0.90, 0.98]", "2 0.540 [0.90, 0.94]", "3 0.324 [0.94, 0.94]"];
    assert_eq!(*rounds.lock().unwrap(), expected);
}

#[test]
fn the_script_for_the_trie_has_six_steps() {
    let program = load(GRAPH);
    let mut machine = Machine::new(&program, AssumeAll, &Limits::default());
    machine.start(&program.goal("path(a,d)").unwrap());
    let mut proofs = ProofTrie::new();
    while machine.next_answer().unwrap().is_some() {
        proofs.insert(machine.proof());
    }
    let name = |fact| {
        machine.choice_term(fact).unwrap().root().arguments().map(|node| node.to_string()).collect()
    };
    let names: Vec<String> = (0..6).map(name).collect();
    assert_eq!(
        proofs.translate().display(|fact| &names[fact as usize]).to_string(),
        "n1 = ce ∧ ed\nn2 = cd ∨ n1\nn3 = ac ∧ n2\nn4 = bc ∧ n2\nn5 = ab ∧ n4\nn6 = n3 ∨ n5\ntop = n6\n",
    );
}

#[test]
fn monte_carlo_takes_as_many_samples_as_in_the_papers_tables() {
    let estimate = &solve(&Solver::new(sampling(0.01)), "0.11::a.", "a").unwrap()[0];
    assert_eq!(estimate.samples, Some(16_000));
    assert!(estimate.upper.unwrap() - estimate.lower.unwrap() <= 0.01);
    assert_sampled(estimate, 0.11);

    let certain = &solve(&Solver::new(sampling(0.01)), "a.", "a").unwrap()[0];
    assert_eq!((certain.samples, certain.upper), (Some(1000), Some(1.0)));
    assert_close(certain.lower, 1000.0 / 1004.0);
}

#[test]
fn a_seed_gives_one_result_on_any_number_of_threads() {
    let text =
        format!("{GRAPH} 0.5::lucky(_). q(X) :- path(a, X), atom_concat(X, s, Y), lucky(Y).");
    let run = |seed, threads| {
        let method = Method::MonteCarlo(MonteCarlo::new(0.03).seed(seed));
        solve(&Solver::new(method).threads(threads), &text, "q(X)").unwrap()
    };
    let alone = run(7, 1);
    assert_sampled(&alone[2], 0.5 * 0.83096);
    for threads in [2, 3, 8] {
        assert_eq!(run(7, threads), alone);
    }
    assert_ne!(run(8, 1), alone);
}
