//! A generated program, and the ways to write it.

use std::collections::BTreeMap;

use anyhow::Result;

use crate::bench_peers::answers::{Originals, key};
use crate::random::Random;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variant {
    Plain,
    /// The clauses come in a random order, and every predicate and constant has a random name.
    Shuffled,
    /// Left recursion for right.
    Left,
    /// One fact for both directions of a link, under a symmetric rule.
    Symmetric,
}

impl Variant {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Shuffled => "shuffled",
            Self::Left => "left",
            Self::Symmetric => "symmetric",
        }
    }
}

#[derive(Default)]
pub(super) struct Model {
    /// Without their full stops.
    pub clauses: Vec<String>,
    /// Ground atoms, with their probabilities if a formula gives them.
    pub queries: Vec<(String, Option<f64>)>,
}

impl Model {
    pub(super) fn program(
        self,
        variant: Variant,
        random: &mut Random,
    ) -> Result<(String, Originals)> {
        let Self { mut clauses, mut queries } = self;
        clauses.extend(queries.iter().map(|(atom, _)| format!("query({atom})")));
        let mut originals = Originals::new();
        if variant == Variant::Shuffled {
            // Names are given after the shuffle, so their order tells nothing either.
            random.shuffle(&mut clauses);
            let mut names = BTreeMap::new();
            for clause in &mut clauses {
                *clause = renamed(clause, &mut names);
            }
            for (atom, _) in &mut queries {
                let original = key(atom)?;
                *atom = renamed(atom, &mut names);
                originals.insert(key(atom)?, original);
            }
        }
        let known =
            queries.iter().filter_map(|(atom, p)| Some(format!("% {atom} {:.12e}\n", (*p)?)));
        let mut text: String = known.collect();
        if !text.is_empty() {
            text = format!("%Expected outcome:\n{text}\n");
        }
        text.extend(clauses.into_iter().map(|clause| clause + ".\n"));
        Ok((text, originals))
    }
}

fn renamed(text: &str, names: &mut BTreeMap<String, usize>) -> String {
    let is_separator = |c: char| !c.is_ascii_alphanumeric() && c != '_';
    let pieces = text.split_inclusive(is_separator).map(|piece| {
        let word = piece.trim_end_matches(is_separator);
        let is_atom = word.starts_with(|c: char| c.is_ascii_lowercase());
        if !is_atom || ["query", "evidence"].contains(&word) {
            return piece.to_owned();
        }
        let next = names.len();
        format!("x{}{}", names.entry(word.to_owned()).or_insert(next), &piece[word.len()..])
    });
    pieces.collect()
}

/// A multiple of 0.001, so that its text is short.
pub(super) fn probability(random: &mut Random, least: f64, most: f64) -> f64 {
    ((least + (most - least) * random.fraction()) * 1e3).round() / 1e3
}

/// Positive multiples of 0.001 whose sum is 1.
pub(super) fn distribution(random: &mut Random, outcomes: usize) -> Vec<f64> {
    let weights: Vec<usize> = (0..outcomes).map(|_| 1 + random.below(20)).collect();
    let total: usize = weights.iter().sum();
    let mut shares: Vec<usize> = weights.iter().map(|weight| 1000 * weight / total).collect();
    shares[0] += 1000 - shares.iter().sum::<usize>();
    shares.iter().map(|&share| share as f64 / 1e3).collect()
}

/// The head of an annotated disjunction.
pub(super) fn choice(probabilities: &[f64], atom: impl Fn(usize) -> String) -> String {
    let heads = probabilities.iter().enumerate().map(|(value, p)| format!("{p}::{}", atom(value)));
    heads.collect::<Vec<_>>().join("; ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn renames_only_predicates_and_constants() {
        let names = &mut BTreeMap::new();
        assert_eq!(renamed("0.5::p(a,Xs) :- q_1(Xs), p", names), "0.5::x0(x1,Xs) :- x2(Xs), x0");
        assert_eq!(renamed("evidence(q_1(b))", names), "evidence(x2(x3))");
    }
}
