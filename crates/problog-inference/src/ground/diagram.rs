//! A diagram of all proofs, and the cheapest paths through it.
//!
//! It is small where the program is long but narrow, however many proofs there are and however
//! their parts overlap.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::cost::{Cost, INFINITE};
use super::families::{EMPTY_SET, Families, Family, Level, NONE, Operation, Split};
use super::leaves::{LeafId, Leaves};
use super::meter::{Meter, Stop};
use super::monotone::{Monotone, Node, Table};
use super::order::{self, Order};
use super::ranking::Ranking;

pub(super) struct Diagram {
    splits: Vec<Split>,
    /// The leaf of each level, from level 1.
    upward: Vec<LeafId>,
    root: Family,
}

/// A way past all the levels of one choice. Denials of siblings are not independent, so only such a
/// whole step has a cost.
struct Step {
    leaves: Vec<LeafId>,
    cost: Cost,
    to: Family,
}

impl Diagram {
    pub(super) fn new(program: &Monotone, order: Order, meter: &mut Meter) -> Result<Self, Stop> {
        let upward = order::leaves_upward(program, order);
        let mut families = with_rivals(&program.leaves, &upward);
        let mut proofs = program.table(NONE);
        for (level, &leaf) in (1..).zip(&upward) {
            proofs[program.leaf_nodes[leaf as usize]] = families.join(level, NONE, EMPTY_SET);
        }
        let mut is_pending = program.table(false);
        for component in program.components.iter() {
            let is_greatest = component.iter().any(|&node| program.nodes[node].is_coinductive);
            let mut pending = VecDeque::new();
            for &node in component.iter().filter(|&&node| program.nodes[node].leaf.is_none()) {
                proofs[node] = if is_greatest { EMPTY_SET } else { NONE };
                is_pending[node] = true;
                pending.push_back(node);
            }
            while let Some(node) = pending.pop_front() {
                is_pending[node] = false;
                let family = consequence(program, node, &proofs, &mut families, meter)?;
                if std::mem::replace(&mut proofs[node], family) == family {
                    continue;
                }
                for head in program.nodes[node].uses.iter().map(|&rule| program.rules[rule].head) {
                    if program.components.position(head) == program.components.position(node)
                        && !std::mem::replace(&mut is_pending[head], true)
                    {
                        pending.push_back(head);
                    }
                }
            }
        }
        Ok(Self { splits: families.splits, upward, root: proofs[program.root] })
    }

    /// Adds the proofs that `ranking` wants, cheapest first.
    pub(super) fn rank(
        &self,
        leaves: &Leaves,
        ranking: &mut Ranking,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (steps, least) = self.all_steps(leaves, meter)?;
        // Each path taken, as its steps. A detour follows one of them for a while, then leaves it.
        let mut paths: Vec<Vec<&Step>> = Vec::new();
        let mut detours = BinaryHeap::from([Reverse((least[self.root as usize], 0, 0, 0))]);
        while let Some(Reverse((cost, parent, shared, mut alternative))) = detours.pop() {
            if !ranking.wants(cost) {
                break;
            }
            let mut path = paths.get(parent).map_or(Vec::new(), |path| path[..shared].to_vec());
            let mut at = path.last().map_or(self.root, |step| step.to);
            while let [step, others @ ..] = &steps[at as usize][alternative..] {
                if let Some(next) = others.first() {
                    let detour = cost - step.least(&least) + next.least(&least);
                    detours.push(Reverse((detour, paths.len(), path.len(), alternative + 1)));
                }
                path.push(step);
                (at, alternative) = (step.to, 0);
            }
            meter.spend(1 + path.len())?;
            ranking.add(cost, path.iter().flat_map(|step| &step.leaves).copied().collect());
            paths.push(path);
        }
        Ok(())
    }

    /// For each family on the way: its possible steps, best first, and its least cost.
    fn all_steps(
        &self,
        leaves: &Leaves,
        meter: &mut Meter,
    ) -> Result<(Vec<Vec<Step>>, Vec<Cost>), Stop> {
        let count = self.root.max(EMPTY_SET) as usize + 1;
        let mut steps: Vec<Vec<Step>> = (0..count).map(|_| Vec::new()).collect();
        let mut pending = vec![self.root];
        while let Some(family) = pending.pop() {
            if family > EMPTY_SET && steps[family as usize].is_empty() {
                steps[family as usize] = self.steps(family, leaves, meter)?;
                pending.extend(steps[family as usize].iter().map(|step| step.to));
            }
        }
        let mut least = vec![INFINITE; count];
        least[EMPTY_SET as usize] = 0;
        for (family, steps) in steps.iter_mut().enumerate() {
            steps.retain(|step| step.least(&least) != INFINITE);
            steps.sort_by_key(|step| step.least(&least));
            if let Some(best) = steps.first() {
                least[family] = best.least(&least);
            }
        }
        Ok((steps, least))
    }

    fn steps(&self, from: Family, leaves: &Leaves, meter: &mut Meter) -> Result<Vec<Step>, Stop> {
        let leaf = |family: Family| {
            let below = self.splits[family as usize].level.checked_sub(1)?;
            Some(self.upward[below as usize])
        };
        let choice = leaf(from).map(|leaf| leaves.choice(leaf));
        let mut steps = Vec::new();
        let mut pending = vec![(from, Vec::new())];
        while let Some((to, taken)) = pending.pop() {
            meter.spend(1)?;
            match leaf(to).filter(|&leaf| Some(leaves.choice(leaf)) == choice) {
                Some(leaf) => {
                    let Split { without, with, .. } = self.splits[to as usize];
                    let longer = [&taken[..], &[leaf]].concat();
                    pending.extend([(without, taken), (with, longer)]);
                }
                None if to == NONE => {}
                None => steps.push(Step { cost: leaves.cost(&taken), leaves: taken, to }),
            }
        }
        Ok(steps)
    }
}

impl Step {
    /// The cost of the cheapest set that starts with this step.
    fn least(&self, least: &[Cost]) -> Cost {
        self.cost.saturating_add(least[self.to as usize])
    }
}

/// An outcome contradicts its denial, which is the level under it, and its siblings.
fn with_rivals(leaves: &Leaves, upward: &[LeafId]) -> Families {
    let mut families = Families::new(upward.len());
    let mut level: Level = 0;
    for siblings in upward.chunk_by(|&a, &b| leaves.choice(a) == leaves.choice(b)) {
        let mut outcomes = NONE;
        for (position, &leaf) in siblings.iter().enumerate() {
            level += 1;
            if !leaves.is_denial(leaf) {
                let is_denied = position > 0 && leaves.are_opposite(leaf, siblings[position - 1]);
                families.rivals[level as usize] =
                    families.join(level - 1, outcomes, if is_denied { EMPTY_SET } else { NONE });
                outcomes = families.join(level, outcomes, EMPTY_SET);
            }
        }
    }
    families
}

/// What the rules of `node` make of the proofs so far.
fn consequence(
    program: &Monotone,
    node: Node,
    proofs: &Table<Family>,
    families: &mut Families,
    meter: &mut Meter,
) -> Result<Family, Stop> {
    let mut fold = |operation, unit, mut operands: Vec<Family>| {
        // From the bottom up, so that each operand goes on top of the result so far.
        operands.sort_by_key(|&family| families.level(family));
        operands.into_iter().try_fold(unit, |a, b| families.apply((operation, a, b), meter))
    };
    let bodies = program.rules_of(node).iter().map(|rule| {
        fold(Operation::And, EMPTY_SET, rule.body.iter().map(|&part| proofs[part]).collect())
    });
    let bodies = bodies.collect::<Result<_, _>>()?;
    fold(Operation::Or, NONE, bodies)
}
