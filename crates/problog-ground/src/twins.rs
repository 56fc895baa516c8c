//! Finding an atom that already has some rules.
//!
//! Two atoms with the same bodies hold in the same worlds. Grounding makes many: a call with a
//! variable has its own atom for each answer, beside that of the ground call.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Atom, GroundProgram, Literal};

/// Atoms by the sum of the hashes of their bodies.
#[derive(Default)]
pub(crate) struct Twins(FxHashMap<u64, Atom>);

fn hash(body: &[Literal]) -> u64 {
    let bits = FxBuildHasher.hash_one(body);
    // A sum of linear hashes would not tell which body a literal is in.
    bits.wrapping_mul(bits >> 32 | 1)
}

fn total<'a>(bodies: impl Iterator<Item = &'a [Literal]>) -> u64 {
    bodies.map(hash).fold(0, u64::wrapping_add)
}

impl Twins {
    pub(crate) fn add(&mut self, program: &GroundProgram, atom: Atom) {
        self.0.entry(total(program.rules(atom))).or_insert(atom);
    }

    /// An atom with these sorted bodies. It may lack one that has the atom itself in it, since that
    /// adds nothing to it.
    pub(crate) fn find(&self, program: &GroundProgram, bodies: &[Vec<Literal>]) -> Option<Atom> {
        let bodies = || bodies.iter().map(Vec::as_slice);
        let whole = total(bodies());
        let without_one = bodies().map(|body| whole.wrapping_sub(hash(body)));
        let mut candidates =
            [whole].into_iter().chain(without_one).filter_map(|key| self.0.get(&key));
        let is_twin = |&&atom: &&Atom| {
            program.rules(atom).eq(bodies().filter(|body| !body.contains(&atom.into())))
        };
        candidates.find(is_twin).copied()
    }
}
