//! Splitting a program into parts that share no choice.

use problog_bdd::internal::UnionFind;
use problog_ground::{Atom, Choice, Components, GroundProgram, Literal};

/// A program of its own, with what is asked of it.
pub(crate) struct Part {
    pub(crate) program: GroundProgram,
    /// Sorted, and without repeats.
    pub(crate) queries: Vec<Literal>,
    pub(crate) evidence: Vec<Literal>,
    pub(crate) components: Components,
    pub(crate) origins: Origins,
}

/// What a part's choices and queries are in the whole program.
#[derive(Default)]
pub(crate) struct Origins {
    pub(crate) choices: Vec<Choice>,
    pub(crate) queries: Vec<Literal>,
}

/// The literals on these atoms that are flagged, by their codes.
pub(crate) fn literals_among(atoms: &[Atom], flags: &[bool]) -> Vec<Literal> {
    let literals = atoms.iter().flat_map(|&atom| [atom.into(), !Literal::from(atom)]);
    literals.filter(|literal| flags[literal.code() as usize]).collect()
}

impl Part {
    pub(crate) fn new(
        program: GroundProgram,
        queries: Vec<Literal>,
        evidence: Vec<Literal>,
    ) -> Self {
        let components = program.components(&[&queries[..], &evidence].concat());
        Self { program, queries, evidence, components, origins: Origins::default() }
    }

    /// The part that some of the queries need, with all of the evidence.
    pub(crate) fn restricted(&self, queries: &[Literal]) -> Self {
        let atoms = self.program.components(&[queries, &self.evidence].concat()).atoms().to_vec();
        let members = Members { atoms, queries: queries.to_vec(), evidence: self.evidence.clone() };
        let mut part =
            members.copy(&self.program, &mut vec![Atom::TRUE; self.program.atoms().len()]);
        let Origins { choices, queries } = &mut part.origins;
        choices.iter_mut().for_each(|choice| *choice = self.origins.choices[choice.index()]);
        queries.iter_mut().for_each(|query| *query = self.origins.queries[self.position(*query)]);
        part
    }

    /// The position of one of the queries.
    pub(crate) fn position(&self, query: Literal) -> usize {
        self.queries.partition_point(|&other| other < query)
    }

    /// Whether each literal is a query, and whether it is evidence, by its code.
    pub(crate) fn root_flags(&self) -> [Vec<bool>; 2] {
        [&self.queries, &self.evidence].map(|literals| {
            let mut flags = vec![false; 2 * self.program.atoms().len()];
            literals.iter().for_each(|literal| flags[literal.code() as usize] = true);
            flags
        })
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
    queries: Vec<Literal>,
    evidence: Vec<Literal>,
}

impl Members {
    /// `images` must hold `TRUE` for the atoms.
    fn copy(self, program: &GroundProgram, images: &mut [Atom]) -> Part {
        let (mut copy, mut choices) = (GroundProgram::new(), Vec::new());
        for &atom in &self.atoms {
            match program.outcome(atom) {
                None => images[atom.index()] = copy.add_atom(),
                Some(outcome) if images[atom.index()] == Atom::TRUE => {
                    choices.push(outcome.choice);
                    let choice = copy.add_choice(program.probabilities(outcome.choice));
                    for (old, new) in program.outcomes(outcome.choice).zip(copy.outcomes(choice)) {
                        images[old.index()] = new;
                    }
                }
                Some(_) => {}
            }
        }
        let image = |literal: &Literal| literal.with_atom(images[literal.atom().index()]);
        for &atom in &self.atoms {
            for body in program.rules(atom) {
                copy.add_rule(images[atom.index()], &body.iter().map(image).collect::<Vec<_>>());
            }
        }
        let mut queries = self.queries;
        queries.sort_unstable_by_key(image);
        queries.dedup();
        let [asked, observed] =
            [&queries, &self.evidence].map(|roots| roots.iter().map(image).collect());
        Part { origins: Origins { choices, queries }, ..Part::new(copy, asked, observed) }
    }
}

/// The independent parts, the smallest first. Constant roots are in none.
pub(crate) fn split<'a>(
    program: &'a GroundProgram,
    queries: &[Literal],
    evidence: &[Literal],
) -> impl Iterator<Item = Part> + use<'a> {
    let mut images = vec![Atom::TRUE; program.atoms().len()];
    members(program, queries, evidence)
        .into_iter()
        .map(move |members| members.copy(program, &mut images))
}

fn members(program: &GroundProgram, queries: &[Literal], evidence: &[Literal]) -> Vec<Members> {
    let components = program.components(&[queries, evidence].concat());
    let mut sets = UnionFind::new(program.atoms().len());
    for &atom in components.atoms() {
        let first_outcome = program.outcome(atom).and_then(|o| program.outcomes(o.choice).next());
        for other in program.rules(atom).flatten().map(|l| l.atom()).chain(first_outcome) {
            sets.union(atom.index() as u32, other.index() as u32);
        }
    }

    let mut parts: Vec<Members> = Vec::new();
    let mut part_of = vec![None; program.atoms().len()];
    for &atom in components.atoms().iter().filter(|&&atom| atom != Atom::TRUE) {
        let part = *part_of[sets.find(atom.index() as u32) as usize].get_or_insert_with(|| {
            parts.push(Members::default());
            parts.len() - 1
        });
        part_of[atom.index()] = Some(part);
        parts[part].atoms.push(atom);
    }
    // It may have stood for a set.
    part_of[Atom::TRUE.index()] = None;
    for &query in queries {
        if let Some(part) = part_of[query.atom().index()] {
            parts[part].queries.push(query);
        }
    }
    for &literal in evidence {
        if let Some(part) = part_of[literal.atom().index()] {
            parts[part].evidence.push(literal);
        }
    }
    parts.sort_by_key(|part| part.atoms.len());
    parts
}
