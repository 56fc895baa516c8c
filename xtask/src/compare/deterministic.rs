//! Random Prolog programs that end, with cut, if-then-else, negation, findall and arithmetic.
//!
//! Predicate `pN/2` takes a small integer and gives one. It calls only lower predicates, and itself
//! on a smaller argument. `answer/1` gives all solutions in their order, duplicates included.

use super::dice::Dice;

const PREDICATES: usize = 4;
const DEPTH: usize = 2;

pub(super) fn program(seed: u64) -> String {
    let mut generator = Generator { dice: Dice::new(seed), level: 0, variables: 0 };
    let mut text = String::new();
    for _ in 0..generator.dice.roll(2, 5) {
        text += &format!("p0({},{}).\n", generator.dice.roll(0, 3), generator.dice.roll(0, 3));
    }
    for level in 1..PREDICATES {
        generator.level = level;
        let count = generator.dice.roll(1, 3);
        text.extend((0..count).map(|_| generator.clause()));
        if generator.dice.chance(0.4) {
            let last = generator.dice.pick(&["Y = Z", "Y is Z + X", "!, Y = Z"]);
            text += &format!("p{level}(X,Y) :- X > 0, X < 4, M is X - 1, p{level}(M,Z), {last}.\n");
        }
    }
    let calls: Vec<String> =
        (1..PREDICATES).map(|level| format!("P = {level}, p{level}(X,Y)")).collect();
    text + &format!(
        "answer(L) :- findall([P,X,Y], (between(0,3,X), ({})), L).\n",
        calls.join(" ; ")
    )
}

struct Generator {
    dice: Dice,
    level: usize,
    /// How many the clause has.
    variables: usize,
}

impl Generator {
    fn clause(&mut self) -> String {
        self.variables = 0;
        let input =
            if self.dice.chance(0.2) { self.dice.roll(0, 3).to_string() } else { "X".to_owned() };
        let body = self.body(DEPTH, std::slice::from_ref(&input), "Y");
        format!("p{}({input},Y) :- {body}.\n", self.level)
    }

    fn variable(&mut self) -> String {
        self.variables += 1;
        format!("V{}", self.variables)
    }

    fn value(&mut self, known: &[String]) -> String {
        known
            .get(self.dice.roll(0, known.len()))
            .cloned()
            .unwrap_or_else(|| self.dice.roll(0, 3).to_string())
    }

    fn expression(&mut self, known: &[String]) -> String {
        let (left, right) = (self.value(known), self.value(known));
        match self.dice.roll(0, 6) {
            0 => left,
            1 => format!("{}({left},{right})", self.dice.pick(&["min", "max"])),
            2 => format!(
                "({left} - {right}) {} 2",
                self.dice.pick(&["//", "mod", "rem", "div", ">>"])
            ),
            3 => format!("{}({left} - 2)", self.dice.pick(&["abs", "sign", "-"])),
            _ => format!("{left} {} {right}", self.dice.pick(&["+", "-", "*", "/\\", "xor"])),
        }
    }

    /// A conjunction that binds `output` to an integer, given the integers in `known`.
    fn body(&mut self, depth: usize, known: &[String], output: &str) -> String {
        let (mut known, mut goals) = (known.to_vec(), Vec::new());
        for _ in 0..self.dice.roll(0, depth.max(1)) {
            goals.push(match self.dice.roll(0, 5) {
                0 => "!".to_owned(),
                1 => self.test(depth, &known),
                _ => {
                    let variable = self.variable();
                    let goal = self.producer(depth, &known, &variable);
                    known.push(variable);
                    goal
                }
            });
        }
        goals.push(self.producer(depth, &known, output));
        if self.dice.chance(0.1) {
            goals.push("!".to_owned());
        }
        goals.join(", ")
    }

    fn test(&mut self, depth: usize, known: &[String]) -> String {
        if depth > 0 && self.dice.chance(0.5) {
            let variable = self.variable();
            let goal = self.body(depth - 1, known, &variable);
            return format!("\\+ ({goal}, {variable} > {})", self.value(known));
        }
        let comparison = self.dice.pick(&["<", "=<", ">", ">=", "=:=", "=\\="]);
        format!("{} {comparison} {}", self.expression(known), self.value(known))
    }

    fn producer(&mut self, depth: usize, known: &[String], output: &str) -> String {
        let kind = self.dice.roll(0, if depth == 0 { 3 } else { 10 });
        let body = |this: &mut Self, output: &str| this.body(depth - 1, known, output);
        match kind {
            0 => format!("{output} is {}", self.expression(known)),
            1 => format!("member({output},[{},{}])", self.value(known), self.value(known)),
            2 | 3 => {
                format!("p{}({},{output})", self.dice.roll(0, self.level - 1), self.value(known))
            }
            4 => format!("({} ; {})", body(self, output), body(self, output)),
            5 => format!(
                "({} -> {} ; {})",
                self.test(depth - 1, known),
                body(self, output),
                body(self, output)
            ),
            6 => {
                let (found, arrow) = (self.variable(), self.dice.pick(&["->", "*->"]));
                format!(
                    "({} {arrow} {output} = {found} ; {})",
                    body(self, &found),
                    body(self, output)
                )
            }
            7 => format!("{}(({}))", self.dice.pick(&["once", "call"]), body(self, output)),
            8 => {
                let (ball, goal) = (self.variable(), body(self, output));
                let guard = format!("({output} > 1 -> throw(ball({output})) ; true)");
                format!("catch(({goal}, {guard}), ball({ball}), {output} is -{ball})")
            }
            _ => {
                let (item, list) = (self.variable(), self.variable());
                let summary = self.dice.pick(&["length", "sum_list", "last"]);
                format!(
                    "findall({item}, ({}), {list}), {summary}({list},{output})",
                    body(self, &item)
                )
            }
        }
    }
}
