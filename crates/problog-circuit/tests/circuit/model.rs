//! Compiled models against their possible worlds, under new labels and observations.

mod cases;
mod semirings;

use problog_bdd::{Limits, backends};
use problog_circuit::{CircuitError, Compiler, Gradient, Model, Semiring, Setting, Technique};
use problog_ground::internal::rest_of;
use problog_ground::{Atom, Literal};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use self::semirings::{Likeliest, Possible, Real, Residues};
use crate::random::{picks, rules};
use crate::worlds::{Example, holds, pick};
use crate::{TECHNIQUES, assert_close};

const MAX_WORLDS: usize = 600;

/// A program, what is asked of it, and all its worlds, whatever their probability.
struct Case {
    example: Example,
    queries: Vec<Literal>,
    evidence: Vec<Literal>,
    observable: Vec<Literal>,
    /// The alternative taken for each choice, where the last is none, and the atoms that hold.
    worlds: Vec<(Vec<usize>, Vec<bool>)>,
}

/// For each choice, a label for each outcome and then for none.
type Labels<V> = Vec<Vec<V>>;

/// The labels of the facts, and those of no outcome.
fn apart<V: Clone>(labels: &Labels<V>) -> (Vec<V>, Vec<V>) {
    let facts = labels.iter().flat_map(|own| own[..own.len() - 1].to_vec());
    (facts.collect(), labels.iter().map(|own| own[own.len() - 1].clone()).collect())
}

impl Case {
    fn new(example: Example, [queries, evidence, observable]: [Vec<Literal>; 3]) -> Self {
        let program = &example.program;
        let mut worlds = vec![(Vec::new(), program.atoms().map(|a| a == Atom::TRUE).collect())];
        for choice in program.choices() {
            let options: Vec<_> = program.outcomes(choice).map(Some).chain([None]).collect();
            for (taken, model) in std::mem::take(&mut worlds) {
                for (position, atom) in options.iter().enumerate() {
                    let mut model = Vec::clone(&model);
                    atom.iter().for_each(|atom| model[atom.index()] = true);
                    worlds.push(([&taken[..], &[position]].concat(), model));
                }
            }
        }
        worlds.iter_mut().for_each(|(_, model)| example.complete(model));
        Self { example, queries, evidence, observable, worlds }
    }

    /// Each technique with and without subtraction, taking turns among the backends.
    fn models(&self) -> Vec<Model> {
        let (backends, limits, mut models) = (backends(), Limits::default(), Vec::new());
        for (technique, backend) in TECHNIQUES.into_iter().zip(backends.iter().cycle()) {
            let compiler = Compiler::new(&**backend, &limits).technique(technique);
            let [free, positive] = [compiler, compiler.without_subtraction()].map(|compiler| {
                let Self { example, queries, evidence, observable, .. } = self;
                compiler.compile(&example.program, queries, evidence, observable).unwrap()
            });
            assert!(technique == Technique::Levels || !positive.subtracts());
            models.extend([free, positive]);
        }
        models
    }

    fn labels<V>(&self, mut of_choice: impl FnMut(usize) -> Vec<V>) -> Labels<V> {
        let program = &self.example.program;
        program.choices().map(|choice| of_choice(program.outcomes(choice).len() + 1)).collect()
    }

    fn given(&self, observations: &[Option<bool>]) -> Vec<Literal> {
        let seen = self.observable.iter().zip(observations);
        let seen =
            seen.filter_map(|(&literal, seen)| Some(if (*seen)? { literal } else { !literal }));
        seen.chain(self.evidence.iter().copied()).collect()
    }

    fn weight<S: Semiring>(&self, of: &S, labels: &Labels<S::Value>, all: &[Literal]) -> S::Value {
        let worlds = self.worlds.iter().filter(|(_, model)| holds(model, all));
        worlds.fold(of.zero(), |sum, (taken, _)| {
            let factors = labels.iter().zip(taken).map(|(own, &position)| &own[position]);
            of.add(&sum, &factors.fold(of.one(), |product, label| of.multiply(&product, label)))
        })
    }

    /// For each fact, the probability of a conjunction if the fact is chosen, and if none of its
    /// choice is. The derivative is their difference.
    fn slopes(&self, masses: &Labels<f64>, all: &[Literal]) -> Vec<[f64; 2]> {
        let mut sums = self.labels(|count| vec![0.0; count]);
        for (taken, _) in self.worlds.iter().filter(|(_, model)| holds(model, all)) {
            for (choice, &position) in taken.iter().enumerate() {
                let others = (0..taken.len()).filter(|&other| other != choice);
                sums[choice][position] += others.map(|at| masses[at][taken[at]]).product::<f64>();
            }
        }
        let pairs = |own: &Vec<f64>| {
            let (none, facts) = own.split_last().unwrap();
            facts.iter().map(|&fact| [fact, *none]).collect::<Vec<_>>()
        };
        sums.iter().flat_map(pairs).collect()
    }
}

/// A number and its derivatives, each with the magnitude that its error is in proportion to.
#[derive(Clone)]
struct Expected(Vec<[f64; 2]>);

impl Expected {
    fn add(&mut self, weight: f64, other: &Self) {
        for (own, [value, magnitude]) in self.0.iter_mut().zip(&other.0) {
            *own = [own[0] + weight * value, own[1] + weight.abs() * magnitude];
        }
    }

    #[track_caller]
    fn check(&self, actual: &Gradient) {
        assert_eq!(actual.facts.len() + 1, self.0.len());
        let numbers = [&actual.value].into_iter().chain(&actual.facts);
        for (at, (actual, [expected, magnitude])) in numbers.zip(&self.0).enumerate() {
            let is_close = (actual - expected).abs() <= 1e-10 * magnitude;
            assert!(is_close, "number {at}: {actual:e} is not {expected:e}, of {magnitude:e}");
        }
    }
}

fn check_probabilities(
    case: &Case,
    models: &[Model],
    masses: &Labels<f64>,
    observations: &[Option<bool>],
    weights: &[f64],
) {
    let (probabilities, given) = (apart(masses).0, case.given(observations));
    let setting = Setting::new(&probabilities).observing(observations);
    let evidence = case.weight(&Real, masses, &given);
    if evidence == 0.0 {
        for model in models {
            let errors = [
                model.evaluate(setting).err(),
                model.gradient(0, setting).err(),
                model.weighted_gradient(weights, setting).err(),
                model.log_likelihood(setting).err(),
            ];
            assert_eq!(errors, [const { Some(CircuitError::InconsistentEvidence) }; 4]);
        }
        return;
    }
    let relative = |all: &[Literal]| -> Vec<[f64; 2]> {
        let slopes = case.slopes(masses, all).into_iter();
        slopes
            .map(|[fact, none]| [(fact - none) / evidence, 1.0 + (fact + none) / evidence])
            .collect()
    };
    let logarithm = [evidence.ln(), 1.0 - evidence.ln()];
    let likelihood = Expected([vec![logarithm], relative(&given)].concat());
    let conditional = |&query: &Literal| {
        let both = [&given[..], &[query]].concat();
        let value = case.weight(&Real, masses, &both) / evidence;
        let mut expected = Expected([vec![[0.0; 2]], relative(&both)].concat());
        expected.add(-value, &likelihood);
        expected.0[0] = [value; 2];
        expected
    };
    let queries: Vec<Expected> = case.queries.iter().map(conditional).collect();
    let mut sum = Expected(vec![[0.0; 2]; probabilities.len() + 1]);
    weights.iter().zip(&queries).for_each(|(&weight, query)| sum.add(weight, query));
    // A query that is impossible counts for a rounding error.
    sum.0[0][1] += 1e-3;

    for model in models {
        let posterior = model.evaluate(setting).unwrap();
        assert_close(posterior.evidence.to_f64(), evidence);
        assert_eq!(posterior.queries.len(), queries.len());
        for (position, expected) in queries.iter().enumerate() {
            assert_close(posterior.queries[position], expected.0[0][0]);
            expected.check(&model.gradient(position, setting).unwrap());
        }
        sum.check(&model.weighted_gradient(weights, setting).unwrap());
        likelihood.check(&model.log_likelihood(setting).unwrap());
    }
}

fn check_semiring<S: Semiring>(
    case: &Case,
    models: &[Model],
    semiring: &S,
    labels: &Labels<S::Value>,
    observations: &[Option<bool>],
    assert_same: impl Fn(&S::Value, &S::Value),
) {
    let ((facts, none), given) = (apart(labels), case.given(observations));
    let with = |&query: &Literal| case.weight(semiring, labels, &[&given[..], &[query]].concat());
    let expected: Vec<_> = [Literal::TRUE].iter().chain(&case.queries).map(with).collect();
    for model in models {
        let found = model.evaluate_in(semiring, &facts, &none, observations);
        if model.subtracts() && semiring.negate(&semiring.one()).is_none() {
            assert!(matches!(found, Err(CircuitError::UnsuitableSemiring(_))));
            continue;
        }
        let found = found.unwrap();
        assert_eq!(found.queries.len(), case.queries.len());
        let found = [&found.evidence].into_iter().chain(&found.queries);
        found.zip(&expected).for_each(|(actual, expected)| assert_same(actual, expected));
    }
}

/// Numbers to make labels, observations and weights of.
struct Dice(std::iter::Cycle<std::vec::IntoIter<usize>>);

impl Dice {
    fn several<V: Copy>(&mut self, count: usize, options: &[V]) -> Vec<V> {
        self.0.by_ref().take(count).map(|throw| options[throw % options.len()]).collect()
    }

    fn distribution(&mut self, count: usize, shares: &[f64]) -> Vec<f64> {
        let shares = self.several(count, shares);
        let total = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let mut masses: Vec<f64> = shares[1..].iter().map(|share| share / total).collect();
        masses.push(rest_of(&masses));
        masses
    }
}

fn check_all(case: &Case, mut dice: Dice) {
    let (models, seen) = (case.models(), [None, Some(false), Some(true)]);
    let shares: [&[f64]; 4] =
        [&[1.0, 2.0, 7.0], &[0.0, 1.0, 2.0], &[1e-30, 1.0, 3.0], &[0.0, 1e-30, 1e-7, 1.0]];
    for shares in shares {
        let masses = case.labels(|count| dice.distribution(count, shares));
        let weights = dice.several(case.queries.len(), &[0.0, 1.0, -2.5, 0.125, 40.0]);
        let observations = dice.several(case.observable.len(), &seen);
        check_probabilities(case, &models, &masses, &observations, &weights);
        check_probabilities(case, &models, &masses, &[], &weights);
    }

    let seen = &dice.several(case.observable.len(), &seen);
    let labels = case.labels(|count| dice.several(count, &[0.0, 0.1, 0.5, 1.0, 3.0]));
    check_semiring(case, &models, &Likeliest, &labels, seen, |a, b| assert_close(*a, *b));
    let labels = case.labels(|count| vec![1.0; count]);
    check_semiring(case, &models, &Real, &labels, seen, |a, b| assert!((a - b).abs() < 1e-9));
    let labels = case.labels(|count| dice.several(count, &[true, true, true, false]));
    check_semiring(case, &models, &Possible, &labels, seen, |a, b| assert_eq!(a, b));
    let labels = case.labels(|count| dice.several(count, &[0, 1, 12_345, 987_654_321]));
    check_semiring(case, &models, &Residues, &labels, seen, |a, b| assert_eq!(a, b));
}

fn examples(strata: std::ops::Range<usize>) -> impl Strategy<Value = crate::random::Rules> {
    rules(strata).prop_filter("too many worlds", |rules| {
        let program = rules.example().program;
        let sizes = program.choices().map(|choice| program.outcomes(choice).len() + 1);
        sizes.product::<usize>() <= MAX_WORLDS
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn models_agree_with_their_worlds(
        rules in prop_oneof![3 => examples(1..4), 1 => examples(6..14)],
        asked in [picks(1..8), picks(0..2), picks(0..4)],
        dice in vec(0..60_usize, 211),
    ) {
        let example = rules.example();
        let atoms: Vec<Atom> = example.program.atoms().collect();
        let asked = asked.map(|picks| picks.into_iter().map(|p| pick(&atoms, p)).collect());
        check_all(&Case::new(example, asked), Dice(dice.into_iter().cycle()));
    }

    /// Most of the programs above have no cycle left once they are simplified.
    #[test]
    fn models_of_graphs_agree_with_their_worlds(
        links in vec((0..5_usize, 1..5_usize), 4..8),
        asked in [picks(1..6), picks(0..2), picks(0..4)],
        dice in vec(0..60_usize, 211),
    ) {
        let mut example = Example::default();
        let reached = example.add_stratum(5);
        let start = example.add_choice(&[1, 1, 1]);
        (0..2).for_each(|node| example.program.add_rule(reached[node], &[start[node].into()]));
        for (from, step) in links {
            let (to, link) = ((from + step) % 5, example.add_choice(&[1, 1])[0].into());
            example.program.add_rule(reached[from], &[reached[to].into(), link]);
            example.program.add_rule(reached[to], &[reached[from].into(), link]);
        }
        let asked = asked.map(|picks| picks.into_iter().map(|p| pick(&reached, p)).collect());
        check_all(&Case::new(example, asked), Dice(dice.into_iter().cycle()));
    }
}
