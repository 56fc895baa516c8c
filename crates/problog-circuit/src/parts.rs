//! Splitting a program into parts that share no choice.

use problog_ground::{Atom, Components, GroundProgram, Literal};

/// A program of its own, with what is asked of it.
pub(crate) struct Part {
    pub(crate) program: GroundProgram,
    pub(crate) queries: Vec<Literal>,
    pub(crate) evidence: Vec<Literal>,
    pub(crate) components: Components,
}

impl Part {
    pub(crate) fn new(
        program: GroundProgram,
        queries: Vec<Literal>,
        evidence: Vec<Literal>,
    ) -> Self {
        let components = program.components(&[&queries[..], &evidence].concat());
        Self { program, queries, evidence, components }
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = Literal> {
        self.queries.iter().chain(&self.evidence).copied()
    }

    /// The atoms in the bodies of an atom's rules, once for each time that they occur.
    pub(crate) fn inputs(&self, atom: Atom) -> impl Iterator<Item = Atom> + Clone {
        self.program.rules(atom).flatten().map(|literal| literal.atom())
    }

    /// Whether two atoms depend on each other, or are the same.
    pub(crate) fn together(&self, left: Atom, right: Atom) -> bool {
        self.components.position(left) == self.components.position(right)
    }

    pub(crate) fn is_recursive(&self, atom: Atom) -> bool {
        self.inputs(atom).any(|input| self.together(atom, input))
    }

    /// How often each atom occurs in bodies and as a root.
    pub(crate) fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.program.atoms().len()];
        let inputs = self.components.atoms().iter().flat_map(|&atom| self.inputs(atom));
        inputs.chain(self.roots().map(Literal::atom)).for_each(|atom| uses[atom.index()] += 1);
        uses
    }
}

#[derive(Default)]
struct Members {
    atoms: Vec<Atom>,
    /// Positions among all queries.
    queries: Vec<usize>,
    evidence: Vec<Literal>,
}

/// The independent parts, each with the positions of its queries. Constant roots are in none.
pub(crate) fn split<'a>(
    program: &'a GroundProgram,
    queries: &'a [Literal],
    evidence: &[Literal],
) -> impl Iterator<Item = (Part, Vec<usize>)> + use<'a> {
    let mut images = vec![Atom::TRUE; program.atoms().len()];
    members(program, queries, evidence).into_iter().map(move |members| {
        let mut copy = GroundProgram::new();
        for &atom in &members.atoms {
            match program.outcome(atom) {
                None => images[atom.index()] = copy.add_atom(),
                Some(outcome) if images[atom.index()] == Atom::TRUE => {
                    let choice = copy.add_choice(program.probabilities(outcome.choice));
                    for (old, new) in program.outcomes(outcome.choice).zip(copy.outcomes(choice)) {
                        images[old.index()] = new;
                    }
                }
                Some(_) => {}
            }
        }
        let image = |literal: &Literal| {
            let image = Literal::from(images[literal.atom().index()]);
            if literal.is_negated() { !image } else { image }
        };
        for &atom in &members.atoms {
            for body in program.rules(atom) {
                copy.add_rule(images[atom.index()], &body.iter().map(image).collect::<Vec<_>>());
            }
        }
        let queries = members.queries.iter().map(|&position| image(&queries[position])).collect();
        (Part::new(copy, queries, members.evidence.iter().map(image).collect()), members.queries)
    })
}

fn members(program: &GroundProgram, queries: &[Literal], evidence: &[Literal]) -> Vec<Members> {
    let components = program.components(&[queries, evidence].concat());
    let mut sets = DisjointSets((0..program.atoms().len()).collect());
    for &atom in components.atoms() {
        let first_outcome = program.outcome(atom).and_then(|o| program.outcomes(o.choice).next());
        for other in program.rules(atom).flatten().map(|l| l.atom()).chain(first_outcome) {
            sets.unite(atom.index(), other.index());
        }
    }

    let mut parts: Vec<Members> = Vec::new();
    let mut part_of = vec![None; program.atoms().len()];
    for &atom in components.atoms().iter().filter(|&&atom| atom != Atom::TRUE) {
        let part = *part_of[sets.find(atom.index())].get_or_insert_with(|| {
            parts.push(Members::default());
            parts.len() - 1
        });
        part_of[atom.index()] = Some(part);
        parts[part].atoms.push(atom);
    }
    for (position, query) in queries.iter().enumerate() {
        if let Some(part) = part_of[query.atom().index()] {
            parts[part].queries.push(position);
        }
    }
    for &literal in evidence {
        if let Some(part) = part_of[literal.atom().index()] {
            parts[part].evidence.push(literal);
        }
    }
    parts
}

/// The parent of each element, which for one element of each set is itself.
struct DisjointSets(Vec<usize>);

impl DisjointSets {
    fn find(&mut self, mut element: usize) -> usize {
        while self.0[element] != element {
            self.0[element] = self.0[self.0[element]];
            element = self.0[element];
        }
        element
    }

    fn unite(&mut self, left: usize, right: usize) {
        let (left, right) = (self.find(left), self.find(right));
        self.0[left.max(right)] = left.min(right);
    }
}
