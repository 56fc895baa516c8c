//! Learning from interpretations.

use problog_engine::ErrorKind;
use problog_inference::Solver;
use problog_learning::{Interpretations, Learner};
use problog_syntax::Term;
use rand::RngExt;

use crate::worlds::{ATOMS, Model, World, dice};
use crate::{assert_close, examples, load, values, with_scores};

type Example = Vec<(usize, bool)>;

/// Parts of worlds that are drawn from the model.
fn draw(model: &Model, count: usize, seed: u64) -> (Vec<Example>, Interpretations) {
    let (worlds, mut dice) = (model.worlds(), dice(seed));
    let (mut drawn, mut examples) = (Vec::new(), Interpretations::new());
    for _ in 0..count {
        let mut left = dice.random_range(0.0..0.999_999);
        let is_reached = |world: &&World| {
            left -= world.probability;
            left < 0.0
        };
        let world = worlds.iter().find(is_reached).unwrap();
        let seen = (0..ATOMS).filter(|_| dice.random_bool(0.6));
        let seen: Example = seen.map(|atom| (atom, world.holds[atom])).collect();
        examples.push(seen.iter().map(|&(atom, holds)| (Term::atom(&format!("a{atom}")), holds)));
        drawn.push(seen);
    }
    (drawn, examples)
}

/// The log-likelihood, and the learned probabilities after a step that keeps the rests.
fn enumerate(model: &Model, examples: &[Example]) -> (f64, Vec<f64>) {
    let (worlds, mut likelihood) = (model.worlds(), 0.0);
    let mut counts: Vec<_> =
        model.0.iter().map(|clause| vec![0.0; clause.heads.len() + 1]).collect();
    for example in examples {
        let agrees =
            |world: &&World| example.iter().all(|&(atom, holds)| world.holds[atom] == holds);
        let total: f64 = worlds.iter().filter(agrees).map(|world| world.probability).sum();
        likelihood += total.ln();
        let relevant = model.relevant(example.iter().map(|&(atom, _)| atom));
        for world in worlds.iter().filter(agrees) {
            for (at, clause) in model.0.iter().enumerate() {
                if relevant[at] && clause.applies(&world.holds) {
                    counts[at][world.choices[at]] += world.probability / total;
                }
            }
        }
    }
    let mut next = Vec::new();
    for (clause, counts) in model.0.iter().zip(counts) {
        let learned = || clause.heads.iter().zip(&counts).filter(|(head, _)| head.is_learned);
        let fixed: f64 = clause.heads.iter().filter(|h| !h.is_learned).map(|h| h.probability).sum();
        let total = counts[clause.heads.len()] + learned().map(|(_, count)| count).sum::<f64>();
        next.extend(learned().map(|(head, count)| match total > 0.0 {
            true => (1.0 - fixed) * count / total,
            false => head.probability,
        }));
    }
    (likelihood, next)
}

#[test]
fn one_step_and_the_likelihood_agree_with_enumeration() {
    for seed in 0..120 {
        let model = Model::random(seed);
        // Few examples get a circuit each, and many share one.
        let (drawn, examples) = draw(&model, [3, 30][seed as usize % 2], seed);
        let learner = Learner::default().normalize(false).iterations(1);
        let (learned, scores) =
            with_scores(learner, |l| l.lfi(&load(&model.text()), &examples).unwrap());
        let (before, next) = enumerate(&model, &drawn);
        let context = format!("seed {seed}\n{}{drawn:?}", model.text());
        assert_close(&values(&learned), &next, 1e-10, &context);
        assert_close(&scores, &[before, enumerate(&model.with(&next), &drawn).0], 1e-10, &context);
    }
}

#[test]
fn the_likelihood_never_falls_and_is_that_of_the_result() {
    for seed in 200..240 {
        let (model, learner) = (Model::random(seed), Learner::default().normalize(seed % 2 == 0));
        let program = load(&model.text());
        let mut seen = Interpretations::new();
        seen.push([]);
        let start = learner.clone().iterations(0).lfi(&program, &seen).unwrap();
        let (drawn, examples) = draw(&model.with(&values(&start)), 20, seed);
        let learner = learner.iterations(60).min_improvement(0.0);
        let (learned, scores) = with_scores(learner, |l| l.lfi(&program, &examples).unwrap());
        assert!(scores.is_sorted(), "seed {seed}: {scores:?}");
        let (truth, next) = enumerate(&model.with(&values(&learned)), &drawn);
        // A step that fell would have ended it early, with more to gain.
        let gain = enumerate(&model.with(&next), &drawn).0 - truth;
        assert!(!learned.has_converged || gain < 1e-9, "seed {seed}: {gain}");
        assert_close(&[learned.score], &[truth], 1e-9, &model.text());
    }
}

#[test]
fn known_probabilities_are_recovered_on_any_number_of_threads() {
    let program = load(
        "t(_)::low(X); t(_)::mid(X); t(_)::high(X) :- day(X). day(1). day(2).
         t(_)::wet(X) :- mid(X). t(_)::wet(X) :- high(X). t(_,X)::wind(X).
         t(_)::cold(X) :- wind(X), \\+ wet(X).",
    );
    let (mut dice, mut examples) = (dice(1), Interpretations::new());
    for _ in 0..6000 {
        let mut seen = Vec::new();
        for day in 1..=2 {
            let level = [0, 0, 0, 0, 0, 1, 1, 1, 2, 2][dice.random_range(0..10)];
            let wet = dice.random_bool([0.0, 0.4, 0.9][level]);
            let wind = dice.random_bool([0.25, 0.7][day as usize - 1]);
            let cold = wind && !wet && dice.random_bool(0.6);
            let names = ["low", "mid", "high", "wet", "wind", "cold"];
            let atoms = names.map(|name| Term::compound(name, &[Term::integer(day)]));
            let world =
                atoms.into_iter().zip([level == 0, level == 1, level == 2, wet, wind, cold]);
            seen.extend(world.filter(|_| dice.random_bool(0.5)));
        }
        examples.push(seen);
    }
    let [one, three] = [1, 3].map(|threads| {
        let learner = Learner::new(&Solver::default().threads(threads)).min_improvement(1e-2);
        let mut learned = learner.lfi(&program, &examples).unwrap();
        learned.parameters[5..7].sort_by_key(|parameter| parameter.to_string());
        learned
    });
    assert_close(&values(&one), &[0.5, 0.3, 0.2, 0.4, 0.9, 0.25, 0.7, 0.6], 0.03, "");
    assert_eq!((values(&one), one.score), (values(&three), three.score));
}

#[test]
fn complete_data_takes_one_step() {
    let program =
        load("t(_)::a. t(_)::b :- a. t(_)::c; t(_)::d; 0.2::e :- \\+ a. t(0.3)::u. t(_)::v.");
    let examples = examples(&["a b", "a -b", "a -b", "-a c", "-a c", "-a c", "-a d", "-a e"]);
    let learned = Learner::default().lfi(&program, &examples).unwrap();
    assert_close(&values(&learned), &[0.375, 1.0 / 3.0, 0.6, 0.2, 0.3, 0.5], 1e-15, "");
    let reached: Vec<bool> = learned.parameters.iter().map(|p| p.is_reached).collect();
    assert_eq!((learned.iterations, reached), (2, vec![true, true, true, true, false, false]));
}

#[test]
fn the_evidence_of_the_model_is_part_of_each_example() {
    let program = load("t(_)::a. t(_)::b. c :- a ; b. evidence(c).");
    let learned = Learner::default().lfi(&program, &examples(&["-a", "a -b"])).unwrap();
    assert_close(
        &[&values(&learned)[..], &[learned.score]].concat(),
        &[0.5, 0.5, 0.0625_f64.ln()],
        1e-12,
        "",
    );
}

#[test]
fn long_examples_and_tiny_counts_keep_their_digits() {
    let program = load("t(_)::on(0). t(0.01)::on(N) :- N > 0, M is N - 1, on(M).");
    let learned = Learner::default().iterations(0).lfi(&program, &examples(&["on(400)"])).unwrap();
    assert_close(&[learned.score], &[values(&learned)[0].ln() + 400.0 * 0.01_f64.ln()], 1e-12, "");

    let program = load("t(1.0e-30)::a. 0.5::b. c :- a ; b.");
    let learned = Learner::default().iterations(1).lfi(&program, &examples(&["c"])).unwrap();
    assert_close(&[values(&learned)[0] * 1e30], &[2.0], 1e-12, "");
}

#[test]
fn bad_examples_are_named() {
    let error = |model: &str, texts: &[&str]| {
        Learner::default().lfi(&load(model), &examples(texts)).unwrap_err()
    };
    let impossible = error("t(_)::a. b :- a.", &["a", "b -a"]);
    assert_eq!(impossible.kind(), ErrorKind::InconsistentEvidence);
    assert_eq!(impossible.message(), "in example 2, a is false in no world where b is true");
    assert!(error("t(0.0)::a.", &["a"]).help().unwrap().contains("start value"));
    assert!(error("t(_)::a; t(_)::b.", &["-a -b"]).help().unwrap().contains("--nonormalize"));
    assert!(error("t(_)::a.", &["a", "a", "-c"]).message().starts_with("in example 3, "));
    assert_eq!(error("t(_)::a :- \\+ b. b :- a.", &["a"]).kind(), ErrorKind::NegativeCycle);
    assert_eq!(
        error("t(_)::a. b :- subquery(a, P), P > 0.3.", &["b"]).kind(),
        ErrorKind::Unsupported
    );
    assert_eq!(error("t(_)::a. ?::b.", &["b"]).kind(), ErrorKind::InvalidValue);
}
