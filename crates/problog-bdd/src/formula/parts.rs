//! Splitting a graph into parts that share no variable.
//!
//! A *module* is a node whose descendants are reached only through it. To the rest of the graph it
//! is one more independent variable. Within a module, operands that share no descendant are
//! independent too, so only each group of entangled operands needs a diagram.

use super::graph::{Gate, Graph, Id, Kind, Visit};
use crate::BddError;
use crate::probability::Chance;
use crate::union_find::UnionFind;

/// Which sides of a part's chance must keep their relative precision.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    /// No negation lies above the part, so the result only grows with it.
    Holds,
    Both,
}

/// The chance of a flattened graph, given a way to `solve` a part that does not split.
pub(super) fn chance(
    graph: &Graph,
    mut solve: impl FnMut(&Graph, Need) -> Result<Chance, BddError>,
) -> Result<Chance, BddError> {
    let mut needs = vec![Need::Holds; graph.len()];
    for id in graph.ids().rev() {
        if graph.kind(id) == Kind::Not || needs[id as usize] == Need::Both {
            graph.operands(id).iter().for_each(|&operand| needs[operand as usize] = Need::Both);
        }
    }
    let mut splitter = Splitter {
        graph,
        is_module: find_modules(graph),
        chances: vec![Chance::NEVER; graph.len()],
        last_user: vec![None; graph.len()],
        copied: vec![false; graph.len()],
        copies: vec![0; graph.len()],
    };
    for id in graph.ids() {
        if !splitter.is_module[id as usize] {
            continue;
        }
        splitter.chances[id as usize] = match graph.kind(id) {
            Kind::Leaf(leaf) => graph.leaves[leaf as usize],
            Kind::Not => splitter.chances[graph.operands(id)[0] as usize].complement(),
            Kind::Gate(gate) => {
                let mut total = if gate == Gate::And { Chance::ALWAYS } else { Chance::NEVER };
                for group in splitter.groups(graph.operands(id)) {
                    let chance = match group[..] {
                        // Sharing nothing with its siblings, it is a module itself.
                        [only] => splitter.chances[only as usize],
                        _ => solve(&splitter.part(gate, &group), needs[id as usize])?,
                    };
                    total = gate.join(total, chance);
                }
                total
            }
        };
    }
    Ok(splitter.chances[graph.root() as usize])
}

/// Dutuit and Rauzy's test (1996): a node is a module if a depth-first search meets its descendants
/// only between entering and leaving it.
fn find_modules(graph: &Graph) -> Vec<bool> {
    #[derive(Clone, Copy, Default)]
    struct Times {
        entered: usize,
        left: usize,
        last_met: usize,
    }
    let mut times = vec![Times::default(); graph.len()];
    let mut stack = vec![(graph.root(), graph.operands(graph.root()).iter())];
    let mut now = 0;
    while let Some((id, rest)) = stack.last_mut() {
        now += 1;
        if let Some(&operand) = rest.next() {
            let times = &mut times[operand as usize];
            times.last_met = now;
            if times.entered == 0 {
                times.entered = now;
                stack.push((operand, graph.operands(operand).iter()));
            }
        } else {
            times[*id as usize].left = now;
            stack.pop();
        }
    }

    // When each node or a descendant was first and last met.
    let mut spans: Vec<(usize, usize)> = Vec::with_capacity(graph.len());
    let is_module = graph.ids().map(|id| {
        let below = graph.operands(id).iter().map(|&operand| spans[operand as usize]);
        let (first, last) = below.fold((usize::MAX, 0), |a, b| (a.0.min(b.0), a.1.max(b.1)));
        let Times { entered, left, last_met } = times[id as usize];
        spans.push((first.min(entered), last.max(last_met)));
        entered < first && last < left
    });
    is_module.collect()
}

/// Every node lies directly within one module and one part, so no table needs clearing.
struct Splitter<'a> {
    graph: &'a Graph,
    is_module: Vec<bool>,
    /// Known for the modules solved so far.
    chances: Vec<Chance>,
    /// The position of the latest operand of the enclosing module that reaches each node.
    last_user: Vec<Option<u32>>,
    copied: Vec<bool>,
    /// Each node's id in its part.
    copies: Vec<Id>,
}

impl Splitter<'_> {
    /// The operands of a module, grouped so that no two groups share a descendant.
    fn groups(&mut self, operands: &[Id]) -> impl Iterator<Item = Vec<Id>> + use<> {
        let mut sets = UnionFind::new(operands.len());
        let mut pending = Vec::new();
        for (position, &operand) in (0..).zip(operands) {
            pending.push(operand);
            while let Some(id) = pending.pop() {
                if let Some(earlier) = self.last_user[id as usize].replace(position) {
                    sets.union(earlier, position);
                } else if !self.is_module[id as usize] {
                    pending.extend(self.graph.operands(id));
                }
            }
        }
        let mut groups = vec![Vec::new(); operands.len()];
        for (position, &operand) in (0..).zip(operands) {
            groups[sets.find(position) as usize].push(operand);
        }
        groups.into_iter().filter(|group| !group.is_empty())
    }

    /// A gate over `group` as a graph of its own, with modules for leaves.
    fn part(&mut self, gate: Gate, group: &[Id]) -> Graph {
        let members = self.graph.post_order(group, |id| {
            match (
                std::mem::replace(&mut self.copied[id as usize], true),
                self.is_module[id as usize],
            ) {
                (true, _) => Visit::Skip,
                (false, true) => Visit::Alone,
                (false, false) => Visit::WithOperands,
            }
        });
        let mut part = Graph::default();
        for id in members {
            self.copies[id as usize] = if self.is_module[id as usize] {
                part.add_leaf(self.chances[id as usize])
            } else {
                let operands = self.graph.operands(id).iter();
                part.add(self.graph.kind(id), operands.map(|&id| self.copies[id as usize]))
            };
        }
        part.add(Kind::Gate(gate), group.iter().map(|&id| self.copies[id as usize]));
        part
    }
}
