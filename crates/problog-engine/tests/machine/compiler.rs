//! Random programs give the same solutions compiled as they do asserted, when they are interpreted.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::load;

const PREDICATES: usize = 4;

struct Generator(Xoshiro256PlusPlus);

impl Generator {
    fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    fn variable(&mut self) -> String {
        ["A", "B", "C", "D", "E"][self.below(5)].to_owned()
    }

    /// Variables inside compounds are used once, which keeps terms from containing themselves.
    fn term(&mut self) -> String {
        match self.below(12) {
            0..=6 => self.variable(),
            7 | 8 => self.below(3).to_string(),
            9 => format!("f(_, {})", self.below(2)),
            10 => "[1|_]".to_owned(),
            _ => "[]".to_owned(),
        }
    }

    fn call(&mut self, predicate: usize) -> String {
        format!("p{predicate}({}, {}, {})", self.term(), self.term(), self.term())
    }

    fn goal(&mut self, callable: usize, depth: usize) -> String {
        let mut inner = || self.goal(callable, depth.saturating_sub(1));
        let [a, b, c] = if depth > 0 { [inner(), inner(), inner()] } else { Default::default() };
        match self.below(if depth > 0 { 22 } else { 12 }) {
            0..=3 if callable > 0 => {
                let predicate = self.below(callable);
                self.call(predicate)
            }
            0..=4 => format!("n({})", self.variable()),
            5 => format!("{} = {}", self.term(), self.term()),
            6 => format!("{} \\== {}", self.term(), self.term()),
            7 => format!("var({})", self.variable()),
            8 => "!".to_owned(),
            9 => format!("(integer(A) -> {} is A + 1 ; true)", self.variable()),
            10 => format!("pair([{}, g({})], [_, g(_)])", self.term(), self.term()),
            11 => "true".to_owned(),
            12..=15 => format!("({a}, {b}, {c})"),
            16 | 17 => format!("({a} ; {b})"),
            18 => format!("({a} -> {b} ; {c})"),
            19 => format!("({a} *-> {b} ; {c})"),
            20 => format!("\\+ {a}"),
            _ => format!("findall(x, {a}, [_|_])"),
        }
    }

    fn clauses(&mut self) -> Vec<String> {
        let mut clauses = Vec::new();
        for predicate in 0..PREDICATES {
            for _ in 0..=self.below(3) {
                let depth = self.below(3);
                clauses.push(format!(
                    "({} :- {})",
                    self.call(predicate),
                    self.goal(predicate, depth)
                ));
            }
        }
        clauses
    }
}

#[test]
fn compiled_and_interpreted_clauses_agree() {
    const BASE: &str = "n(0). n(1). pair([X|T], [X|T]).";
    let mut with_solutions = 0;
    for seed in 0..1500 {
        let clauses = Generator(Xoshiro256PlusPlus::seed_from_u64(seed)).clauses();
        let text = format!("{BASE}\n{}.", clauses.join(".\n"));
        let asserts: String =
            clauses.iter().map(|clause| format!("\\+ \\+ assertz({clause}), ")).collect();
        let compiled = load(&text);
        let interpreted = load(&format!("{BASE} fill :- {asserts} true."));
        for goal in ["p3(X, Y, Z)", "p2(1, X, X)", "p1([1], 0, X)"] {
            let solutions = |program: &problog_engine::Program, setup: &str| {
                let found = program.solve(&format!("{setup}, {goal}")).unwrap();
                found
                    .iter()
                    .map(|term| term.root().argument(1).unwrap().to_term())
                    .collect::<Vec<_>>()
            };
            let expected = solutions(&interpreted, "fill");
            assert_eq!(solutions(&compiled, "true"), expected, "{goal} in\n{text}");
            with_solutions += usize::from(!expected.is_empty());
        }
    }
    assert!(with_solutions > 1000, "only {with_solutions} goals had solutions");
}
