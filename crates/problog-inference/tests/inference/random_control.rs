//! Cuts, conditions and collections over probabilistic goals, against plain Prolog in each world.

use std::collections::BTreeMap;

use problog_inference::{Method, Solver};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::enumerator::{World, Worlds};
use crate::load;

const FACTS: [&str; 5] = ["f(1)", "f(2)", "f(1)", "g(2)", "g(3)"];
const LABELS: [f64; 5] = [0.3, 0.5, 0.6, 0.2, 0.9];

struct Generator(Xoshiro256PlusPlus);

impl Generator {
    fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    fn argument(&mut self) -> &'static str {
        ["X", "X", "Y", "Y", "_", "1", "2"][self.below(7)]
    }

    fn goal(&mut self, callable: usize, depth: usize) -> String {
        let mut inner = || self.goal(callable, depth - 1);
        let [a, b, c] = if depth > 0 { [inner(), inner(), inner()] } else { Default::default() };
        match self.below(if depth > 0 { 19 } else { 9 }) {
            0..=2 if callable > 0 => format!("p{}({})", self.below(callable), self.argument()),
            0..=4 => format!("f({})", self.argument()),
            5 => format!("g({})", self.argument()),
            6 => format!("{} = {}", self.argument(), self.argument()),
            7 => "!".to_owned(),
            8 => "true".to_owned(),
            9..=11 => format!("({a}, {b})"),
            12 => format!("({a} ; {b})"),
            13 => format!("({a} -> {b} ; {c})"),
            14 => format!("({a} *-> {b} ; {c})"),
            15 => format!("\\+ {a}"),
            16 => format!("once({a})"),
            17 => format!("call(({a}, {b} ; {c}))"),
            _ => {
                let goal = if callable > 0 {
                    format!("p{}(Z)", self.below(callable))
                } else {
                    "f(Z)".to_owned()
                };
                format!("findall(Z, {goal}, {})", ["[X|_]", "[_,X|_]", "[]", "[_]"][self.below(4)])
            }
        }
    }

    fn rules(&mut self) -> String {
        let mut text =
            ":- dynamic f/1, g/1. q(X) :- p2(Y), (var(Y) -> X = any ; X = Y).\n".to_owned();
        for predicate in 0..3 {
            for _ in 0..=self.below(3) {
                let depth = 1 + self.below(2);
                text += &format!(
                    "p{predicate}({}) :- {}.\n",
                    self.argument(),
                    self.goal(predicate, depth)
                );
            }
        }
        text
    }
}

#[test]
fn control_agrees_with_prolog_in_each_world() {
    let worlds = Worlds { probabilities: &LABELS };
    let labelled: String =
        FACTS.iter().zip(LABELS).map(|(fact, label)| format!("{label}::{fact}. ")).collect();
    let mut uncertain = 0;
    for seed in 0..400 {
        let rules = Generator(Xoshiro256PlusPlus::seed_from_u64(seed)).rules();
        let program = load(&rules);
        let mut holds_in: BTreeMap<String, Vec<World>> = BTreeMap::new();
        for world in 0..1 << FACTS.len() {
            let present = FACTS.iter().enumerate().filter(|(fact, _)| world >> fact & 1 == 1);
            let setup: String = present.map(|(_, fact)| format!("assertz({fact}), ")).collect();
            for solution in program.solve(&format!("({setup} true), q(X)")).unwrap() {
                holds_in
                    .entry(solution.root().argument(1).unwrap().to_string())
                    .or_default()
                    .push(world);
            }
        }
        let program = load(&format!("{rules}{labelled}"));
        let estimates = Solver::new(Method::Exact)
            .solve(&program, &[program.goal("q(X)").unwrap()])
            .expect(&rules);
        for estimate in estimates {
            let holding = holds_in.remove(&estimate.query.to_string()).unwrap_or_default();
            let expected = worlds.probability(|world| holding.contains(&world));
            assert!(
                (estimate.probability.unwrap() - expected).abs() < 1e-12,
                "{estimate:?} should be {expected} in\n{rules}"
            );
            uncertain += usize::from((0.001..0.999).contains(&expected));
        }
        assert!(holds_in.is_empty(), "{holds_in:?} are missing in\n{rules}");
    }
    assert!(uncertain > 300, "only {uncertain} answers were uncertain");
}
