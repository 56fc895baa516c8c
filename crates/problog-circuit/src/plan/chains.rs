//! Rewriting wide atoms as chains.
//!
//! An atom with a thousand rules needs all their inputs at once, which leaves no narrow point before
//! it. A chain of atoms, each the previous one or a few more rules, needs them one at a time. The
//! same goes for a long body.

use problog_ground::{Atom, GroundProgram, Literal};
use rustc_hash::FxHashSet;

use super::families::families;
use crate::parts::Part;

/// An atom or a body that shares more inputs than this with others is wide. A family counts once.
const MAX_SHARED: usize = 6;

/// So is one with more rules or literals than this, whatever they are.
const MAX_LENGTH: usize = 256;

/// How many rules or literals may be in one link, if they bring no further shared input.
const LINK_LENGTH: usize = 16;

struct Chainer<'a> {
    part: &'a Part,
    program: GroundProgram,
    uses: Vec<u32>,
    families: Vec<Option<Atom>>,
    /// The length of the longest path below each atom. Inputs are chained in that order.
    depths: Vec<usize>,
}

/// The same part with chains for its wide atoms and bodies, if it has any.
pub(crate) fn chained(part: &Part) -> Option<Part> {
    let old = &part.program;
    let mut program = GroundProgram::new();
    for atom in old.atoms().skip(1) {
        match old.outcome(atom) {
            None => _ = program.add_atom(),
            Some(first) if first.position == 0 => {
                _ = program.add_choice(old.probabilities(first.choice))
            }
            Some(_) => {}
        }
    }
    let uses = part.uses();
    let families = families(part, &uses);
    let mut chainer = Chainer { part, program, uses, families, depths: vec![0; old.atoms().len()] };
    for component in part.components.iter() {
        let inputs = component.iter().flat_map(|&atom| part.inputs(atom));
        let depth = inputs.map(|input| chainer.depths[input.index()] + 1).max().unwrap_or(0);
        for &atom in component {
            chainer.depths[atom.index()] = depth;
            chainer.copy(atom);
        }
    }
    let is_changed = chainer.program.atoms().len() > old.atoms().len();
    is_changed.then(|| Part::new(chainer.program, part.queries.clone(), part.evidence.clone()))
}

impl Chainer<'_> {
    fn copy(&mut self, atom: Atom) {
        let part = self.part;
        let mut bodies: Vec<&[Literal]> = part.program.rules(atom).collect();
        if part.is_recursive(atom) {
            return bodies.iter().for_each(|body| self.program.add_rule(atom, body));
        }
        // The heads of an annotated disjunction make one step, and so would their chains.
        let is_alternative = |input: Atom| {
            let choice = part.program.outcome(input).map(|outcome| outcome.choice);
            !self.is_shared(input) && choice.is_some_and(|c| part.program.outcomes(c).len() > 2)
        };
        let links = if part.inputs(atom).any(is_alternative) {
            Vec::new()
        } else {
            self.links(&mut bodies)
        };

        let mut head = if links.is_empty() { atom } else { self.program.add_atom() };
        let mut links = links.into_iter().peekable();
        for (index, body) in bodies.into_iter().enumerate() {
            if links.next_if_eq(&index).is_some() {
                let next = if links.peek().is_some() { self.program.add_atom() } else { atom };
                self.program.add_rule(next, &[head.into()]);
                head = next;
            }
            let body = self.shortened(body);
            self.program.add_rule(head, &body);
        }
    }

    /// An equivalent body that is not wide.
    fn shortened(&mut self, body: &[Literal]) -> Vec<Literal> {
        let mut literals: Vec<&[Literal]> = body.chunks(1).collect();
        let mut links = self.links(&mut literals).into_iter().peekable();
        let mut short = Vec::new();
        for (index, literal) in literals.into_iter().enumerate() {
            if links.next_if_eq(&index).is_some() {
                let head = self.program.add_atom();
                self.program.add_rule(head, &short);
                short = vec![head.into()];
            }
            short.extend_from_slice(literal);
        }
        short
    }

    /// If `items` are wide, sorts them and tells at which of them a further link begins.
    fn links(&self, items: &mut [&[Literal]]) -> Vec<usize> {
        let shared = |item: &[Literal]| -> Vec<Atom> {
            let atoms =
                item.iter().map(|literal| literal.atom()).filter(|&atom| self.is_shared(atom));
            atoms.map(|atom| self.families[atom.index()].unwrap_or(atom)).collect()
        };
        if items.iter().map(|item| item.len()).sum::<usize>() <= MAX_SHARED {
            return Vec::new();
        }
        let mut seen: FxHashSet<Atom> = items.iter().flat_map(|item| shared(item)).collect();
        if seen.len() <= MAX_SHARED && items.len() <= MAX_LENGTH {
            return Vec::new();
        }
        items.sort_by_key(|item| item.iter().map(|l| self.depths[l.atom().index()]).max());
        seen.clear();
        let (mut links, mut start) = (Vec::new(), 0);
        for (index, item) in items.iter().enumerate() {
            let known = seen.len();
            seen.extend(shared(item));
            if index > 0 && (seen.len() > known || index - start == LINK_LENGTH) {
                links.push(index);
                start = index;
            }
        }
        links
    }

    /// Whether an atom has to cross a cut to be read, unlike an outcome that is used only once.
    fn is_shared(&self, atom: Atom) -> bool {
        self.uses[atom.index()] > 1 || self.part.program.outcome(atom).is_none()
    }
}
