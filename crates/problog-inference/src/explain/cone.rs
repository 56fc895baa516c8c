//! The part of a ground program that bears on one answer.

use problog_bdd::internal::UnionFind;
use problog_ground::internal::{Excerpt, choices_among};
use problog_ground::{Atom, Choice, GroundProgram, Literal};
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

impl Cone {
    pub(super) fn new(whole: &GroundProgram, query: Literal, evidence: &[Literal]) -> Self {
        let reached = whole.components(&[&[query], evidence].concat());
        let choices = choices_among(whole, reached.atoms());
        let written = choices.iter().map(|&choice| (choice, whole.probabilities(choice)));
        let excerpt = Excerpt::new(whole, written, reached.atoms(), |_, _| None);
        Self {
            query: excerpt.image(query),
            evidence: evidence.iter().map(|&seen| excerpt.image(seen)).collect(),
            origins: choices.iter().flat_map(|&choice| whole.outcomes(choice)).collect(),
            program: excerpt.program,
        }
    }

    /// The same rules with other numbers for each choice, and the query there. A choice may get more
    /// outcomes than it had.
    pub(super) fn priced(&self, prices: impl Fn(Choice) -> Vec<f64>) -> (GroundProgram, Literal) {
        let reached = self.program.components(&[self.query]);
        let priced = self.program.choices().map(|choice| (choice, prices(choice)));
        let excerpt = Excerpt::new(&self.program, priced, reached.atoms(), |_, _| None);
        let query = excerpt.image(self.query);
        (excerpt.program, query)
    }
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
