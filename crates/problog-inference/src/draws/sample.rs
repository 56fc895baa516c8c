//! One sample.

use std::sync::Arc;

use problog_bdd::Scaled;
use problog_syntax::Term;
use rustc_hash::FxHashMap;

/// What holds in one sampled world.
#[derive(Clone, Debug)]
pub struct Sample {
    pub(super) terms: Arc<[Term]>,
    /// Whether all the samples of the stream have these terms.
    pub(super) shares_terms: bool,
    pub(super) answers: Vec<Entry>,
    pub(super) facts: Vec<Entry>,
    pub(super) probability: Option<Scaled>,
    pub(super) output: String,
}

/// The number of a term, and whether it holds.
pub(super) type Entry = (u32, bool);

/// Whether one term holds in a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Truth<'a> {
    /// An answer or a fact.
    pub term: &'a Term,
    /// Whether it holds.
    pub holds: bool,
    /// If the program was grounded, a small number that this term has in every sample of the
    /// stream. It is for keeping what is made of the term, such as its text.
    pub number: Option<usize>,
}

impl Sample {
    /// Each answer of the goals once, in their order. If the program was grounded, they include
    /// those that hold only in other worlds. Otherwise all that fails is a goal without an answer.
    pub fn answers(&self) -> impl ExactSizeIterator<Item = Truth<'_>> {
        self.truths(&self.answers)
    }

    /// If they were [asked for](super::Sampling::with_facts), the probabilistic heads that the goals
    /// and the evidence reached in this world, each once. That of a rule is reached if its body
    /// holds. A head holds if it was chosen, or if another clause proves it.
    pub fn facts(&self) -> impl ExactSizeIterator<Item = Truth<'_>> {
        self.truths(&self.facts)
    }

    /// If it was [asked for](super::Sampling::with_probability), the probability that each head
    /// which was reached is chosen or not as it was here. Those choices decide the sample. It is not
    /// divided by the probability of the evidence.
    pub fn probability(&self) -> Option<Scaled> {
        self.probability
    }

    /// What the program wrote in this world. It does not go to the program's host.
    pub fn output(&self) -> &str {
        &self.output
    }

    fn truths<'a>(&'a self, entries: &'a [Entry]) -> impl ExactSizeIterator<Item = Truth<'a>> {
        entries.iter().map(|&(number, holds)| Truth {
            term: &self.terms[number as usize],
            holds,
            number: self.shares_terms.then_some(number as usize),
        })
    }
}

/// Numbers terms as they come.
#[derive(Default)]
pub(super) struct Numbering(FxHashMap<Term, u32>);

impl Numbering {
    pub(super) fn number(&mut self, term: Term) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(term).or_insert(next)
    }

    /// `None` if the term has come before.
    pub(super) fn number_if_new(&mut self, term: Term) -> Option<u32> {
        let next = self.0.len() as u32;
        Some(self.number(term)).filter(|&number| number == next)
    }

    pub(super) fn into_terms(self) -> Arc<[Term]> {
        let mut numbered: Vec<_> = self.0.into_iter().collect();
        numbered.sort_unstable_by_key(|&(_, number)| number);
        numbered.into_iter().map(|(term, _)| term).collect()
    }
}

/// A negative head inhibits its atom, and is no fact to list.
pub(super) fn is_listed(head: &Term) -> bool {
    !matches!(head.root().functor(), Some(("\\+" | "not", 1)))
}
