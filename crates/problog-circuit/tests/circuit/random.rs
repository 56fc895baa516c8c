//! Random programs against their possible worlds.

use std::ops::Range;

use problog_bdd::{Limits, backends};
use problog_circuit::{Compiler, Model, Setting};
use problog_ground::{Atom, Literal};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::TECHNIQUES;
use crate::worlds::{Example, Pick, compare, pick};

const MAX_WORLDS: usize = 1000;

pub(crate) fn picks(count: Range<usize>) -> impl Strategy<Value = Vec<Pick>> {
    vec((0..1000_usize, prop::bool::weighted(0.25)), count)
}

/// Rules over some shared choices, in strata.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    choices: Vec<Vec<u8>>,
    strata: Vec<Stratum>,
    /// Bodies may read only this many of the latest atoms, besides the outcomes.
    window: usize,
    is_cyclic: bool,
}

/// A number of atoms, and the head and body of each rule.
type Stratum = (usize, Vec<(usize, Vec<Pick>)>);

pub(crate) fn rules(strata: Range<usize>) -> impl Strategy<Value = Rules> {
    let body = prop_oneof![30 => picks(1..4), 1 => picks(0..12)];
    let choices = vec(prop_oneof![vec(1..9_u8, 2), vec(0..5_u8, 2..6)], 1..8);
    let strata = vec((1..5_usize, vec((0..4_usize, body), 1..14)), strata);
    (choices, strata, 2..20_usize, any::<bool>()).prop_map(
        |(choices, strata, window, is_cyclic)| Rules { choices, strata, window, is_cyclic },
    )
}

impl Rules {
    pub(crate) fn example(&self) -> Example {
        let mut example = Example::default();
        let mut outcomes = vec![Atom::TRUE];
        outcomes.extend(self.choices.iter().flat_map(|weights| example.add_choice(weights)));
        let mut defined: Vec<Atom> = Vec::new();
        for (count, rules) in &self.strata {
            let below: Vec<_> =
                defined.iter().rev().take(self.window).chain(&outcomes).copied().collect();
            let heads = example.add_stratum(*count);
            for (head, picks) in rules {
                let literal = |&(index, is_negated): &Pick| match self.is_cyclic && index < 350 {
                    true => pick(&heads, (index, false)),
                    false => pick(&below, (index, is_negated)),
                };
                let body: Vec<_> = picks.iter().map(literal).collect();
                example.program.add_rule(heads[head % count], &body);
            }
            defined.extend(heads);
        }
        example
    }
}

/// A variable of a network: its two parents, its number of values, and the rows of its table.
pub(crate) type Table = ([usize; 2], usize, Vec<usize>);

pub(crate) fn tables(values: impl Strategy<Value = usize>) -> impl Strategy<Value = Vec<Table>> {
    vec(([0..99_usize, 0..99_usize], values, vec(0..9999_usize, 61)), 3..9)
}

/// Most rows give one value. Some give none, two at once, or an annotated disjunction of two.
pub(crate) fn network(roots: &[Vec<u8>], tables: &[Table]) -> Example {
    let mut example = Example::default();
    let mut variables: Vec<_> = roots.iter().map(|weights| example.add_choice(weights)).collect();
    for (parents, count, rows) in tables {
        let [left, right] = parents.map(|parent| &variables[parent % variables.len()]);
        let values = example.add_stratum(*count);
        let bodies =
            left.iter().flat_map(|&a| right.iter().map(move |&b| [a, b].map(Literal::from)));
        for (body, &row) in bodies.zip(rows.iter().cycle()) {
            let heads = [values[row % count], values[(row + 1) % count]];
            match row / 100 {
                0..5 => {}
                5 => heads.iter().for_each(|&head| example.program.add_rule(head, &body)),
                6..9 if example.world_count() < MAX_WORLDS => {
                    for (head, outcome) in heads.into_iter().zip(example.add_choice(&[0, 1, 2])) {
                        example.program.add_rule(head, &[body[0], body[1], outcome.into()]);
                    }
                }
                _ => example.program.add_rule(heads[0], &body),
            }
        }
        variables.push(values);
    }
    example
}

proptest! {
    #![proptest_config(Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn short_programs(rules in rules(1..4), evidence in picks(0..4), all in vec(picks(0..4), 0..4)) {
        compare(&TECHNIQUES, &rules.example(), &evidence, &all);
    }

    #[test]
    fn lanes_have_the_digits_of_single_settings(
        rules in rules(1..4),
        queries in picks(1..4),
        evidence in picks(0..2),
    ) {
        let program = rules.example().program;
        let atoms: Vec<Atom> = program.atoms().collect();
        let [queries, evidence] =
            [queries, evidence].map(|picks| picks.iter().map(|&p| pick(&atoms, p)).collect::<Vec<_>>());
        let (backend, limits) = (&backends()[0], Limits::default());
        let compiler = Compiler::new(&**backend, &limits).without_subtraction();
        let model = compiler.compile(&program, &queries, &evidence, &[]).unwrap();
        let rows: [Vec<f64>; Model::LANES] = std::array::from_fn(|lane| {
            (0..model.probabilities().len()).map(|fact| 0.2 / (1 + (fact + lane) % 5) as f64).collect()
        });
        let settings = rows.each_ref().map(|row| Setting::new(row));
        let alone = settings.map(|setting| model.evaluate(setting));
        match model.evaluate_lanes(settings) {
            None => assert!(alone.iter().any(|one| one.as_ref().ok().is_none_or(|it| it.queries.contains(&0.0)))),
            Some((evidence, queries)) => {
                for (lane, one) in alone.into_iter().map(Result::unwrap).enumerate() {
                    assert_eq!(one.evidence, evidence[lane]);
                    assert_eq!(one.queries, queries.iter().map(|all| all[lane]).collect::<Vec<_>>());
                }
            }
        }
    }

    #[test]
    fn long_programs(rules in rules(12..30), evidence in picks(0..4), all in vec(picks(0..9), 0..4)) {
        compare(&TECHNIQUES, &rules.example(), &evidence, &all);
    }

    #[test]
    fn networks(
        roots in vec(vec(1..5_u8, 2..8), 3),
        tables in tables(2..5_usize),
        evidence in picks(0..3),
        all in vec(picks(0..3), 0..3),
    ) {
        compare(&TECHNIQUES, &network(&roots, &tables), &evidence, &all);
    }

    /// Their dense tables would be too large for elimination alone.
    #[test]
    fn networks_of_many_values(
        roots in vec(vec(1..5_u8, 2..8), 3),
        tables in tables(prop_oneof![2..5_usize, 18..30_usize]),
        evidence in picks(0..3),
        all in vec(picks(0..3), 0..3),
    ) {
        compare(&TECHNIQUES[..3], &network(&roots, &tables), &evidence, &all);
    }
}
