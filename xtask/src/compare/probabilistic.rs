//! Random ProbLog programs over three constants, which keep clear of ProbLog 2's known faults.
//!
//! Predicates come in layers. A rule may call its own layer, which makes cycles, but negates and
//! collects only lower ones, so that every program has a meaning.

use super::dice::Dice;

const CONSTANTS: [&str; 3] = ["a", "b", "c"];
const VARIABLES: [&str; 3] = ["X", "Y", "Z"];

type Predicate = (&'static str, usize);

/// The first layer has only facts.
const LAYERS: [&[Predicate]; 3] =
    [&[("e", 2), ("f", 1), ("g", 0)], &[("p", 2), ("q", 1)], &[("r", 1), ("s", 0)]];

pub(super) fn program(seed: u64) -> String {
    let mut generator = Generator(Dice::new(seed));
    let mut lines = Vec::new();
    for (layer, predicates) in LAYERS.iter().enumerate() {
        for &predicate in *predicates {
            let count = generator.0.roll(1, if layer == 0 { 1 + 2 * predicate.1 } else { 3 });
            lines.extend(
                (0..count).map(|position| generator.clause(predicate, layer, position > 0)),
            );
        }
    }
    for _ in 0..generator.0.roll(1, 3) {
        lines.push(generator.query());
    }
    while generator.0.chance(0.3) {
        lines.push(generator.evidence());
    }
    lines.iter().flat_map(|line| [line, ".\n"]).collect()
}

struct Generator(Dice);

impl Generator {
    /// Each argument is one of `variables`, or now and then a constant.
    fn atom(&mut self, (name, arity): Predicate, variables: &[&'static str]) -> String {
        let mut argument = || {
            let is_constant = variables.is_empty() || self.0.chance(0.2);
            self.0.pick(if is_constant { &CONSTANTS } else { variables })
        };
        let arguments: Vec<&str> = (0..arity).map(|_| argument()).collect();
        if arity == 0 { name.to_owned() } else { format!("{name}({})", arguments.join(",")) }
    }

    fn atom_of(&mut self, layers: &[&[Predicate]], variables: &[&'static str]) -> String {
        let layer = self.0.pick(layers);
        let predicate = self.0.pick(layer);
        self.atom(predicate, variables)
    }

    fn clause(&mut self, predicate: Predicate, layer: usize, may_recur: bool) -> String {
        let body = if layer == 0 { String::new() } else { self.body(layer, may_recur) };
        let bound = variables_of(&body);
        let head = self.atom(predicate, &bound);
        let head = match self.0.roll(0, if layer == 0 { 5 } else { 9 }) {
            0 | 1 if layer == 0 => format!("0.{}::{head}", self.0.roll(1, 9)),
            2 | 3 => format!("0.{}::{head}", self.0.roll(1, 9)),
            4 => {
                let other = self.atom_of(&LAYERS[layer..=layer], &bound);
                format!("0.{}::{head}; 0.{}::{other}", self.0.roll(1, 5), self.0.roll(1, 5))
            }
            _ => head,
        };
        if layer == 0 { head } else { format!("{head} :- {body}") }
    }

    fn body(&mut self, layer: usize, may_recur: bool) -> String {
        let (lower, own) = (&LAYERS[..layer], &LAYERS[layer..=layer]);
        let mut goals = Vec::new();
        for _ in 0..self.0.roll(1, 2) {
            let layers = if may_recur && self.0.chance(0.5) { own } else { lower };
            goals.push(self.atom_of(layers, &VARIABLES));
        }
        let bound = variables_of(&goals.concat());
        match self.0.roll(0, 9) {
            0..=2 => goals.push(format!("\\+{}", self.atom_of(lower, &bound))),
            3 => goals.push(format!(
                "({} ; {})",
                self.atom_of(lower, &bound),
                self.atom_of(lower, &bound)
            )),
            4 if bound.len() > 1 => goals.push(format!("{} \\= {}", bound[0], bound[1])),
            5 => {
                // Sorted, since ProbLog 2 has its own order, and its own count of duplicates.
                let goal = self.0.pick(&["f(W)", "e(a,W)", "e(W,_)"]);
                let size = self.0.roll(0, 2);
                goals.push(format!("findall(W,{goal},L), sort(L,S), length(S,N), N =:= {size}"));
            }
            _ => {}
        }
        goals.join(", ")
    }

    fn query(&mut self) -> String {
        match self.0.roll(0, 5) {
            0 => format!("query(\\+{})", self.atom_of(&LAYERS, &[])),
            // Never one variable twice: ProbLog 2 can answer `p(X,X)` with `p(a,b)`.
            _ => format!("query({})", self.atom_of(&LAYERS[1..], &["_"])),
        }
    }

    /// Most atoms hold in no world, so most evidence is negative.
    fn evidence(&mut self) -> String {
        format!("evidence({},{})", self.atom_of(&LAYERS, &[]), self.0.chance(0.3))
    }
}

fn variables_of(text: &str) -> Vec<&'static str> {
    VARIABLES.into_iter().filter(|variable| text.contains(variable)).collect()
}
