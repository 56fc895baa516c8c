//! The steps that evaluate the evidence and the queries in a block of worlds.

use problog_ground::{Atom, Components, GroundProgram, Literal};
use rustc_hash::FxHashMap;

use super::cycle::{Bodies, Body, Cycle, Link};
use super::values::shares;

/// A network of which more is asked is flooded once instead.
const MOST_SEARCHES: usize = 4;

pub(super) enum Step {
    /// Sets an atom by its first rule, or adds another rule's lanes to it.
    Rule { head: Atom, body: Body, is_first: bool },
    /// Adds to an atom the lanes in which a network connects its entries to one of `goals`.
    Search { head: Atom, cycle: usize, goals: Vec<Link> },
    /// Finds the least fixpoint of a cycle, as far as the `exits` that others read depend on it.
    Flood { cycle: usize, exits: Vec<Atom> },
    /// Gives up the lanes in which this does not hold.
    Observe(Literal),
}

pub(crate) struct Plan {
    pub program: GroundProgram,
    pub(super) evidence: Vec<Literal>,
    pub(super) queries: Vec<Literal>,
    pub(super) shares: Vec<u64>,
    pub(super) steps: Vec<Step>,
    pub(super) bodies: Bodies,
    pub(super) cycles: Vec<Cycle>,
}

/// How the rest of the program reads a cycle.
#[derive(Default)]
struct Uses {
    /// The members that it reads.
    exits: Vec<Atom>,
    /// The atoms that read them.
    readers: Vec<Atom>,
    /// Whether some use is not one more link: a root, a negation, or a join of cycles.
    needs_values: bool,
    is_network: bool,
}

impl Uses {
    /// Whether each reader gets one search, which serves all its rules. With left recursion, the
    /// query reads every neighbour of its goal.
    fn is_searched_by_readers(&self) -> bool {
        self.is_network
            && !self.needs_values
            && self.readers.len() <= self.exits.len().min(MOST_SEARCHES)
    }
}

/// The uses of each component that is a cycle, by its position.
fn uses(
    program: &GroundProgram,
    components: &Components,
    roots: &[Literal],
) -> FxHashMap<Option<usize>, Uses> {
    let position = |literal: &Literal| components.position(literal.atom());
    let mut cycles: FxHashMap<Option<usize>, Uses> = FxHashMap::default();
    for (own, members) in components.iter().enumerate() {
        let bodies = members.iter().flat_map(|&atom| program.rules(atom));
        let inner = |body: &[Literal]| body.iter().filter(|l| position(l) == Some(own)).count();
        let most_inner = bodies.clone().map(inner).max().unwrap_or(0);
        for body in bodies {
            let count = body.iter().filter(|part| cycles.contains_key(&position(part))).count();
            for literal in body {
                let Some(uses) = cycles.get_mut(&position(literal)) else { continue };
                uses.exits.push(literal.atom());
                uses.needs_values |= most_inner > 0 || count > 1 || literal.is_negated();
                if uses.readers.last() != Some(&members[0]) {
                    uses.readers.push(members[0]);
                }
            }
        }
        if most_inner > 0 {
            cycles.insert(Some(own), Uses { is_network: most_inner == 1, ..Uses::default() });
        }
    }
    for root in roots {
        if let Some(uses) = cycles.get_mut(&position(root)) {
            uses.exits.push(root.atom());
            uses.needs_values = true;
        }
    }
    for uses in cycles.values_mut() {
        uses.exits.sort_unstable();
        uses.exits.dedup();
    }
    cycles
}

impl Plan {
    /// No cycle of `program` may pass through a negation.
    pub(crate) fn new(program: GroundProgram, evidence: &[Literal], queries: &[Literal]) -> Self {
        // The evidence comes first, so that the queries run only in the lanes that agree with it.
        let roots = [evidence, queries].concat();
        let components = program.components(&roots);
        let uses = uses(&program, &components, &roots);
        let mut observations = evidence.to_vec();
        observations.sort_by_key(|literal| components.position(literal.atom()));
        let mut observations = observations.into_iter().peekable();

        let (mut steps, mut bodies, mut cycles) = (Vec::new(), Bodies::default(), Vec::new());
        let mut places = vec![0; program.atoms().len()];
        // For the members of the networks that their readers search, the cycle.
        let mut networks: Vec<Option<usize>> = vec![None; places.len()];
        for (position, members) in components.iter().enumerate() {
            (0..).zip(members).for_each(|(place, atom)| places[atom.index()] = place);
            if let Some(uses) = uses.get(&Some(position)) {
                let cycle = cycles.len();
                cycles.push(Cycle::new(&program, &components, members, &places, &mut bodies));
                if uses.is_searched_by_readers() {
                    members.iter().for_each(|atom| networks[atom.index()] = Some(cycle));
                } else if uses.is_network && uses.exits.len() <= MOST_SEARCHES {
                    for &head in &uses.exits {
                        let goals = vec![Link { to: places[head.index()], guard: 0..0 }];
                        steps.push(Step::clear(head, &mut bodies));
                        steps.push(Step::Search { head, cycle, goals });
                    }
                } else {
                    steps.push(Step::Flood { cycle, exits: uses.exits.clone() });
                }
            } else if program.outcome(members[0]).is_none() {
                add_atom(&program, members[0], &networks, &places, &mut bodies, &mut steps);
            }
            let is_known =
                |literal: &Literal| components.position(literal.atom()) == Some(position);
            steps.extend(std::iter::from_fn(|| observations.next_if(is_known)).map(Step::Observe));
        }
        let (shares, evidence, queries) = (shares(&program), evidence.to_vec(), queries.to_vec());
        Self { program, evidence, queries, shares, steps, bodies, cycles }
    }

    /// Roughly the operations on lanes that a block takes.
    pub(crate) fn size(&self) -> usize {
        self.program.atoms().len() + self.bodies.len() + self.queries.len()
    }
}

impl Step {
    /// Makes an atom false in every lane.
    fn clear(head: Atom, bodies: &mut Bodies) -> Self {
        Self::Rule { head, body: bodies.add([Literal::FALSE]), is_first: true }
    }
}

/// Adds the steps for an atom that is on no cycle.
fn add_atom(
    program: &GroundProgram,
    head: Atom,
    networks: &[Option<usize>],
    places: &[u32],
    bodies: &mut Bodies,
    steps: &mut Vec<Step>,
) {
    let first = steps.len();
    let mut links: Vec<(usize, Link)> = Vec::new();
    for body in program.rules(head) {
        let in_network = |&member: &Literal| Some((member, networks[member.atom().index()]?));
        if let Some((member, cycle)) = body.iter().find_map(in_network) {
            let guard = bodies.add(body.iter().copied().filter(|&other| other != member));
            links.push((cycle, Link { to: places[member.atom().index()], guard }));
        } else {
            let body = bodies.add(body.iter().copied());
            steps.push(Step::Rule { head, body, is_first: steps.len() == first });
        }
    }
    if steps.len() == first {
        steps.push(Step::clear(head, bodies));
    }
    links.sort_by_key(|&(cycle, _)| cycle);
    for same in links.chunk_by(|a, b| a.0 == b.0) {
        let goals = same.iter().map(|(_, link)| link.clone()).collect();
        steps.push(Step::Search { head, cycle: same[0].0, goals });
    }
}
