//! Multiplying a graph out into terms.

use super::super::graph::{Gate, Graph, Id, Kind};
use super::terms::{Literal, Terms};
use crate::probability::Chance;

/// A node, and the value that it must have.
type Goal = (Id, bool);

/// The ways for `graph` to be true, or else those to be false, and which of the two they are. None
/// if listing either takes more than `max_steps`.
pub(super) fn expand(graph: &Graph, max_steps: usize) -> Option<(Terms, bool)> {
    let [if_false, if_true] = steps(graph);
    let value = if_true <= if_false;
    if if_true.min(if_false) > max_steps {
        return None;
    }
    let mut terms = Terms::new(graph.leaves.clone());
    // The goals still to meet are a linked list, whose tail the alternatives share.
    let mut cells: Vec<(Goal, Option<usize>)> = Vec::new();
    let mut alternatives = vec![((graph.root(), value), None, 0, 0)];
    let (mut literals, mut sorted) = (Vec::new(), Vec::new());
    'alternatives: while let Some((goal, rest, cell_count, literal_count)) = alternatives.pop() {
        cells.truncate(cell_count);
        literals.truncate(literal_count);
        let mut next = Some((goal, rest));
        while let Some(((id, value), mut rest)) = next {
            let operands = graph.operands(id).iter();
            match graph.kind(id) {
                Kind::Leaf(leaf) => literals.push(Literal::new(leaf as usize, value)),
                Kind::Gate(gate) if is_choice(gate, value) => {
                    let each = |&id| ((id, value), rest, cells.len(), literals.len());
                    alternatives.extend(operands.map(each));
                    continue 'alternatives;
                }
                kind => {
                    for &operand in operands {
                        cells.push(((operand, value != (kind == Kind::Not)), rest));
                        rest = Some(cells.len() - 1);
                    }
                }
            }
            next = rest.map(|cell| cells[cell]);
        }
        sorted.clone_from(&literals);
        sorted.sort_unstable();
        sorted.dedup();
        if sorted.windows(2).all(|pair| pair[0].variable() != pair[1].variable()) {
            terms.push(sorted.iter().copied(), Chance::ALWAYS);
        }
    }
    Some((terms, value))
}

/// Whether one operand is enough to give the gate this value.
fn is_choice(gate: Gate, value: bool) -> bool {
    (gate == Gate::Or) == value
}

/// The nodes that all terms together pass through, for a false root and for a true one.
fn steps(graph: &Graph) -> [usize; 2] {
    // The number of terms and of steps.
    let mut sizes: Vec<[(usize, usize); 2]> = Vec::with_capacity(graph.len());
    let sum =
        |a: (usize, usize), b: (usize, usize)| (a.0.saturating_add(b.0), a.1.saturating_add(b.1));
    let product = |a: (usize, usize), b: (usize, usize)| {
        (a.0.saturating_mul(b.0), a.0.saturating_mul(b.1).saturating_add(a.1.saturating_mul(b.0)))
    };
    for id in graph.ids() {
        sizes.push([false, true].map(|value| {
            let wanted = usize::from(value != (graph.kind(id) == Kind::Not));
            let below = graph.operands(id).iter().map(|&id| sizes[id as usize][wanted]);
            let (terms, steps) = match graph.kind(id) {
                Kind::Gate(gate) if is_choice(gate, value) => below.fold((0, 0), sum),
                _ => below.fold((1, 0), product),
            };
            (terms, steps.saturating_add(terms))
        }));
    }
    sizes[graph.root() as usize].map(|(_, steps)| steps)
}
