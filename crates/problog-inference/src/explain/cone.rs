//! The part of a ground program that bears on one answer.

use problog_bdd::internal::UnionFind;
use problog_ground::{Atom, Choice, Components, GroundProgram, Literal};
use rustc_hash::{FxHashMap, FxHashSet};

/// A query, and the evidence that is not independent of it. The outcomes are its first atoms, so the
/// facts of a model of it are numbered one lower than their atoms.
pub(super) struct Cone {
    pub program: GroundProgram,
    pub query: Literal,
    pub evidence: Vec<Literal>,
    /// For each fact, its atom in the program that the cone was cut from.
    pub origins: Vec<Atom>,
}

/// The number of the fact that a literal of a cone is about.
pub(super) fn fact_of(literal: Literal) -> usize {
    literal.atom().index() - 1
}

/// The choices among some atoms, in order.
pub(super) fn choices_in(program: &GroundProgram, atoms: &Components) -> Vec<Choice> {
    let outcomes = atoms.atoms().iter().filter_map(|&atom| program.outcome(atom));
    let mut choices: Vec<Choice> = outcomes.map(|outcome| outcome.choice).collect();
    choices.sort_unstable();
    choices.dedup();
    choices
}

impl Cone {
    pub(super) fn new(whole: &GroundProgram, query: Literal, evidence: &[Literal]) -> Self {
        let atoms = whole.components(&[&[query], evidence].concat());
        let (mut program, mut origins) = (GroundProgram::new(), Vec::new());
        let mut images = FxHashMap::from_iter([(Atom::TRUE, Atom::TRUE)]);
        for choice in choices_in(whole, &atoms) {
            let copy = program.add_choice(whole.probabilities(choice));
            images.extend(whole.outcomes(choice).zip(program.outcomes(copy)));
            origins.extend(whole.outcomes(choice));
        }
        let image = copy_rules(whole, &atoms, &mut program, images);
        Self {
            query: image(query),
            evidence: evidence.iter().copied().map(image).collect(),
            program,
            origins,
        }
    }

    /// The same rules with other numbers for each choice, and the query there. A choice may get more
    /// outcomes than it had.
    pub(super) fn priced(&self, prices: impl Fn(Choice) -> Vec<f64>) -> (GroundProgram, Literal) {
        let mut program = GroundProgram::new();
        let mut images = FxHashMap::from_iter([(Atom::TRUE, Atom::TRUE)]);
        for choice in self.program.choices() {
            let copy = program.add_choice(&prices(choice));
            images.extend(self.program.outcomes(choice).zip(program.outcomes(copy)));
        }
        let atoms = self.program.components(&[self.query]);
        let query = copy_rules(&self.program, &atoms, &mut program, images)(self.query);
        (program, query)
    }
}

/// Copies the atoms that have no image yet, and gives the image of a literal.
fn copy_rules(
    from: &GroundProgram,
    atoms: &Components,
    to: &mut GroundProgram,
    mut images: FxHashMap<Atom, Atom>,
) -> impl Fn(Literal) -> Literal + use<> {
    let new: Vec<Atom> =
        atoms.atoms().iter().copied().filter(|a| !images.contains_key(a)).collect();
    images.extend(new.iter().map(|&atom| (atom, to.add_atom())));
    let image = move |literal: Literal| literal.with_atom(images[&literal.atom()]);
    for atom in new {
        for body in from.rules(atom) {
            let body: Vec<Literal> = body.iter().copied().map(&image).collect();
            to.add_rule(image(atom.into()).atom(), &body);
        }
    }
    image
}

/// The observations in groups that share no choice.
pub(super) struct Observations<'a> {
    program: &'a GroundProgram,
    evidence: &'a [Literal],
    /// The first observation that reaches each atom. An outcome brings its siblings.
    owners: FxHashMap<Atom, u32>,
    /// For each observation, the first of its group.
    groups: Vec<u32>,
}

impl<'a> Observations<'a> {
    pub(super) fn new(program: &'a GroundProgram, evidence: &'a [Literal]) -> Self {
        let (mut owners, mut groups) = (FxHashMap::default(), UnionFind::new(evidence.len()));
        for (number, literal) in (0..).zip(evidence) {
            let mut pending = vec![literal.atom()];
            while let Some(atom) = pending.pop() {
                if atom == Atom::TRUE {
                    continue;
                } else if let Some(&owner) = owners.get(&atom) {
                    groups.union(owner, number);
                } else if let Some(outcome) = program.outcome(atom) {
                    owners.extend(program.outcomes(outcome.choice).map(|atom| (atom, number)));
                } else {
                    owners.insert(atom, number);
                    pending.extend(program.rules(atom).flatten().map(|part| part.atom()));
                }
            }
        }
        let groups = (0..evidence.len() as u32).map(|number| groups.find(number)).collect();
        Self { program, evidence, owners, groups }
    }

    pub(super) fn cone(&self, query: Literal) -> Cone {
        let atoms = self.program.components(&[query]);
        let owners = atoms.atoms().iter().filter_map(|atom| self.owners.get(atom));
        let touched: FxHashSet<u32> = owners.map(|&owner| self.groups[owner as usize]).collect();
        let bearing = self.evidence.iter().zip(&self.groups).filter(|(_, g)| touched.contains(g));
        Cone::new(self.program, query, &bearing.map(|(&literal, _)| literal).collect::<Vec<_>>())
    }
}
