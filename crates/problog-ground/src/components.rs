//! The strongly connected components of a program, by Tarjan's algorithm.

use std::collections::VecDeque;

use crate::{Atom, GroundProgram, Literal};

const NONE: u32 = u32::MAX;

/// The atoms that some roots depend on, in groups that depend on each other in a cycle.
///
/// Each component comes after all that it depends on. An atom that is on no cycle, such as an
/// outcome, is a component by itself.
#[derive(Clone, Debug)]
pub struct Components {
    atoms: Vec<Atom>,
    /// Where each component starts in `atoms`, and where the last one ends.
    bounds: Vec<u32>,
    positions: Vec<u32>,
}

impl Components {
    /// The atoms of each component, dependencies first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Atom]> + DoubleEndedIterator + Clone {
        self.bounds.windows(2).map(|ends| &self.atoms[ends[0] as usize..ends[1] as usize])
    }

    /// The atoms of all components, one component after another.
    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    /// The position in [`iter`](Self::iter) of an atom's component, unless no root depends on it.
    pub fn position(&self, atom: Atom) -> Option<usize> {
        self.positions.get(atom.index()).filter(|&&at| at != NONE).map(|&at| at as usize)
    }

    /// A cycle through a negation in the `program` that these are the components of, if it has one.
    /// Each atom depends on the next, and the last on the negation of the first.
    pub fn negative_cycle(&self, program: &GroundProgram) -> Option<Vec<Atom>> {
        let within = |atom: Atom| {
            let literals = program.rules(atom).flatten();
            literals.filter(move |literal| self.position(literal.atom()) == self.position(atom))
        };
        let (last, first) = self.atoms.iter().find_map(|&atom| {
            within(atom).find(|literal| literal.is_negated()).map(|literal| (atom, literal.atom()))
        })?;

        let mut reached_from = vec![None; self.positions.len()];
        let mut pending = VecDeque::from([first]);
        while let Some(atom) = pending.pop_front() {
            for next in within(atom).map(|literal| literal.atom()) {
                if next != first && reached_from[next.index()].is_none() {
                    reached_from[next.index()] = Some(atom);
                    pending.push_back(next);
                }
            }
        }
        let back = std::iter::successors(Some(last), |atom| reached_from[atom.index()]);
        let mut cycle: Vec<Atom> = back.collect();
        cycle.reverse();
        Some(cycle)
    }
}

impl GroundProgram {
    /// The strongly connected components of the atoms that `roots` depend on, in depth-first order.
    pub fn components(&self, roots: &[Literal]) -> Components {
        let count = self.atoms().len();
        let mut found =
            Components { atoms: Vec::new(), bounds: vec![0], positions: vec![NONE; count] };
        // The atoms that await their component, and the height at which each was put there.
        let mut waiting: Vec<Atom> = Vec::new();
        let mut heights = vec![NONE; count];
        // Each atom on the path, the least height that it reaches, and its unvisited literals.
        let mut path = Vec::new();

        for root in roots {
            let mut next = Some(root.atom());
            loop {
                let reached = match next {
                    Some(atom) if heights[atom.index()] == NONE => {
                        heights[atom.index()] = waiting.len() as u32;
                        waiting.push(atom);
                        path.push((atom, NONE, self.rules(atom).flatten()));
                        heights[atom.index()]
                    }
                    Some(atom) if found.positions[atom.index()] == NONE => heights[atom.index()],
                    Some(_) => NONE,
                    None => {
                        let Some((atom, least, _)) = path.pop() else { break };
                        if least == heights[atom.index()] {
                            for member in waiting.drain(least as usize..).rev() {
                                found.positions[member.index()] = found.bounds.len() as u32 - 1;
                                found.atoms.push(member);
                            }
                            found.bounds.push(found.atoms.len() as u32);
                        }
                        least
                    }
                };
                let Some((_, least, literals)) = path.last_mut() else { break };
                *least = reached.min(*least);
                next = literals.next().map(|literal| literal.atom());
            }
        }
        found
    }
}
