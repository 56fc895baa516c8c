//! Finding atoms that exclude each other, such as the possible sums of some dice.
//!
//! The outcomes of a choice are such a *family*. So are the heads of bodies that differ only in
//! which member they take of each of the same families, or in the signs of the same atoms.

use problog_ground::{Atom, Literal};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::parts::Part;

/// What a literal is one value of.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Dimension {
    Family(Atom),
    Sign(Atom),
}

/// For each atom that is in a family, the first member. No two members hold in the same world.
pub(super) fn families(part: &Part, uses: &[u32]) -> Vec<Option<Atom>> {
    let program = &part.program;
    let mut families = vec![None; program.atoms().len()];
    let mut founders: FxHashMap<Vec<Dimension>, Atom> = FxHashMap::default();
    let mut taken: FxHashSet<Vec<Literal>> = FxHashSet::default();
    for &atom in part.components.atoms() {
        if let Some(outcome) = program.outcome(atom) {
            let mut outcomes = program.outcomes(outcome.choice);
            families[atom.index()] = outcomes.next().filter(|_| outcomes.len() > 0);
            continue;
        }
        // Shortcuts past long chains, which have no families worth knowing.
        if part.inputs(atom).all(|input| uses[input.index()] == 1) || part.is_recursive(atom) {
            continue;
        }
        let dimension = |literal: &Literal| match families[literal.atom().index()] {
            Some(family) if !literal.is_negated() => Dimension::Family(family),
            _ => Dimension::Sign(literal.atom()),
        };
        let mut spaces = program.rules(atom).map(|body| sorted(body.iter().map(dimension)));
        let Some(space) = spaces.next().filter(|first| spaces.all(|other| other == *first)) else {
            continue;
        };
        let bodies: Vec<_> = program.rules(atom).map(|body| sorted(body.iter().copied())).collect();
        if !bodies.iter().any(|body| taken.contains(body)) {
            taken.extend(bodies);
            families[atom.index()] = Some(*founders.entry(space).or_insert(atom));
        }
    }
    families
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items
}
