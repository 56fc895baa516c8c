//! What every compiler makes of a part: an arithmetic circuit over the weights of its choices.
//!
//! Its value is the probability of the evidence. Each query has two more inputs: every world is
//! multiplied by the first, `keep`, plus the second, `mark`, if the query holds in it. With `keep` 1
//! and `mark` 0, the derivative for `mark` is thus the probability of the query and the evidence, and
//! one backward pass gives it for all queries. With 0 and 1 for one query, the value itself is that
//! probability, and the backward pass gives its gradient.

mod contraction;
mod passes;
pub(crate) mod weak_orders;

use problog_ground::{Choice, GroundProgram};

pub(crate) use self::contraction::{Axis, Contraction, Operand};
pub(crate) use self::passes::Derivatives;

/// A place in the array of all values: constants, inputs, gates, and then tables.
pub(crate) type Wire = u32;

pub(crate) const ZERO: Wire = 0;
pub(crate) const ONE: Wire = 1;
const FIRST_INPUT: Wire = 2;

/// Keeps every wire within its 32 bits.
pub(crate) const MAX_WIRES: usize = 1 << 31;

/// A gate and its value and derivative; an entry of a table takes half of this.
const BYTES_PER_GATE: usize = 32;

#[derive(Clone, Debug)]
pub(crate) struct Circuit {
    /// The input for the first alternative of each choice, and then the end of them all. The last
    /// alternative of a choice is that no outcome is chosen.
    choices: Vec<Wire>,
    queries: usize,
    /// Each is `a·b + c·d`.
    gates: Vec<[Wire; 4]>,
    contractions: Vec<Contraction>,
    /// The entries of all their results.
    entries: usize,
    pub(crate) root: Wire,
}

impl Circuit {
    /// A circuit of only the inputs, whose value is zero.
    pub(crate) fn new(program: &GroundProgram, queries: usize) -> Self {
        let mut choices = vec![FIRST_INPUT];
        let mut end = FIRST_INPUT;
        for choice in program.choices() {
            end += program.outcomes(choice).len() as Wire + 1;
            choices.push(end);
        }
        Self {
            choices,
            queries,
            gates: Vec::new(),
            contractions: Vec::new(),
            entries: 0,
            root: ZERO,
        }
    }

    pub(crate) fn alternative(&self, choice: Choice, position: usize) -> Wire {
        self.choices[choice.index()] + position as Wire
    }

    /// The number of alternatives of each choice.
    pub(crate) fn choice_sizes(&self) -> impl Iterator<Item = usize> {
        self.choices.windows(2).map(|ends| (ends[1] - ends[0]) as usize)
    }

    pub(crate) fn has_queries(&self) -> bool {
        self.queries > 0
    }

    fn first_query(&self) -> Wire {
        self.choices[self.choices.len() - 1]
    }

    pub(crate) fn keep(&self, query: usize) -> Wire {
        self.first_query() + query as Wire
    }

    pub(crate) fn mark(&self, query: usize) -> Wire {
        self.keep(self.queries + query)
    }

    fn first_gate(&self) -> Wire {
        self.mark(self.queries)
    }

    /// The wire that the next gate or table will get.
    pub(crate) fn end(&self) -> usize {
        self.first_gate() as usize + self.gates.len() + self.entries
    }

    /// The memory that it takes to hold and evaluate this.
    pub(crate) fn bytes(&self) -> usize {
        (self.gates.len() + self.entries / 2) * BYTES_PER_GATE
    }

    /// The gates and the products in contractions.
    pub(crate) fn operations(&self) -> f64 {
        self.gates.len() as f64 + self.contractions.iter().map(Contraction::size).sum::<f64>()
    }

    pub(crate) fn subtracts(&self) -> bool {
        self.contractions.iter().any(Contraction::subtracts)
    }

    /// `a·b + c·d`. Every gate must be added before the first contraction.
    pub(crate) fn gate(&mut self, [a, b]: [Wire; 2], [c, d]: [Wire; 2]) -> Wire {
        match ([a.min(b), a.max(b)], [c.min(d), c.max(d)]) {
            ([ZERO, _], [ZERO, _]) => ZERO,
            ([ZERO, _], [ONE, only]) | ([ONE, only], [ZERO, _]) => only,
            _ => {
                self.gates.push([a, b, c, d]);
                self.end() as Wire - 1
            }
        }
    }

    pub(crate) fn product(&mut self, left: Wire, right: Wire) -> Wire {
        self.gate([left, right], [ZERO, ZERO])
    }

    pub(crate) fn sum(&mut self, left: Wire, right: Wire) -> Wire {
        self.gate([left, ONE], [right, ONE])
    }

    /// Copies values to neighbouring wires, and gives the first.
    pub(crate) fn table(&mut self, entries: impl Iterator<Item = Wire>) -> Wire {
        let start = self.end() as Wire;
        self.gates.extend(entries.map(|entry| [entry, ONE, ZERO, ZERO]));
        start
    }

    /// Gives the first wire of the result.
    pub(crate) fn contract(&mut self, contraction: Contraction) -> Wire {
        let start = self.end() as Wire;
        self.entries += contraction.results();
        self.contractions.push(contraction);
        start
    }
}
