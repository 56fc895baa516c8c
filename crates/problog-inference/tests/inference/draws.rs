//! Streams of samples, against the enumeration of worlds.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use problog_engine::{Error, ErrorKind, Limits};
use problog_inference::{Sample, Samples, Sampling, Solver, Strategy, Truth};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use crate::load;
use crate::random_cyclic::{ATOMS, Case, atom};

/// Additions to a program that change no other answer, and make it take each way of drawing.
const REJECTION: &str = "";
const CIRCUIT: &str = "1e-30::rare. evidence(rare).";
const ONE_WORLD: &str = "1.0::sure. noted :- sure, assertz(seen). query(noted).";
const WAYS: [&str; 3] = [REJECTION, CIRCUIT, ONE_WORLD];

const ALARM: &str = "
    0.3::burglary. 0.4::quake.
    0.2::wind(low); 0.5::wind(high).
    0.9::alarm :- burglary.
    0.6::alarm :- quake, \\+ burglary.
    0.5::dog; 0.25::cat :- alarm, wind(high).
    noise :- dog ; cat ; quake.
    evidence(noise). query(alarm). query(\\+ dog). query(wind(_)).
";

fn stream(solver: &Solver, text: &str, settings: Sampling) -> Result<Samples, Error> {
    let program = load(text);
    solver.sample(&program, &program.queries(&Limits::default())?, settings)
}

fn draw(text: &str, settings: Sampling) -> Vec<Sample> {
    let samples = stream(&Solver::default().threads(1), text, settings.seed(1));
    samples.and_then(Iterator::collect).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

fn count(count: u64) -> Sampling {
    Sampling::default().count(count)
}

fn named<'a>(truths: impl Iterator<Item = Truth<'a>>) -> BTreeMap<String, bool> {
    truths.map(|truth| (truth.term.to_string(), truth.holds)).collect()
}

/// Five standard errors, and a little more for rare events.
#[track_caller]
fn assert_frequency(count: usize, samples: usize, probability: f64, context: &str) {
    let expected = probability * samples as f64;
    let margin = if probability == 0.0 { 0.0 } else { 5.0 * expected.sqrt() + 2.0 };
    assert!((count as f64 - expected).abs() <= margin, "{count} is not {expected} in\n{context}");
}

#[test]
fn joint_frequencies_agree_with_enumeration() {
    let queries: String = (0..ATOMS).map(|at| format!("query({}).\n", atom(at))).collect();
    let mut uncertain = 0;
    for seed in 0..60 {
        let case = Case::new(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let mut expected = BTreeMap::new();
        case.worlds().into_iter().for_each(|(model, p)| *expected.entry(model).or_insert(0.0) += p);
        let total: f64 = expected.values().sum();
        uncertain += usize::from(expected.len() > 3);
        for (way, samples) in WAYS.into_iter().zip([4000, 4000, 400]) {
            let text = format!("{}{queries}{way}", case.text());
            if total == 0.0 {
                if way != ONE_WORLD {
                    let error = stream(&Solver::default(), &text, count(1)).err().expect(&text);
                    assert_eq!(error.kind(), ErrorKind::InconsistentEvidence, "{text}");
                }
                continue;
            }
            let mut found = BTreeMap::new();
            for sample in draw(&text, count(samples as u64).with_facts()) {
                let answers: Vec<_> = sample.answers().collect();
                assert_eq!(answers[0].number.is_none(), way == ONE_WORLD, "{text}");
                for fact in sample.facts() {
                    let is_denied =
                        |other: &Truth| other.term == fact.term && other.holds != fact.holds;
                    assert!(!answers.iter().any(is_denied), "{fact:?} in\n{text}");
                }
                *found.entry(std::array::from_fn(|at| answers[at].holds)).or_insert(0) += 1;
            }
            for model in expected.keys().chain(found.keys()) {
                let probability = expected.get(model).map_or(0.0, |mass| mass / total);
                assert_frequency(found.get(model).map_or(0, |&n| n), samples, probability, &text);
            }
        }
    }
    assert!(uncertain > 15, "only {uncertain} programs had several models");
}

#[test]
fn facts_decide_a_sample_and_its_probability_is_theirs() {
    // P(quake) + P(no quake, burglary, alarm, high wind, an animal)
    let evidence = 0.4 + 0.6 * 0.3 * 0.9 * 0.5 * 0.75;
    for way in WAYS {
        let (text, scale) = (format!("{ALARM}{way}"), if way == CIRCUIT { 1e-30 } else { 1.0 });
        let mut kinds: BTreeMap<_, (usize, BTreeSet<_>)> = BTreeMap::new();
        for sample in draw(&text, count(6000).with_facts().with_probability()) {
            let (facts, answers) = (named(sample.facts()), named(sample.answers()));
            let holds = |name: &str| facts.get(name) == Some(&true);
            assert!(holds("dog") || holds("cat") || holds("quake"));
            assert_eq!(facts.contains_key("dog"), holds("alarm") && holds("wind(high)"));
            assert_eq!((answers["alarm"], answers["\\+dog"]), (holds("alarm"), !holds("dog")));
            let probability = format!("{:.12}", sample.probability().unwrap().to_f64() / scale);
            let kind = kinds.entry(facts).or_default();
            kind.0 += 1;
            kind.1.insert(probability);
        }
        let mut total = 0.0;
        for (count, probabilities) in kinds.values() {
            let [probability] = Vec::from_iter(probabilities)[..] else { panic!("{kinds:?}") };
            let probability: f64 = probability.parse().unwrap();
            assert_frequency(*count, 6000, probability / evidence, &text);
            total += probability;
        }
        assert!((total - evidence).abs() < 1e-9, "{total} in\n{text}");
    }
}

#[test]
fn the_probabilities_of_all_samples_add_up_to_that_of_the_evidence() {
    let mut complete = 0;
    for seed in 0..60 {
        let case = Case::new(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let worlds = case.worlds();
        let total: f64 = worlds.iter().map(|(_, mass)| mass).sum();
        if total == 0.0 {
            continue;
        }
        // Each choice gets heads of its own, so that the facts tell the samples apart.
        let mut text = String::new();
        for (number, line) in case.text().lines().enumerate() {
            let Some((heads, body)) = line.split_once(" :- ").filter(|_| line.contains("::"))
            else {
                text += &format!("{line}\n");
                continue;
            };
            let heads: Vec<_> =
                heads.split("; ").filter_map(|head| head.split_once("::")).collect();
            let own = |at: usize| format!("{}::own({number},{at})", heads[at].0);
            text += &format!("{} :- {body}\n", Vec::from_iter((0..heads.len()).map(own)).join(";"));
            for (at, (_, head)) in heads.iter().enumerate() {
                text += &format!("{head} :- own({number},{at}).\n");
            }
        }
        text += "query(s2(_)).";
        let mut kinds = BTreeMap::new();
        for sample in draw(&text, count(3000).with_facts().with_probability()) {
            let facts: Vec<_> = sample.facts().map(|fact| (fact.number, fact.holds)).collect();
            kinds.entry(facts).or_insert((0, sample.probability().unwrap().to_f64())).0 += 1;
        }
        kinds.values().for_each(|&(count, p)| assert_frequency(count, 3000, p / total, &text));
        let seen: f64 = kinds.values().map(|(_, probability)| probability).sum();
        assert!(seen <= total + 1e-12 && seen > 0.9 * total, "{seen} of {total} in\n{text}");
        complete += usize::from(kinds.len() > 1 && seen >= total - 1e-12);
    }
    assert!(complete > 15, "only {complete} programs showed all their samples");
}

#[test]
fn a_seed_gives_one_stream_whatever_else_is_asked() {
    for way in WAYS {
        let text = format!("{ALARM}{way}");
        let answers = |threads, settings: Sampling| -> Vec<_> {
            let samples = stream(&Solver::default().threads(threads), &text, settings).unwrap();
            samples.take(3000).map(|sample| named(sample.unwrap().answers())).collect()
        };
        let long = answers(1, Sampling::default().seed(5));
        assert_eq!(answers(3, count(3000).seed(5).with_facts().with_probability()), long);
        assert_eq!(answers(2, count(7).seed(5)), long[..7]);
        assert_ne!(answers(1, count(100).seed(6)), long[..100]);
        assert_ne!(answers(1, count(100)), answers(1, count(100)));

        let counted = stream(&Solver::default(), &text, count(777).seed(5)).unwrap().frequencies();
        let counted = counted.unwrap();
        assert!(counted.samples == 777 && counted.estimates.len() >= 4);
        for estimate in counted.estimates {
            let holds =
                |answers: &&BTreeMap<_, _>| answers.get(&estimate.query.to_string()) == Some(&true);
            let expected = long[..777].iter().filter(holds).count() as f64 / 777.0;
            assert_eq!(estimate.probability, Some(expected));
        }
    }
}

#[test]
fn a_long_observed_chain_is_drawn_exactly() {
    let text = "0.3::worn.
        0.1001::click(I) :- between(1,400,I), worn.
        0.1::click(I) :- between(1,400,I), \\+ worn.
        evidence(click(I)) :- between(1,400,I).
        query(worn).";
    let samples = draw(text, count(2000).with_probability());
    let is_worn = |sample: &&Sample| sample.answers().all(|worn| worn.holds);
    let odds = 3.0 / 7.0 * 1.001_f64.powi(400);
    assert_frequency(samples.iter().filter(is_worn).count(), 2000, odds / (1.0 + odds), text);
    let logarithm = samples.iter().find(is_worn).unwrap().probability().unwrap().ln();
    assert!((logarithm - 0.3_f64.ln() - 400.0 * 0.1001_f64.ln()).abs() < 1e-9);
}

#[test]
fn an_endless_grounding_runs_world_by_world() {
    let text = "0.5::stop(_).
        flips(N, N) :- stop(N).
        flips(N, All) :- \\+ stop(N), Next is N + 1, flips(Next, All).
        evidence(stop(1), false). query(flips(1, _)).";
    let samples = draw(text, count(2000).with_probability());
    for flips in 1..8 {
        let answer = format!("flips(1,{flips})");
        let has = |sample: &&Sample| named(sample.answers()).contains_key(&answer);
        let prior = 0.5_f64.powi(flips);
        let expected = if flips == 1 { 0.0 } else { 2.0 * prior };
        assert_frequency(samples.iter().filter(has).count(), 2000, expected, text);
        assert!(samples.iter().filter(has).all(|s| s.probability().unwrap().to_f64() == prior));
    }
}

#[test]
fn each_sample_keeps_what_its_world_wrote() {
    let text = "0.5::a. 0.5::b. said :- a, write(yes). said :- \\+ a, write(no).
        either :- a ; b. evidence(either). query(said). query(a).";
    for sample in draw(text, count(50)) {
        assert_eq!(sample.output(), if named(sample.answers())["a"] { "yes" } else { "no" });
    }
}

#[test]
fn impossible_evidence_names_its_observation() {
    let text = "0.5::a. 0.5::b. 0.5::c. d :- a. d :- b.
        evidence(\\+ a).
        evidence(d).
        evidence(\\+ b).
        evidence(c).";
    for strategy in [Strategy::Auto, Strategy::Sld] {
        let error = stream(&Solver::default().strategy(strategy), text, count(1)).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::InconsistentEvidence);
        assert!(error.message().starts_with("b is false in no"), "{error}");
        assert!(error.to_string().contains("test.pl:4"), "{error}");
    }
}

#[test]
fn a_limit_or_an_error_is_the_last_item() {
    for way in WAYS {
        let stop = Arc::new(AtomicBool::new(false));
        let solver = Solver::default().limits(Limits::default().stop_flag(stop.clone()));
        let mut samples = stream(&solver, &format!("{ALARM}{way}"), Sampling::default()).unwrap();
        assert!(samples.by_ref().take(700).all(|sample| sample.is_ok()));
        stop.store(true, Ordering::Relaxed);
        assert_eq!(samples.find_map(Result::err).unwrap().kind(), ErrorKind::Interrupted);
        assert!(samples.next().is_none());
    }
    let text = "0.01::bad. q :- bad, missing. query(q).";
    let run = |threads| {
        let solver = Solver::default().threads(threads);
        let items: Vec<_> = stream(&solver, text, Sampling::default().seed(2)).unwrap().collect();
        assert_eq!(items.last().unwrap().as_ref().unwrap_err().kind(), ErrorKind::UnknownClause);
        items.len()
    };
    assert_eq!(run(1), run(4));
}

#[test]
fn large_worlds_are_worth_a_large_grounding() {
    let text = "0.5::coin(_). heads(I) :- between(1,20000,I), coin(I). query(heads(_)).";
    let sample = &draw(text, count(1))[0];
    assert_eq!(sample.answers().len(), 20000);
    assert_frequency(sample.answers().filter(|answer| answer.holds).count(), 20000, 0.5, text);
}
