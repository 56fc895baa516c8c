//! Compiled models, against solving the program again with other labels and evidence.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use problog_engine::{Error, ErrorKind, Evidence, Goal, Limits, Program};
use problog_inference::{
    Batch, CompileOptions, CompiledModel, Semiring, Setting, Solver, Strategy, install_predicates,
};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::{assert_close, load};

const ALARM: &str = "0.1::burglary. 0.2::earthquake.
    0.9::alarm :- burglary.
    0.3::alarm; 0.4::blackout :- earthquake.
    0.7::calls(P) :- person(P), alarm.
    person(john). person(mary).";

fn goals(program: &Program, texts: &[&str]) -> Vec<Goal> {
    texts.iter().map(|text| program.goal(text).unwrap()).collect()
}

fn try_compile(program: &Program, asked: &[&str], seen: &[&str]) -> Result<CompiledModel, Error> {
    Solver::default().compile(program, &goals(program, asked), &goals(program, seen))
}

fn compile(text: &str, asked: &[&str], seen: &[&str]) -> CompiledModel {
    try_compile(&load(text), asked, seen).unwrap()
}

fn fact(model: &CompiledModel, text: &str) -> usize {
    model.fact(&model.term(text).unwrap()).unwrap()
}

#[track_caller]
fn assert_error<T: std::fmt::Debug>(result: Result<T, Error>, kind: ErrorKind, part: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(part), "{error}");
}

/// Each `#` is a label. Those of one line are of one clause.
const TEMPLATES: [(&str, &[&str], &[&str]); 5] = [
    (
        "#::e(1,2).\n#::e(2,3).\n#::e(3,1).\n#::e(3,4).\n#::e(2,4).\n#::e(2,4).
         r(X,Y) :- e(X,Y) ; e(Y,X). r(X,Y) :- r(X,Z), r(Z,Y). evidence(r(1,2)).",
        &["r(1,X)", "\\+ r(3,4)", "r(7,X)"],
        &["r(2,4)", "e(3,X)"],
    ),
    (
        "#::e(1,2).\n#::e(2,3).\n#::e(3,1).\n#::e(3,4).\n#::e(X,4) :- member(X, [1,2]).
         w(A,A,_). w(A,B,S) :- (e(A,C) ; e(C,A)), \\+ member(C,S), w(C,B,[C|S]).
         evidence(\\+ e(1,4)).",
        &["w(1,X,[1])", "w(2,_Y,[2])", "e(X,4)"],
        &["w(3,4,[3])", "e(2,X)"],
    ),
    (
        "#::d(X,0); #::d(X,1); #::d(X,2).\n#::\\+s(2) :- d(a,1).\n#::s(9).
         s(S) :- d(a,A), d(b,B), S is A + B.",
        &["s(X)"],
        &["d(a,X)", "s(1)"],
    ),
    (
        "#::a(1).\n#::a(2).\n#::a(3).\n#::b.
         first(X) :- a(Y), !, X = Y. all(L) :- findall(X, a(X), L). c(X) :- (b -> first(X) ; X = 0).",
        &["all(L)", "c(X)"],
        &["first(X)", "fail"],
    ),
    (
        "#::e(1,2).\n#::e(2,3).\n#::e(1,3).\n#::x; #::y.
         w(A,A,_). w(A,B,S) :- e(A,C), \\+ member(C,S), w(C,B,[C|S]).",
        &["w(1,3,[1]), x"],
        &["\\+ w(1,2,[1])"],
    ),
];

/// The template with these labels, in order.
fn labelled(template: &str, labels: &[f64]) -> String {
    labels.iter().fold(template.to_owned(), |text, p| text.replacen('#', &format!("{p:?}"), 1))
}

fn random_labels(template: &str, options: &[f64], random: &mut Xoshiro256PlusPlus) -> Vec<f64> {
    let mut labels = Vec::new();
    for line in template.lines() {
        let mut left = 1.0;
        for _ in line.matches('#') {
            let label = left * options[random.random_range(0..options.len())];
            labels.push(label);
            left -= label;
        }
    }
    labels
}

#[test]
fn a_model_answers_as_the_relabelled_program_would() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let (options, mut compared) = ([0.0, 1.0, 0.25, 0.5, 0.875, 1e-30], 0);
    for (template, asked, seen) in TEMPLATES {
        // Labels that differ tell which of them each fact has.
        let telling: Vec<f64> =
            (1..=template.matches('#').count()).map(|n| n as f64 / 64.0).collect();
        let key = compile(&labelled(template, &telling), asked, seen);
        let row = |labels: &[f64]| -> Vec<f64> {
            key.probabilities().iter().map(|p| labels[(p * 64.0) as usize - 1]).collect()
        };
        for backend in problog_bdd::backends().iter().cycle().take(12) {
            let solver = Solver::default().backend(backend.clone());
            let written = random_labels(template, &options, random);
            let program = load(&labelled(template, &written));
            let (asked, seen) = (goals(&program, asked), goals(&program, seen));
            let model = solver.compile(&program, &asked, &seen).unwrap();
            assert_eq!(model.probabilities(), row(&written));

            for round in 0..8 {
                let (mut labels, mut observations) = (written.clone(), Vec::new());
                if round > 0 {
                    labels = random_labels(template, &options, random);
                    let see = |_| random.random_bool(0.3).then(|| random.random_bool(0.5));
                    observations = model.observables().iter().map(see).collect();
                }
                let program = load(&labelled(template, &labels));
                let mut evidence = program.evidence(&Limits::default()).unwrap();
                for (atom, holds) in model.observables().iter().zip(&observations) {
                    evidence
                        .extend(holds.map(|holds| Evidence::new(Goal::new(atom.clone()), holds)));
                }
                let found = model.evaluate(Setting::new(&row(&labels)).observing(&observations));
                let expected = match solver.solve_given(&program, &asked, &evidence) {
                    Ok(expected) => expected,
                    Err(error) => {
                        assert_eq!(found.unwrap_err().kind(), error.kind());
                        continue;
                    }
                };
                if round == 0 {
                    assert!(expected.iter().map(|estimate| &estimate.query).eq(model.queries()));
                }
                for (query, actual) in model.queries().iter().zip(found.unwrap().queries) {
                    // Solving leaves out some answers that the observations rule out.
                    let listed = expected.iter().find(|estimate| estimate.query == *query);
                    let expected = listed.map_or(0.0, |estimate| estimate.probability.unwrap());
                    assert!((actual - expected).abs() <= 1e-9 * expected, "{query}: {actual}");
                    compared += usize::from(0.0 < expected && expected < 1.0);
                }
            }
        }
    }
    assert!(compared > 200, "only {compared} answers were uncertain");
}

#[test]
fn gradients_agree_with_finite_differences() {
    const STEP: f64 = 1e-6;
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(2);
    for (template, asked, seen) in TEMPLATES {
        let labels = random_labels(template, &[0.3, 0.45, 0.6], random);
        let model = compile(&labelled(template, &labels), asked, seen);
        let mut observations = vec![None; model.observables().len()];
        observations[0] = Some(false);
        let weights: Vec<f64> =
            model.queries().iter().map(|_| random.random_range(-1.0..1.0)).collect();
        let moved = |fact: usize, step: f64| {
            let mut row = model.probabilities().to_vec();
            row[fact] += step;
            let found = model.evaluate(Setting::new(&row).observing(&observations)).unwrap();
            let sum = weights.iter().zip(&found.queries).map(|(weight, p)| weight * p).sum();
            [found.queries[0], sum, found.evidence.ln()]
        };
        let setting = Setting::new(model.probabilities()).observing(&observations);
        let gradients = [
            model.gradient(0, setting),
            model.weighted_gradient(&weights, setting),
            model.log_likelihood(setting),
        ];
        for (kind, gradient) in gradients.map(Result::unwrap).iter().enumerate() {
            assert!((gradient.value - moved(0, 0.0)[kind]).abs() < 1e-12);
            assert_eq!(gradient.facts.len(), model.facts().len());
            for (fact, derivative) in gradient.facts.iter().enumerate() {
                let slope = (moved(fact, STEP)[kind] - moved(fact, -STEP)[kind]) / (2.0 * STEP);
                assert!((derivative - slope).abs() < 1e-7, "{derivative} is not {slope}");
            }
        }
    }
}

#[test]
fn facts_with_one_term_are_told_apart_on_both_routes() {
    let text = "0.3::a. 0.4::a.\n0.5::a :- b(X, _).\nb(1, x). b(2, f(y)).";
    for strategy in [Strategy::Sld, Strategy::Tabled] {
        let program = load(text);
        let solver = Solver::default().strategy(strategy);
        let model = solver.compile(&program, &goals(&program, &["a"]), &[]).unwrap();
        let a = model.term("a").unwrap();
        assert_error(model.fact(&a), ErrorKind::InvalidValue, "a names 4 facts");
        let describe = |&at: &usize| {
            let (fact, probability) = (&model.facts()[at], model.probabilities()[at]);
            let bindings: Vec<_> = fact.bindings.iter().map(ToString::to_string).collect();
            let line = fact.location.as_ref().map_or(0, |location| location.line());
            format!("{probability} {} {} {line}", fact.clause, bindings.join("/"))
        };
        let described: Vec<_> = model.facts_named(&a).iter().map(describe).collect();
        assert_eq!(described, ["0.3 0  0", "0.4 1  0", "0.5 2 1/x 2", "0.5 2 2/f(y) 2"]);
    }
}

#[test]
fn heads_share_a_choice_and_instances_a_clause() {
    let model = compile(ALARM, &["calls(P)"], &[]);
    let [blackout, john, mary] =
        ["blackout", "calls(john)", "calls(mary)"].map(|text| fact(&model, text));
    let facts = model.facts();
    assert_eq!(model.choices()[facts[blackout].choice], blackout - 1..blackout + 1);
    assert_eq!((facts[blackout].head, facts[blackout - 1].clause), (1, facts[blackout].clause));
    assert_eq!(facts[john].clause, facts[mary].clause);
    assert_ne!(facts[john].choice, facts[mary].choice);
    assert_eq!(facts[john].location.as_ref().unwrap().to_string(), "test.pl:4:5");

    // Each goal numbers what it asserts afresh, which must not make one clause of two.
    let model = compile("", &["assertz((0.5::p(_))), p(1)", "assertz((0.6::q(_))), q(1)"], &[]);
    assert_eq!(model.facts().iter().map(|fact| fact.clause).collect::<Vec<_>>(), [0, 1]);
    let model = compile(
        ":- use_module(library(lists)).",
        &["select_weighted(id, [1,3], [a,b], b, _)"],
        &[],
    );
    assert_eq!(model.probabilities(), [0.25, 0.75]);
}

#[test]
fn errors_name_the_fact_or_the_atom() {
    let model = compile(ALARM, &["burglary"], &["alarm", "calls(P)"]);
    let invalid = ErrorKind::InvalidValue;
    let with = |text: &str, probability: f64| {
        let mut row = model.probabilities().to_vec();
        row[fact(&model, text)] = probability;
        model.evaluate(Setting::new(&row))
    };
    assert_error(with("calls(mary)", f64::NAN), invalid, "of calls(mary) is NaN at test.pl:4:5");
    assert_error(with("blackout", 0.8), invalid, "alarm and the other heads of its disjunction");
    let term = |text| model.term(text).unwrap();
    assert_error(model.fact(&term("person(john)")), invalid, "person(john) is not a fact");
    assert_error(model.query(&term("alarm")), invalid, "alarm is not a query");
    assert_error(model.observable(&term("calls(bob)")), invalid, "calls(bob) is not an observable");
    assert_error(model.term("calls("), ErrorKind::Parse, "<term>:1:");
    assert_eq!(model.observable(&term("calls(mary)")).unwrap(), 2);

    let written = Setting::new(model.probabilities());
    assert_error(model.weighted_gradient(&[f64::INFINITY], written), invalid, "of burglary is inf");
    let silent = written.observing(&[Some(false), Some(false), Some(true)]);
    let inconsistent = ErrorKind::InconsistentEvidence;
    assert_error(model.log_likelihood(silent), inconsistent, "calls(mary) is true in no world");

    let model = compile("0.0::a. 0.5::b.\nevidence(a).", &["b"], &["b"]);
    let written = Setting::new(model.probabilities()).observing(&[Some(true)]);
    assert_error(model.evaluate(written), inconsistent, "these probabilities at test.pl:2:");
    assert_eq!(model.evaluate(Setting::new(&[0.5, 0.25])).unwrap().queries, [0.25]);

    let odd = try_compile(&load("0.0::a. p :- a, \\+ q. q :- \\+ p."), &[], &["p"]);
    assert_error(odd, ErrorKind::NegativeCycle, "own negation");
}

#[test]
fn probabilities_that_the_program_computes_with_are_refused() {
    let mut program = Program::new();
    install_predicates(&mut program, &Solver::default());
    let text = ":- use_module(library(problog)). :- use_module(library(pita)).
        0.0::a. :- subquery(a, P), assertz(known(P)).";
    program.load("test.pl", text).unwrap();
    for goal in [
        "subquery(a, P)",
        "subquery(a, P, [])",
        "subquery(a, P, [], prob, sdd)",
        "problog_exact(a, P, _)",
        "prob(a, P)",
        "catch(subquery(a, P), _, true)",
        "possible(subquery(a, P))",
    ] {
        let refused = try_compile(&program, &[goal], &[]);
        assert_error(refused, ErrorKind::Unsupported, "the probability of a,");
    }
    let model = try_compile(&program, &["known(P), possible(a), a"], &[]).unwrap();
    assert_eq!(model.evaluate(Setting::new(&[0.5])).unwrap().queries, [0.5]);
    assert!(Solver::default().solve(&program, &goals(&program, &["subquery(a, P)"])).is_ok());
}

#[test]
fn a_batch_is_its_rows_on_any_number_of_threads() {
    const ROWS: usize = 2000;
    let model = compile(ALARM, &["burglary", "calls(P)"], &["alarm"]);
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(3);
    let width = model.facts().len();
    let mut rows: Vec<f64> = (0..ROWS * width).map(|_| random.random_range(0.1..0.5)).collect();
    let weights: Vec<f64> = (0..ROWS * 3).map(|_| random.random_range(-1.0..1.0)).collect();
    let seen: Vec<_> = [None, Some(true), Some(false)].into_iter().cycle().take(ROWS).collect();
    for model in [1, 3].map(|threads| model.clone().threads(threads)) {
        let batch = Batch::new(ROWS, &rows).observing(&seen);
        let posteriors = model.evaluate_batch(batch).unwrap();
        let gradients = model.gradient_batch(&weights, batch).unwrap();
        let shared = Batch::new(ROWS, model.probabilities()).observing(&seen);
        let likelihoods = model.log_likelihood_batch(shared).unwrap();
        for row in 0..ROWS {
            let (own, three) = (row * width..(row + 1) * width, row * 3..row * 3 + 3);
            let setting = Setting::new(&rows[own.clone()]).observing(&seen[row..=row]);
            let one = model.evaluate(setting).unwrap();
            assert_eq!(one.queries, posteriors.queries[three.clone()]);
            assert_eq!(one.evidence.ln(), posteriors.log_evidence[row]);
            let one = model.weighted_gradient(&weights[three], setting).unwrap();
            assert_eq!(
                (one.value, &*one.facts),
                (gradients.values[row], &gradients.facts[own.clone()])
            );
            let setting = Setting::new(model.probabilities()).observing(&seen[row..=row]);
            assert_eq!(model.log_likelihood(setting).unwrap().facts, likelihoods.facts[own]);
        }
    }

    let invalid = ErrorKind::InvalidValue;
    assert_error(model.evaluate_batch(Batch::new(3, &rows)), invalid, "or 3 rows of them");
    assert_error(model.gradient_batch(&[], Batch::new(ROWS, &rows)), invalid, "3 weights");
    let endless = Batch::new(usize::MAX, model.probabilities());
    assert_error(model.evaluate_batch(endless), ErrorKind::OutOfMemory, "batch");
    assert!(model.evaluate_batch(Batch::new(0, &[])).unwrap().queries.is_empty());
    rows[700 * width..].fill(2.0);
    let failed = model.threads(4).evaluate_batch(Batch::new(ROWS, &rows));
    assert_error(failed, invalid, "in row 700, the probability of burglary is 2");

    let constant = compile("a.", &["a"], &[]);
    assert_eq!(constant.gradient_batch(&[2.0], Batch::new(2, &[])).unwrap().values, [2.0; 2]);
}

#[test]
fn a_model_outlives_its_program_and_keeps_the_limits() {
    let stop = Arc::new(AtomicBool::new(false));
    let solver = Solver::default().limits(Limits::default().stop_flag(stop.clone()));
    let program = load(ALARM);
    let model = Arc::new(solver.compile(&program, &goals(&program, &["blackout"]), &[]).unwrap());
    drop(program);
    let shared = model.clone();
    let thread = std::thread::spawn(move || shared.evaluate(Setting::new(shared.probabilities())));
    assert_close(thread.join().unwrap().unwrap().queries.pop(), 0.08);

    stop.store(true, Ordering::Relaxed);
    let row = model.probabilities().to_vec();
    assert_error(model.evaluate_batch(Batch::new(9, &row)), ErrorKind::Interrupted, "stopped");
    let freed = Arc::unwrap_or_clone(model).limits(Limits::default());
    assert_close(freed.evaluate(Setting::new(&row)).unwrap().queries.pop(), 0.08);
}

struct Likeliest;

impl Semiring for Likeliest {
    type Value = f64;

    fn zero(&self) -> f64 {
        0.0
    }

    fn one(&self) -> f64 {
        1.0
    }

    fn add(&self, left: &f64, right: &f64) -> f64 {
        left.max(*right)
    }

    fn multiply(&self, left: &f64, right: &f64) -> f64 {
        left * right
    }

    fn divide(&self, left: &f64, right: &f64) -> Option<f64> {
        Some(left / right)
    }
}

#[test]
fn a_semiring_finds_the_likeliest_world_of_a_ring() {
    let program = load(
        "0.25::e(X,Y) :- between(0, 39, X), Y is (X + 1) mod 40.
         r(0). r(Y) :- r(X), (e(X,Y) ; e(Y,X)). evidence(r(20)).",
    );
    let given = [Evidence::new(program.goal("r(2)").unwrap(), true)];
    let options = CompileOptions::default().without_subtraction().given(&given);
    let asked = goals(&program, &["r(37)"]);
    let model = Solver::default().compile_with(&program, &asked, &[], options).unwrap();
    assert!(!model.subtracts());
    let found = model.evaluate_in(&Likeliest, model.probabilities(), &[0.75; 40], &[]).unwrap();
    assert_close(Some(found.evidence), 0.25_f64.powi(2) * 0.75_f64.powi(38));
    assert_close(Some(found.queries[0]), 0.25_f64.powi(5) * 0.75_f64.powi(35));
}
