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
