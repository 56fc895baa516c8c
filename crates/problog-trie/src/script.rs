//! The and/or graph that a trie translates to.

use std::fmt::{self, Display};

/// An input of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operand {
    /// Holds when this fact does.
    Fact(u32),
    /// The result of an earlier step, by its position in [`Script::steps`].
    Step(usize),
}

/// One line of a script.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// A fact, and what its proofs need after it.
    And(Operand, Operand),
    /// Two or more alternatives, in ascending order.
    Or(Vec<Operand>),
}

/// The result of a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Top {
    /// There is no proof.
    False,
    /// Some proof needs no fact.
    True,
    /// Some proof holds exactly when this operand does.
    Operand(Operand),
}

/// What [`Script::fold`] asks the value of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gate<'a, T> {
    /// A fact, each time that it is used.
    Fact(u32),
    /// The conjunction of these values, which is true if there are none.
    And(&'a [T]),
    /// The disjunction of these values, which is false if there are none.
    Or(&'a [T]),
}

/// The disjunction of a set of proofs, as steps of which no two are equal and none is unused.
///
/// Made by [`ProofTrie::translate`](crate::ProofTrie::translate).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Script {
    pub(crate) steps: Vec<Step>,
    pub(crate) top: Top,
}

impl Script {
    /// The steps, each after those that it uses.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The result.
    pub fn top(&self) -> Top {
        self.top
    }

    /// The value of the result, with `value` called once for each step. With the nodes of a formula
    /// as values, this builds the formula.
    pub fn fold<T: Clone>(&self, mut value: impl FnMut(Gate<T>) -> T) -> T {
        let mut steps: Vec<T> = Vec::with_capacity(self.steps.len());
        let mut operands = Vec::new();
        for step in &self.steps {
            let (inputs, gate): (&[Operand], fn(_) -> _) = match step {
                Step::And(fact, rest) => (&[*fact, *rest], Gate::And),
                Step::Or(alternatives) => (alternatives, Gate::Or),
            };
            operands.clear();
            operands.extend(inputs.iter().map(|&input| match input {
                Operand::Fact(fact) => value(Gate::Fact(fact)),
                Operand::Step(step) => steps[step].clone(),
            }));
            steps.push(value(gate(&operands[..])));
        }
        match self.top {
            Top::False => value(Gate::Or(&[])),
            Top::True => value(Gate::And(&[])),
            Top::Operand(Operand::Fact(fact)) => value(Gate::Fact(fact)),
            Top::Operand(Operand::Step(step)) => steps.swap_remove(step),
        }
    }

    /// Prints the script as the paper does, with steps counted from `n1` and facts called `name`.
    pub fn display<N: Display>(&self, name: impl Fn(u32) -> N) -> impl Display {
        fmt::from_fn(move |f| {
            let show = |operand| match operand {
                Operand::Fact(fact) => name(fact).to_string(),
                Operand::Step(step) => format!("n{}", step + 1),
            };
            for (position, step) in self.steps.iter().enumerate() {
                let body = match step {
                    Step::And(fact, rest) => [*fact, *rest].map(show).join(" ∧ "),
                    Step::Or(operands) => {
                        operands.iter().copied().map(show).collect::<Vec<_>>().join(" ∨ ")
                    }
                };
                writeln!(f, "{} = {body}", show(Operand::Step(position)))?;
            }
            match self.top {
                Top::False => writeln!(f, "top = false"),
                Top::True => writeln!(f, "top = true"),
                Top::Operand(operand) => writeln!(f, "top = {}", show(operand)),
            }
        })
    }
}
