//! The likeliest world, the likeliest values and the best strategy, against enumeration.

use std::collections::BTreeMap;

use problog_bdd::{Limits, backends};
use problog_circuit::{CircuitError, Compiler, Search, Setting, Technique};
use problog_ground::{Atom, Choice, GroundProgram, Literal};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::random::{network, picks, rules, tables};
use crate::worlds::{Example, Pick, holds, pick};
use crate::{TECHNIQUES, Write, assert_close};

fn literals(example: &Example, picks: &[Pick]) -> Vec<Literal> {
    let atoms: Vec<Atom> = example.program.atoms().collect();
    picks.iter().map(|&picked| pick(&atoms, picked)).collect()
}

fn with_compiler<T>(technique: Technique, work: impl FnOnce(Compiler) -> T) -> T {
    work(Compiler::new(&*backends()[0], &Limits::default()).technique(technique))
}

/// The probability of each value of `key`, in the worlds that agree with the evidence.
fn distribution<K: Ord>(
    example: &Example,
    evidence: &[Literal],
    key: impl Fn(&[bool]) -> K,
) -> BTreeMap<K, f64> {
    let mut masses = BTreeMap::new();
    for (mass, model) in example.worlds().iter().filter(|world| holds(&world.1, evidence)) {
        *masses.entry(key(model)).or_default() += mass;
    }
    masses
}

fn outcome_in(program: &GroundProgram, choice: Choice, model: &[bool]) -> Option<usize> {
    program.outcomes(choice).position(|atom| model[atom.index()])
}

fn values_in(queries: &[Literal], model: &[bool]) -> Vec<bool> {
    queries.iter().map(|&query| holds(model, &[query])).collect()
}

fn greatest<K>(masses: &BTreeMap<K, f64>) -> f64 {
    masses.values().copied().fold(0.0, f64::max)
}

/// With `Levels` the world is left to the search, which is checked in any case.
fn check_likeliest(
    techniques: &[Technique],
    example: &Example,
    queries: &[Pick],
    evidence: &[Pick],
) {
    let (program, [queries, evidence]) =
        (&example.program, [queries, evidence].map(|picks| literals(example, picks)));
    let joint = distribution(example, &evidence, |model| values_in(&queries, model));
    let reached = program.components(&[&queries[..], &evidence].concat());
    let is_reached =
        |&choice: &Choice| program.outcomes(choice).any(|a| reached.position(a).is_some());
    let worlds = distribution(example, &evidence, |model| {
        let outcomes = program.choices().filter(is_reached);
        let outcomes: Vec<_> = outcomes.map(|at| (at, outcome_in(program, at, model))).collect();
        (outcomes, values_in(&queries, model))
    });
    let pairs = techniques.iter().map(|&technique| (technique, technique));
    for (for_world, for_values) in pairs.chain([(Technique::Levels, Technique::Auto)]) {
        let world = with_compiler(for_world, |by| by.best_world(program, &queries, &evidence));
        let values = with_compiler(for_values, |by| by.best_values(program, &queries, &evidence));
        if joint.is_empty() {
            assert_eq!(world.err(), Some(CircuitError::InconsistentEvidence));
            assert_eq!(values.err(), Some(CircuitError::InconsistentEvidence));
            continue;
        }
        let (world, values) = (world.unwrap(), values.unwrap());
        assert_close(world.probability.to_f64(), greatest(&worlds));
        assert_close(worlds[&(world.choices, world.queries)], greatest(&worlds));
        assert_close(values.probability.to_f64(), greatest(&joint) / joint.values().sum::<f64>());
        assert_close(joint[&values.queries], greatest(&joint));
    }
}

/// The first `count` choices whose outcomes are all possible are decisions.
fn check_strategy(example: &Example, count: usize, utilities: &[(Pick, i8)], evidence: &[Pick]) {
    let (program, evidence) = (&example.program, literals(example, evidence));
    let is_open = |&choice: &Choice| match program.probabilities(choice) {
        [only] => 0.0 < *only && *only < 1.0,
        several => several.iter().all(|&probability| probability > 0.0),
    };
    let decisions: Vec<Choice> = program.choices().filter(is_open).take(count).collect();
    let utility = |&(at, worth): &(Pick, i8)| (literals(example, &[at])[0], f64::from(worth));
    let utilities: Vec<(Literal, f64)> = utilities.iter().map(utility).collect();

    let mut sums: BTreeMap<Vec<Option<usize>>, (f64, f64)> = BTreeMap::new();
    for (mass, model) in example.worlds().iter().filter(|world| holds(&world.1, &evidence)) {
        let taken: Vec<_> = decisions.iter().map(|&at| outcome_in(program, at, model)).collect();
        let is_allowed = |(&choice, taken): (&Choice, &Option<usize>)| {
            taken.is_some() || program.outcomes(choice).len() == 1
        };
        if decisions.iter().zip(&taken).all(is_allowed) {
            let earned = utilities.iter().filter(|(literal, _)| holds(model, &[*literal]));
            let (all, weighted) = sums.entry(taken).or_default();
            *all += mass;
            *weighted += mass * earned.map(|(_, worth)| worth).sum::<f64>();
        }
    }
    let expected = |(all, weighted): &(f64, f64)| weighted / all;
    for search in [Search::Exact, Search::Local] {
        let found = with_compiler(Technique::Auto, |compiler| {
            compiler.best_strategy(program, &decisions, &utilities, &evidence, search)
        });
        let Some(best) = sums.values().map(expected).reduce(f64::max) else {
            assert_eq!(found.err(), Some(CircuitError::InconsistentEvidence));
            continue;
        };
        let found = found.unwrap();
        let departures = |taken: &[Option<usize>]| {
            let listed = |choice| found.decisions.iter().find(|pair| pair.0 == choice);
            let pairs = decisions.iter().zip(taken);
            pairs.filter(|(at, taken)| listed(**at).is_some_and(|pair| pair.1 != **taken)).count()
        };
        assert!(sums.keys().any(|taken| departures(taken) == 0));
        for (taken, sum) in &sums {
            match departures(taken) {
                0 => assert!((expected(sum) - found.utility).abs() < 1e-9),
                1 => assert!(expected(sum) < found.utility + 1e-9),
                _ => {}
            }
        }
        assert!(found.is_optimal || search == Search::Local);
        assert!(!found.is_optimal || (found.utility - best).abs() < 1e-9);
    }
}

/// Nine facts and a choice of three, under rules that tie most of them together.
fn entangled(bodies: &[Vec<Pick>], is_cyclic: bool) -> Example {
    let mut example = Example::default();
    let mut below = example.add_choice(&[0, 1, 1, 2]);
    (1..10).for_each(|weight| below.extend(example.add_choice(&[4, weight])));
    for bodies in bodies.chunks(8) {
        let heads = example.add_stratum(3);
        for (number, picks) in bodies.iter().enumerate() {
            let mut body: Vec<_> = picks.iter().map(|&picked| pick(&below, picked)).collect();
            body.extend((is_cyclic && number > 3).then(|| Literal::from(heads[(number + 1) % 3])));
            example.program.add_rule(heads[number % 3], &body);
        }
        below.extend(heads.repeat(3));
    }
    example
}

/// Seven decisions that each may start a cascade over three shared facts. Also gives their utilities.
fn cascade(links: &[[usize; 3]], worths: &[(i8, i8)]) -> (Example, Vec<(Pick, i8)>) {
    let mut example = Example::default();
    let facts: Vec<Atom> = (0..10).flat_map(|at| example.add_choice(&[3, 1 + at % 4])).collect();
    let (decisions, chances) = facts.split_at(7);
    let (reached, mut utilities) = (example.add_stratum(7), Vec::new());
    for (at, &(cost, reward)) in worths.iter().enumerate() {
        example.program.add_rule(reached[at], &[decisions[at].into(), chances[at % 3].into()]);
        utilities.push(((decisions[at].index(), false), -cost));
        utilities.push(((reached[at].index(), reward < 0), reward));
    }
    for &[from, to, chance] in links {
        let chance = pick(chances, (chance, chance > 2));
        example.program.add_rule(reached[to], &[reached[from].into(), chance]);
    }
    (example, utilities)
}

fn utilities() -> impl Strategy<Value = Vec<(Pick, i8)>> {
    vec(((0..1000_usize, prop::bool::weighted(0.2)), -20..20_i8), 1..16)
}

proptest! {
    #![proptest_config(Config {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn likeliest_of_programs(rules in rules(1..12), queries in picks(0..7), evidence in picks(0..4)) {
        check_likeliest(&TECHNIQUES, &rules.example(), &queries, &evidence);
    }

    #[test]
    fn likeliest_of_networks(
        roots in vec(vec(1..9_u8, 2..6), 3),
        tables in tables(2..5_usize),
        queries in picks(0..9),
        evidence in picks(0..3),
    ) {
        check_likeliest(&TECHNIQUES, &network(&roots, &tables), &queries, &evidence);
    }

    #[test]
    fn likeliest_of_entangled_facts(
        bodies in vec(picks(1..4), 16..33),
        queries in picks(0..8),
        evidence in picks(1..6),
    ) {
        check_likeliest(&TECHNIQUES[..2], &entangled(&bodies, true), &queries, &evidence);
    }

    #[test]
    fn strategies_of_programs(
        rules in rules(1..8),
        count in 0..6_usize,
        utilities in utilities(),
        evidence in picks(0..2),
    ) {
        check_strategy(&rules.example(), count, &utilities, &evidence);
    }

    /// These have too many strategies for tables.
    #[test]
    fn strategies_of_entangled_decisions(
        bodies in vec(picks(1..4), 16..33),
        is_cyclic in any::<bool>(),
        utilities in utilities(),
        evidence in picks(0..2),
    ) {
        check_strategy(&entangled(&bodies, is_cyclic), 8, &utilities, &evidence);
    }

    #[test]
    fn strategies_of_cascades(
        links in vec([0..7_usize, 0..7_usize, 0..6_usize], 12..20),
        worths in vec((1..9_i8, -12..12_i8), 7),
    ) {
        let (example, utilities) = cascade(&links, &worths);
        check_strategy(&example, 7, &utilities, &[]);
    }

    #[test]
    fn drawn_worlds_have_their_probabilities(rules in rules(1..5), evidence in picks(0..3)) {
        const DRAWS: f64 = 2000.0;
        let example = rules.example();
        let (program, evidence) = (&example.program, literals(&example, &evidence));
        let masses = distribution(&example, &evidence, |model| {
            program.choices().map(|choice| outcome_in(program, choice, model)).collect::<Vec<_>>()
        });
        let model = with_compiler(Technique::Auto, |compiler| {
            compiler.without_subtraction().compile(program, &[], &evidence, &[]).unwrap()
        });
        let Ok(worlds) = model.worlds(Setting::new(model.probabilities())) else {
            assert!(masses.is_empty());
            return Ok(());
        };
        let (total, mut state) = (masses.values().sum::<f64>(), 1_u64);
        assert_close(worlds.evidence().to_f64(), total);
        let mut counts: BTreeMap<_, f64> = BTreeMap::new();
        for _ in 0..DRAWS as usize {
            let world = worlds.draw(|| {
                state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
                (state >> 11) as f64 / (1_u64 << 53) as f64
            });
            assert!(masses.contains_key(&world));
            *counts.entry(world).or_default() += 1.0;
        }
        for (world, mass) in &masses {
            let (count, mean) = (counts.get(world).unwrap_or(&0.0), DRAWS * mass / total);
            assert!((count - mean).abs() <= 5.0 * mean.sqrt() + 5.0, "{count} is far from {mean}");
        }
    }
}

#[test]
fn a_long_hidden_chain_gets_the_values_of_viterbi() {
    const STEPS: usize = 400;
    let (moves, emissions) =
        ([[0.7, 0.2, 0.1], [0.25, 0.35, 0.4], [0.3, 0.3, 0.4]], [0.2, 0.5, 0.9]);
    let mut program = GroundProgram::new();
    let mut states = program.choice(moves[0]);
    let (mut queries, mut evidence, mut scores) = (Vec::new(), Vec::new(), moves[0].map(f64::ln));
    let mut forward = moves[0];
    for step in 0..STEPS {
        let is_seen = step * step % 7 < 2;
        let bodies = [0, 1, 2].map(|state| [states[state], program.fact(emissions[state])]);
        let seen = program.define(&[&bodies[0], &bodies[1], &bodies[2]]);
        evidence.push(if is_seen { seen } else { !seen });
        let rows = moves.map(|row| program.choice(row));
        let previous = states;
        states = [0, 1, 2].map(|to| {
            let bodies = [0, 1, 2].map(|from| [previous[from], rows[from][to]]);
            program.define(&[&bodies[0], &bodies[1], &bodies[2]])
        });
        queries.extend(previous.into_iter().filter(|_| step == 0).chain(states));
        let fit = emissions.map(|emission| if is_seen { emission } else { 1.0 - emission });
        let arrivals = |to: usize| [0, 1, 2].map(|from| fit[from] * moves[from][to]);
        let best =
            |to| scores.iter().zip(arrivals(to)).map(|(s, p)| s + p.ln()).fold(f64::MIN, f64::max);
        scores = [0, 1, 2].map(best);
        forward = [0, 1, 2].map(|to| forward.iter().zip(arrivals(to)).map(|(f, p)| f * p).sum());
    }
    let best = with_compiler(Technique::Auto, |c| c.best_values(&program, &queries, &evidence));
    let expected = scores.into_iter().fold(f64::MIN, f64::max) - forward.iter().sum::<f64>().ln();
    assert_close(best.unwrap().probability.ln(), expected);
}

#[test]
fn the_likeliest_connection_in_a_dense_network_is_its_best_path() {
    const NODES: usize = 40;
    let strength = |a: usize, b: usize| 0.45 / (1 + a.abs_diff(b).pow(3) + (a * b) % 3) as f64;
    let mut program = GroundProgram::new();
    let reached = program.new_atoms(NODES);
    program.add_rule(reached[0], &[]);
    let (mut costs, mut all_absent) = (vec![f64::INFINITY; NODES], 0.0);
    let pairs = (0..NODES).flat_map(|a| (0..a).map(move |b| (a, b)));
    for (a, b) in pairs.clone() {
        let link = program.fact(strength(a, b));
        program.add_rule(reached[a], &[reached[b].into(), link]);
        program.add_rule(reached[b], &[reached[a].into(), link]);
        all_absent += (1.0 - strength(a, b)).ln();
    }
    costs[0] = 0.0;
    for (a, b) in pairs.cycle().take(NODES.pow(3)) {
        let cost = (1.0 / strength(a, b) - 1.0).ln();
        (costs[a], costs[b]) = (costs[a].min(costs[b] + cost), costs[b].min(costs[a] + cost));
    }
    let evidence = [reached[NODES - 1].into()];
    let world = with_compiler(Technique::Auto, |c| c.best_world(&program, &[], &evidence));
    assert_close(world.unwrap().probability.ln(), all_absent - costs[NODES - 1]);
}

#[test]
fn a_long_row_of_decisions_is_solved_exactly() {
    const SITES: usize = 301;
    let mut program = GroundProgram::new();
    let demand = program.fact(0.5);
    let decisions: Vec<Choice> = (0..SITES).map(|_| program.add_choice(&[0.5])).collect();
    let open = |program: &GroundProgram, site: usize| {
        Literal::from(program.outcomes(decisions[site]).next().unwrap())
    };
    let mut utilities: Vec<_> = (0..SITES).map(|site| (open(&program, site), -1.0)).collect();
    for site in 1..SITES {
        let bodies = [site - 1, site].map(|near| [open(&program, near), demand]);
        utilities.push((program.define(&[&bodies[0], &bodies[1]]), 6.0));
    }
    let best = with_compiler(Technique::Auto, |compiler| {
        compiler.best_strategy(&program, &decisions, &utilities, &[], Search::Exact).unwrap()
    });
    assert_close(best.utility, 300.0 * 3.0 - 150.0);
    let every_other = (0..SITES).map(|site| (decisions[site], (site % 2 == 1).then_some(0)));
    assert_eq!(best.decisions, every_other.collect::<Vec<_>>());
}
