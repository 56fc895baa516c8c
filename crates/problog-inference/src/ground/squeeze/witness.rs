//! Why an event holds in one world: a few likely choices that decide it.
//!
//! A true atom needs the body of one rule, which makes a proof. A false atom needs a false literal in
//! each of its rules, which makes a cut.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use problog_ground::Literal;

use super::cone::{Cone, Leaf, node};
use super::worlds::Worlds;

/// Each choice that is kept makes inference dearer, however likely it is.
const COST_OF_A_CHOICE: f64 = 0.1;
/// A guess, since a cut is only found once a proof needs it.
const COST_OF_A_CUT: f64 = 1.0;

/// Which of a rule's false literals goes into a cut.
#[derive(Clone, Copy)]
enum End {
    /// The one nearest the leaves, which cuts close to the query.
    Query,
    /// The farthest, which follows a recursion and cuts close to its base.
    Base,
}

struct Witness<'a> {
    cone: &'a Cone,
    worlds: &'a Worlds,
    world: u32,
    is_kept: &'a dyn Fn(usize) -> bool,
    /// The cheapest rule of each true atom.
    best_rules: OnceCell<Vec<Option<usize>>>,
}

/// The choices that decide the event in one of the worlds, beyond those that are kept.
pub(super) fn witness(
    cone: &Cone,
    worlds: &Worlds,
    world: u32,
    is_kept: &dyn Fn(usize) -> bool,
) -> Vec<usize> {
    let witness = Witness { cone, worlds, world, is_kept, best_rules: OnceCell::new() };
    let (near_query, cost) = witness.collect(End::Query);
    let (near_base, other_cost) = witness.collect(End::Base);
    if cost <= other_cost { near_query } else { near_base }
}

impl Witness<'_> {
    fn holds(&self, literal: Literal) -> bool {
        self.worlds.of(literal) >> self.world & 1 == 1
    }

    fn cost(&self, leaf: Leaf, is_negated: bool) -> f64 {
        if (self.is_kept)(leaf.choice) {
            return 0.0;
        }
        let probability = if is_negated { 1.0 - leaf.probability } else { leaf.probability };
        COST_OF_A_CHOICE - probability.ln()
    }

    fn collect(&self, end: End) -> (Vec<usize>, f64) {
        let Cone { nodes, root, .. } = self.cone;
        let (mut choices, mut cost) = (Vec::new(), 0.0);
        let mut is_seen = vec![false; nodes.len()];
        let mut pending = vec![*root];
        while let Some(literal) = pending.pop() {
            if std::mem::replace(&mut is_seen[node(literal)], true) {
                continue;
            }
            if let Some(leaf) = nodes[node(literal)].leaf {
                choices.extend(Some(leaf.choice).filter(|&choice| !(self.is_kept)(choice)));
                cost += self.cost(leaf, literal.is_negated());
            } else if literal.is_negated() {
                let rules = nodes[node(literal)].rules.clone();
                pending.extend(rules.filter_map(|rule| self.failure(rule, end, &is_seen)));
            } else if let Some(rule) = self.best_rules.get_or_init(|| self.rank())[node(literal)] {
                pending.extend(self.cone.body(rule));
            }
        }
        (choices, cost)
    }

    /// A true literal that keeps a rule from firing.
    fn failure(&self, rule: usize, end: End, is_seen: &[bool]) -> Option<Literal> {
        let denials = self.cone.body(rule).iter().map(|&part| !part);
        denials.filter(|&denial| self.holds(denial)).min_by_key(|&denial| {
            let part = &self.cone.nodes[node(denial)];
            let is_free =
                is_seen[node(denial)] || part.leaf.is_some_and(|leaf| (self.is_kept)(leaf.choice));
            let distance = match end {
                End::Query => part.height,
                End::Base => u32::MAX - part.height,
            };
            (!is_free, distance)
        })
    }

    /// Knuth's generalisation of Dijkstra's algorithm, over the rules whose bodies hold.
    fn rank(&self) -> Vec<Option<usize>> {
        let Cone { nodes, rules, .. } = self.cone;
        // For each rule that holds: how many derived atoms it still waits for, and its cost so far.
        let mut waiting: Vec<Option<(usize, f64)>> = vec![None; rules.len()];
        // Costs are not negative, so their bits sort as they do.
        let mut ready = BinaryHeap::new();
        for (rule, state) in waiting.iter_mut().enumerate() {
            let body = self.cone.body(rule);
            if !body.iter().all(|&part| self.holds(part)) {
                continue;
            }
            let (missing, cost) = state.insert((0, 0.0));
            for &part in body {
                match nodes[node(part)].leaf {
                    Some(leaf) => *cost += self.cost(leaf, part.is_negated()),
                    None if part.is_negated() => *cost += COST_OF_A_CUT,
                    None => *missing += 1,
                }
            }
            ready.extend((*missing == 0).then(|| Reverse((cost.to_bits(), rule))));
        }
        let mut best = vec![None; nodes.len()];
        while let Some(Reverse((bits, rule))) = ready.pop() {
            let head = rules[rule].head;
            if best[head].is_some() {
                continue;
            }
            best[head] = Some(rule);
            for user in nodes[head].uses.iter().map(|&user| user as usize) {
                let Some((missing, cost)) = &mut waiting[user] else { continue };
                (*missing, *cost) = (*missing - 1, *cost + f64::from_bits(bits));
                if *missing == 0 && best[rules[user].head].is_none() {
                    ready.push(Reverse((cost.to_bits(), user)));
                }
            }
        }
        best
    }
}
