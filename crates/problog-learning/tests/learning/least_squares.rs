//! Learning from queries with target probabilities.

use problog_engine::{ErrorKind, Limits, Source};
use problog_inference::{Method, Solver};
use problog_learning::{Learner, Target, Template};
use problog_syntax::Term;
use rand::RngExt;

use crate::worlds::{ATOMS, Model, dice};
use crate::{assert_close, load, values, with_scores};

/// The probability of each pair of atoms.
fn pairs(model: &Model) -> Vec<Target> {
    let worlds = model.worlds();
    let pair = |(a, b): (usize, usize)| {
        let both = worlds.iter().filter(|world| world.holds[a] && world.holds[b]);
        let probability: f64 = both.map(|world| world.probability).sum();
        Target::new(format!("a{a}, a{b}").parse().unwrap(), probability.min(1.0))
    };
    (0..ATOMS).flat_map(|a| (a..ATOMS).map(move |b| (a, b))).map(pair).collect()
}

fn mean_squared_error(found: impl Iterator<Item = f64>, targets: &[Target]) -> f64 {
    let squares = found.zip(targets).map(|(found, target)| (found - target.probability).powi(2));
    squares.sum::<f64>() / targets.len() as f64
}

#[test]
fn the_error_never_rises_and_agrees_with_enumeration() {
    for seed in 0..20 {
        let (model, targets) = (Model::random(seed), pairs(&Model::random(seed + 100)));
        let learner = Learner::default().normalize(seed % 2 == 0).iterations(30);
        let program = load(&model.text());
        let (learned, scores) =
            with_scores(learner, |l| l.least_squares(&program, &targets).unwrap());
        assert!(scores.is_sorted_by(|a, b| a >= b) && learned.score < scores[0], "{scores:?}");
        let found = pairs(&model.with(&values(&learned))).into_iter().map(|pair| pair.probability);
        assert_close(
            &[learned.score],
            &[mean_squared_error(found, &targets)],
            1e-12,
            &model.text(),
        );
    }
}

const WALK: &str = "
    path(A,B) :- path(A,B,[A]).
    path(A,A,_).
    path(A,B,Seen) :- A \\== B, (edge(A,C) ; edge(C,A)), \\+ member(C,Seen), path(C,B,[C|Seen]).";
const CLOSURE: &str = "path(A,A). path(A,B) :- (edge(A,C) ; edge(C,A)), path(C,B).";

/// A ring with chords, as it is and with labels to learn, and the probability of each link.
fn network(rules: &str) -> (String, String, Vec<f64>) {
    let mut dice = dice(3);
    let links = (0..8).map(|a| (a, (a + 1) % 8)).chain([(0, 4), (1, 6)]);
    let links: Vec<_> = links.map(|link| (link, dice.random_range(0.2..0.8))).collect();
    let text = |label: &dyn Fn(f64) -> String| {
        let facts = links.iter().map(|((a, b), p)| format!("{}::edge({a},{b}).\n", label(*p)));
        facts.collect::<String>() + rules
    };
    (
        text(&|p| p.to_string()),
        text(&|_| "t(_)".to_owned()),
        links.iter().map(|(_, p)| *p).collect(),
    )
}

#[test]
fn known_probabilities_are_recovered_from_exact_and_best_proofs() {
    let queries = (0..8).flat_map(|a| (a + 1..8).map(move |b| format!("path({a},{b})")));
    let queries: Vec<Term> = queries.map(|query| query.parse().unwrap()).collect();
    let solve = |text: &str, method| {
        let goals: Vec<_> = queries.iter().cloned().map(problog_engine::Goal::new).collect();
        let estimates = Solver::new(method).solve(&load(text), &goals).unwrap();
        estimates.into_iter().map(|estimate| estimate.probability.unwrap())
    };
    for (rules, k) in [(WALK, None), (CLOSURE, None), (WALK, Some(3)), (CLOSURE, Some(3))] {
        let (truth, open, probabilities) = network(rules);
        let (method, learner) = match k {
            None => (Method::Exact, Learner::default()),
            Some(k) => (Method::KBest(k), Learner::default().k_best(k)),
        };
        let targets = queries.iter().zip(solve(&truth, method));
        let targets: Vec<_> = targets.map(|(query, p)| Target::new(query.clone(), p)).collect();
        let program = load(&open);
        let (learned, scores) =
            with_scores(learner, |l| l.least_squares(&program, &targets).unwrap());
        assert!(learned.has_converged && scores.is_sorted_by(|a, b| a >= b));
        assert_close(&values(&learned), &probabilities, 1e-5, &format!("{k:?} {rules}"));

        let template = Template::new(&program, &[Source::new("model.pl", open)]).unwrap();
        let error = mean_squared_error(solve(&learned.text(&template).unwrap(), method), &targets);
        assert_close(&[learned.score], &[error], 1e-18, rules);
    }
}

#[test]
fn known_probabilities_are_recovered_from_sampled_outcomes() {
    let program = load("t(_)::a; t(_)::b; t(_)::c. t(_)::d :- \\+ a.");
    let (mut dice, mut targets) = (dice(5), Vec::new());
    for _ in 0..1000 {
        for (query, probability) in [("a", 0.2), ("b", 0.5), ("d", 0.8 * 0.75)] {
            targets.push(Target::new(Term::atom(query), f64::from(dice.random_bool(probability))));
        }
    }
    let learned = Learner::default().least_squares(&program, &targets).unwrap();
    assert_close(&values(&learned), &[0.2, 0.5, 0.3, 0.75], 0.04, "");
}

#[test]
fn examples_may_be_bounds_or_tests() {
    let program = load(
        "t(0.0)::a. t(0.2)::b. t(1.0)::c.
         example(1, a, 1/4). example(2, b, 0.6, <). example(3, c, 0.3, =). test_example(4, a, 0.75).",
    );
    let targets = Target::all_of(&program, &Limits::default()).unwrap();
    let learned = Learner::default().least_squares(&program, &targets).unwrap();
    assert_close(&values(&learned), &[0.25, 0.2, 0.3], 1e-5, "");
    assert_close(&[learned.test_score.unwrap()], &[0.25], 1e-5, "");
}

#[test]
fn bad_examples_are_named() {
    for (example, kind) in [
        ("example(x, b, 0.5).", ErrorKind::UnknownClause),
        ("example(x, a, 1.5).", ErrorKind::InvalidValue),
        ("example(x, a, high).", ErrorKind::InvalidValue),
        ("example(x, a, 0.5, about).", ErrorKind::InvalidValue),
        ("test_example(x, b, 0.5).", ErrorKind::UnknownClause),
    ] {
        for learner in [Learner::default(), Learner::default().k_best(2)] {
            let program = load(&format!("t(_)::a. example(1, a, 0.5).\n{example}"));
            let targets = Target::all_of(&program, &Limits::default());
            let error = targets.and_then(|all| learner.least_squares(&program, &all)).unwrap_err();
            assert!(error.message().starts_with("in example x, "), "{error}");
            assert_eq!((error.kind(), error.location().unwrap().line()), (kind, 2));
        }
    }
}
