//! The rules and choices of a ground program.

use std::ops::Range;

use crate::{Atom, Literal};

const NONE: u32 = u32::MAX;

/// How far rounding may have moved each probability of a choice.
const ROUNDING: f64 = 2.0 * f64::EPSILON;

/// A random choice of at most one of its outcomes. A probabilistic fact has one outcome, and an
/// annotated disjunction has one for each head. They are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Choice(u32);

impl Choice {
    /// Its number.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an atom stands for, if it is not defined by rules.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The choice that it is an outcome of.
    pub choice: Choice,
    /// Its position among that choice's outcomes.
    pub position: usize,
    /// The probability that it is chosen.
    pub probability: f64,
}

#[derive(Clone, Copy, Debug)]
enum Definition {
    Rules { first: u32, last: u32 },
    Outcome(Choice),
}

/// The rules of an atom are chained, since grounding finds them in no particular order.
#[derive(Clone, Copy, Debug)]
struct Rule {
    body_end: usize,
    next: u32,
}

/// Atoms, their rules, and random choices. It only grows.
///
/// As with a slice and its indices, an atom or a choice of another program makes a method panic or
/// give nonsense.
#[derive(Clone, Debug)]
pub struct GroundProgram {
    definitions: Vec<Definition>,
    rules: Vec<Rule>,
    bodies: Vec<Literal>,
    /// The first outcome of each choice, and where its probabilities end.
    choices: Vec<(Atom, usize)>,
    probabilities: Vec<f64>,
}

impl Default for GroundProgram {
    fn default() -> Self {
        Self::new()
    }
}

impl GroundProgram {
    /// A program of only [`Atom::TRUE`], with its one empty rule.
    pub fn new() -> Self {
        let mut program = Self {
            definitions: Vec::new(),
            rules: Vec::new(),
            bodies: Vec::new(),
            choices: Vec::new(),
            probabilities: Vec::new(),
        };
        let truth = program.add_atom();
        program.add_rule(truth, &[]);
        program
    }

    /// A new atom, which is false until it gets a rule.
    pub fn add_atom(&mut self) -> Atom {
        self.definitions.push(Definition::Rules { first: NONE, last: NONE });
        Atom(self.definitions.len() as u32 - 1)
    }

    /// Makes `head` hold wherever all of `body` does.
    ///
    /// # Panics
    ///
    /// If `head` is an outcome.
    pub fn add_rule(&mut self, head: Atom, body: &[Literal]) {
        let Definition::Rules { first, last } = &mut self.definitions[head.index()] else {
            panic!("an outcome cannot have rules");
        };
        let rule = self.rules.len() as u32;
        match self.rules.get_mut(*last as usize) {
            Some(previous) => previous.next = rule,
            None => *first = rule,
        }
        *last = rule;
        self.bodies.extend_from_slice(body);
        self.rules.push(Rule { body_end: self.bodies.len(), next: NONE });
    }

    /// A new choice, with a new atom for each probability. They must sum to at most 1, up to
    /// rounding; with the rest, no outcome is chosen.
    pub fn add_choice(&mut self, probabilities: &[f64]) -> Choice {
        let choice = Choice(self.choices.len() as u32);
        self.probabilities.extend_from_slice(probabilities);
        self.choices.push((Atom(self.definitions.len() as u32), self.probabilities.len()));
        self.definitions.extend(probabilities.iter().map(|_| Definition::Outcome(choice)));
        choice
    }

    /// Every atom, in order.
    pub fn atoms(
        &self,
    ) -> impl ExactSizeIterator<Item = Atom> + DoubleEndedIterator + Clone + use<> {
        (0..self.definitions.len() as u32).map(Atom)
    }

    /// Every choice, in order.
    pub fn choices(&self) -> impl ExactSizeIterator<Item = Choice> + use<> {
        (0..self.choices.len() as u32).map(Choice)
    }

    /// The number of rules.
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// The bodies of an atom's rules, in the order in which they were added.
    pub fn rules(&self, atom: Atom) -> impl Iterator<Item = &[Literal]> + Clone {
        let mut next = match self.definitions[atom.index()] {
            Definition::Rules { first, .. } => first,
            Definition::Outcome(_) => NONE,
        };
        std::iter::from_fn(move || {
            let index = next as usize;
            let rule = self.rules.get(index)?;
            next = rule.next;
            let start = index.checked_sub(1).map_or(0, |previous| self.rules[previous].body_end);
            Some(&self.bodies[start..rule.body_end])
        })
    }

    /// What the atom is an outcome of, unless it is defined by rules.
    pub fn outcome(&self, atom: Atom) -> Option<Outcome> {
        let Definition::Outcome(choice) = self.definitions[atom.index()] else { return None };
        let position = atom.index() - self.choices[choice.index()].0.index();
        Some(Outcome { choice, position, probability: self.probabilities(choice)[position] })
    }

    /// The atoms of a choice's outcomes.
    pub fn outcomes(&self, choice: Choice) -> impl ExactSizeIterator<Item = Atom> + use<> {
        let first = self.choices[choice.index()].0.0;
        (first..first + self.probabilities(choice).len() as u32).map(Atom)
    }

    /// The probabilities of a choice's outcomes.
    pub fn probabilities(&self, choice: Choice) -> &[f64] {
        &self.probabilities[self.span(choice)]
    }

    /// As [`Self::probabilities`], to be changed. They must still sum to at most 1.
    pub fn probabilities_mut(&mut self, choice: Choice) -> &mut [f64] {
        let span = self.span(choice);
        &mut self.probabilities[span]
    }

    fn span(&self, choice: Choice) -> Range<usize> {
        let start = choice.index().checked_sub(1).map_or(0, |previous| self.choices[previous].1);
        start..self.choices[choice.index()].1
    }

    /// The probability that none of a choice's outcomes is chosen. It is exactly 0 if there are
    /// several whose probabilities sum to 1 up to rounding.
    pub fn rest(&self, choice: Choice) -> f64 {
        rest_of(self.probabilities(choice))
    }

    /// The same program with stand-ins for its probabilities, under which every outcome and every rest
    /// is possible. What simplification makes of it holds for any probabilities.
    #[must_use]
    pub fn with_open_probabilities(&self) -> Self {
        let counts = self.choices().map(|choice| self.outcomes(choice).len());
        let probabilities = counts.flat_map(|count| std::iter::repeat_n(0.5 / count as f64, count));
        Self { probabilities: probabilities.collect(), ..self.clone() }
    }
}

/// [`GroundProgram::rest`] for a choice with these probabilities.
pub fn rest_of(probabilities: &[f64]) -> f64 {
    let rest = 1.0 - probabilities.iter().sum::<f64>();
    let rounding = match probabilities.len() {
        1 => 0.0,
        count => ROUNDING * count as f64,
    };
    if rest > rounding { rest } else { 0.0 }
}
