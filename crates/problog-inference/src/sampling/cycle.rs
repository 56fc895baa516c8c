//! The rules of a strongly connected component, as links between its atoms.

use std::ops::Range;

use problog_ground::{Atom, Components, GroundProgram, Literal};

/// Some consecutive literals of [`Bodies`].
pub(super) type Body = Range<u32>;

/// The bodies of a plan, end to end in the order in which they are read.
#[derive(Default)]
pub(super) struct Bodies(Vec<Literal>);

impl Bodies {
    pub(super) fn add(&mut self, literals: impl IntoIterator<Item = Literal>) -> Body {
        let start = self.0.len() as u32;
        self.0.extend(literals);
        start..self.0.len() as u32
    }

    #[inline(always)]
    pub(super) fn get(&self, body: &Body) -> &[Literal] {
        &self.0[body.start as usize..body.end as usize]
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }
}

/// Leads to a member of a cycle, in the worlds where its guard holds.
#[derive(Clone)]
pub(super) struct Link {
    pub to: u32,
    pub guard: Body,
}

/// The links that leave each member.
pub(super) struct Links {
    starts: Vec<u32>,
    links: Vec<Link>,
}

impl Links {
    fn new(members: usize, mut links: Vec<(u32, Link)>) -> Self {
        links.sort_by_key(|&(from, _)| from);
        let mut starts = vec![0; members + 1];
        links.iter().for_each(|&(from, _)| starts[from as usize + 1] += 1);
        (0..members).for_each(|member| starts[member + 1] += starts[member]);
        Self { starts, links: links.into_iter().map(|(_, link)| link).collect() }
    }

    #[inline(always)]
    pub(super) fn from(&self, member: u32) -> &[Link] {
        let member = member as usize;
        &self.links[self.starts[member] as usize..self.starts[member + 1] as usize]
    }
}

pub(super) struct Cycle {
    pub members: Vec<Atom>,
    /// To the heads of the rules that need no member.
    pub entries: Vec<Link>,
    /// From a member to the head of each rule that needs it.
    pub forward: Links,
    /// The same links, turned round.
    pub backward: Links,
}

impl Cycle {
    /// `places` has the position of each atom in its component. If no rule needs two members, the
    /// cycle is a network, and no guard names a member.
    pub(super) fn new(
        program: &GroundProgram,
        components: &Components,
        members: &[Atom],
        places: &[u32],
        bodies: &mut Bodies,
    ) -> Self {
        let component = components.position(members[0]);
        let is_member = |literal: &Literal| components.position(literal.atom()) == component;
        let (mut entries, mut forward, mut backward) = (Vec::new(), Vec::new(), Vec::new());
        for (head, &atom) in (0..).zip(members) {
            for body in program.rules(atom) {
                let needed = body.iter().copied().filter(is_member);
                let count = needed.clone().count();
                let outer = body.iter().copied().filter(|literal| !is_member(literal));
                // Members come first, since they may spare the drawing of a fact.
                let guard = bodies.add(needed.clone().filter(|_| count > 1).chain(outer));
                for from in needed.map(|literal| places[literal.atom().index()]) {
                    forward.push((from, Link { to: head, guard: guard.clone() }));
                    backward.push((head, Link { to: from, guard: guard.clone() }));
                }
                entries.extend((count == 0).then_some(Link { to: head, guard }));
            }
        }
        let [forward, backward] = [forward, backward].map(|all| Links::new(members.len(), all));
        Self { members: members.to_vec(), entries, forward, backward }
    }
}
