//! Sixty-four random worlds of a cone, one to a bit.
//!
//! They only suggest which choices to keep, so no bound depends on their being fair.

use std::collections::VecDeque;
use std::ops::Range;

use problog_ground::Literal;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use rustc_hash::FxHashMap;

use super::cone::{Cone, node};

/// Whether an outcome, given by its choice and its position, was observed to hold.
pub(super) type Observed = FxHashMap<(problog_ground::Choice, usize), bool>;

#[derive(Default)]
pub(super) struct Worlds {
    /// For each node, the worlds in which it holds.
    words: Vec<u64>,
}

/// Compares random numbers with the probability, digit by digit, until each is decided.
fn bernoulli(random: &mut Xoshiro256PlusPlus, probability: f64) -> u64 {
    if probability >= 1.0 {
        return u64::MAX;
    }
    let mut digits = (probability * 2_f64.powi(64)) as u64;
    let (mut below, mut undecided) = (0, u64::MAX);
    while undecided != 0 && digits != 0 {
        let decided = undecided & random.next_u64();
        below |= decided & 0_u64.wrapping_sub(digits >> 63);
        (undecided, digits) = (undecided & !decided, digits << 1);
    }
    below
}

impl Worlds {
    /// The odds of an outcome that can only help the event are multiplied by 2^`tilt`, and those of
    /// one that can only harm it are divided by that.
    pub(super) fn draw(cone: &Cone, seed: u64, tilt: i32, observed: &Observed) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (helping, harming) = (2_f64.powi(tilt), 2_f64.powi(-tilt));
        let mut words = vec![0; cone.nodes.len()];
        for (choice, outcomes) in &cone.choices {
            let (mut unchosen, mut mass) = (u64::MAX, 1.0);
            for &outcome in outcomes {
                let Some(leaf) = cone.nodes[outcome].leaf else { continue };
                mass -= leaf.probability;
                let weight = match cone.nodes[outcome].signs {
                    [true, false] => leaf.probability * helping,
                    [false, true] => leaf.probability * harming,
                    _ => leaf.probability,
                };
                let share = match observed.get(&(*choice, leaf.position)) {
                    Some(&holds) => f64::from(holds),
                    None => weight / (weight + mass.max(0.0)),
                };
                words[outcome] = unchosen & bernoulli(&mut random, share);
                unchosen &= !words[outcome];
            }
        }
        let mut pending = VecDeque::new();
        for members in &cone.components {
            close(cone, members, &mut words, None, &mut pending);
        }
        Self { words }
    }

    /// The worlds in which a literal holds.
    pub(super) fn of(&self, literal: Literal) -> u64 {
        let word = self.words[node(literal)];
        if literal.is_negated() { !word } else { word }
    }

    /// The worlds in which the kept choices alone make the event hold.
    pub(super) fn decided(&self, cone: &Cone, is_kept: impl Fn(usize) -> bool) -> u64 {
        let (mut surely, mut possibly) = (vec![0; self.words.len()], vec![0; self.words.len()]);
        let mut pending = VecDeque::new();
        for members in &cone.components {
            let first = members.start;
            if let Some(leaf) = cone.nodes[first].leaf {
                let word = self.words[first];
                (surely[first], possibly[first]) =
                    if is_kept(leaf.choice) { (word, word) } else { (0, u64::MAX) };
                continue;
            }
            if cone.nodes[first].signs[0] {
                close(cone, members, &mut surely, Some(&possibly), &mut pending);
            }
            if cone.nodes[first].signs[1] {
                close(cone, members, &mut possibly, Some(&surely), &mut pending);
            }
        }
        if cone.root.is_negated() { !possibly[node(cone.root)] } else { surely[node(cone.root)] }
    }
}

/// The least fixpoint of one component. Negations read `negated`, if it is given.
fn close(
    cone: &Cone,
    members: &Range<usize>,
    words: &mut [u64],
    negated: Option<&[u64]>,
    pending: &mut VecDeque<usize>,
) {
    let rules = cone.rules_of(members);
    let mut is_pending = vec![false; if members.len() > 1 { members.len() } else { 0 }];
    let mut next = rules.clone();
    let mut uses = [].iter();
    loop {
        let Some(rule) = next.next().or_else(|| uses.next().map(|&rule: &u32| rule as usize))
        else {
            let Some(changed) = pending.pop_front() else { return };
            is_pending[changed - members.start] = false;
            uses = cone.nodes[changed].uses.iter();
            continue;
        };
        if rule >= rules.end {
            continue;
        }
        let head = cone.rules[rule].head;
        let gained = cone.body(rule).iter().fold(!words[head], |all, &part| {
            all & match part.is_negated() {
                true => !negated.unwrap_or(words)[node(part)],
                false => words[node(part)],
            }
        });
        words[head] |= gained;
        if gained != 0
            && let Some(is_pending) = is_pending.get_mut(head - members.start)
            && !std::mem::replace(is_pending, true)
        {
            pending.push_back(head);
        }
    }
}
