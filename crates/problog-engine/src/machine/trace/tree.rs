//! Choosing a way for each goal so that none rests on itself, and writing them out as a tree.

use std::collections::VecDeque;

use problog_syntax::Term;
use rustc_hash::{FxHashMap, FxHashSet};

use super::log::NoteId;
use super::ways::{Item, Way, Ways};
use crate::exception::Outcome;
use crate::location::SourceLine;
use crate::term::Cell;

/// The subterms of a tree's goals. A recursion over a long list would show each of its tails.
const MOST_NODES: usize = 1 << 22;

/// One goal of a derivation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// How many steps it is below.
    pub depth: usize,
    /// The goal as it was proved.
    pub goal: Term,
    /// Why it holds.
    pub reason: Reason,
    /// The line of the clause or the fact that was used.
    pub source: Option<SourceLine>,
}

impl Step {
    /// A step without a line.
    pub fn new(depth: usize, goal: Term, reason: Reason) -> Self {
        Self { depth, goal, reason, source: None }
    }
}

/// Why the goal of a [`Step`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// By a clause, whose body is the step's children. A builtin such as `findall/3` has no line, and
    /// its children are the uncertain goals that it needed.
    Rule,
    /// By the probabilistic fact at this position among the facts that come with the tree. If that is
    /// the head of a probabilistic rule, the rule's body is the step's children.
    Fact(usize),
    /// In every world, so its derivation is left out.
    Certain,
    /// It is `\+ Goal`, and the proof's facts leave `Goal` without a derivation.
    Negation,
    /// As shown by the earlier step at this position in the tree.
    Repeated(usize),
}

fn subgoals(way: &Way) -> impl Iterator<Item = Cell> {
    way.items.iter().filter_map(|(_, item)| match item {
        Item::Goal(goal) => Some(*goal),
        _ => None,
    })
}

/// For each goal below `root`, a way of the least height.
fn choose(ways: &mut Ways, root: &Way) -> Outcome<FxHashMap<Cell, Way>> {
    // Each way with its goal, and the number of its subgoals that have no way yet.
    let mut waiting: Vec<(Cell, Way, usize)> = Vec::new();
    let mut uses: FxHashMap<Cell, Vec<usize>> = FxHashMap::default();
    let (mut ready, mut last_resorts) = (VecDeque::new(), VecDeque::new());
    let (mut pending, mut seen): (Vec<Cell>, _) = (subgoals(root).collect(), FxHashSet::default());
    while let Some(goal) = pending.pop() {
        if !seen.insert(goal) {
            continue;
        }
        let by_clauses = ways.of(goal)?;
        // Nothing is known of a row but that it is there: a cut may have kept the goal from it.
        let rows = if by_clauses.is_empty() { &mut ready } else { &mut last_resorts };
        rows.extend(ways.row(goal).map(|row| (goal, row)));
        for way in by_clauses {
            let count = subgoals(&way).count();
            if count == 0 {
                ready.push_back((goal, way));
                continue;
            }
            pending.extend(subgoals(&way));
            subgoals(&way).for_each(|subgoal| uses.entry(subgoal).or_default().push(waiting.len()));
            waiting.push((goal, way, count));
        }
    }
    let mut chosen = FxHashMap::default();
    while let Some((goal, way)) = ready.pop_front().or_else(|| last_resorts.pop_front()) {
        chosen.entry(goal).or_insert(way);
        for user in uses.remove(&goal).unwrap_or_default() {
            let (head, way, count) = &mut waiting[user];
            *count -= 1;
            ready.extend((*count == 0).then(|| (*head, std::mem::take(way))));
        }
    }
    Ok(chosen)
}

/// The tree of the first of the solutions that holds; none if it is too large to show.
pub(super) fn build(ways: &mut Ways, solutions: &[NoteId]) -> Outcome<Vec<Step>> {
    let Some(&solution) = solutions.iter().find(|&&note| ways.holds(note)) else {
        return Ok(Vec::new());
    };
    let root = ways.body(solution, false)?;
    let chosen = choose(ways, &root)?;
    let (mut steps, mut shown, mut nodes) = (Vec::new(), FxHashMap::default(), 0);
    let mut pending: Vec<(usize, Item)> = root.items.into_iter().rev().collect();
    while let Some((depth, item)) = pending.pop() {
        ways.machine.tick()?;
        let (goal, reason, source) = match item {
            Item::Fact(goal, position) => (goal, Reason::Fact(position), None),
            Item::Certain(goal) => (goal, Reason::Certain, None),
            Item::Negation(goal) => (goal, Reason::Negation, None),
            Item::Opaque(goal) => (goal, Reason::Rule, None),
            Item::Goal(goal) => {
                let Some(way) = chosen.get(&goal) else { return Ok(Vec::new()) };
                let first = *shown.entry(goal).or_insert(steps.len());
                let reason = if first < steps.len() && !way.items.is_empty() {
                    Reason::Repeated(first)
                } else {
                    pending
                        .extend(way.items.iter().rev().map(|&(more, it)| (depth + 1 + more, it)));
                    let plain = if way.is_row { Reason::Certain } else { Reason::Rule };
                    way.fact.map_or(plain, Reason::Fact)
                };
                (goal, reason, way.source.clone())
            }
        };
        let goal = ways.readable(goal, reason == Reason::Negation);
        let heap = &mut ways.machine.context.heap;
        let goal = heap.thaw(goal);
        let goal = heap.export(goal)?;
        nodes += goal.post_order().len();
        if nodes > MOST_NODES {
            return Ok(Vec::new());
        }
        steps.push(Step { depth, goal, reason, source });
    }
    Ok(steps)
}
