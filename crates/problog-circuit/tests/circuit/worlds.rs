//! The answers of a program by enumerating its possible worlds.

use problog_bdd::{Limits, backends};
use problog_circuit::{CircuitError, Technique, joint, marginals};
use problog_ground::{Atom, GroundProgram, Literal};

use crate::{Write, assert_close, check_by};

/// A number and a sign, which pick a literal once it is known what there is to pick from.
pub(crate) type Pick = (usize, bool);

pub(crate) fn pick(atoms: &[Atom], (index, is_negated): Pick) -> Literal {
    let literal = Literal::from(atoms[index % atoms.len()]);
    if is_negated { !literal } else { literal }
}

/// A program, and what the enumeration needs to know of it.
#[derive(Default)]
pub(crate) struct Example {
    pub(crate) program: GroundProgram,
    /// The probability of each outcome of each choice, and of none.
    alternatives: Vec<Vec<(Option<Atom>, f64)>>,
    strata: Vec<Vec<Atom>>,
}

impl Example {
    /// The outcomes of a new choice. The first weight is that of no outcome.
    pub(crate) fn add_choice(&mut self, weights: &[u8]) -> Vec<Atom> {
        let total: f64 = weights.iter().map(|&weight| f64::from(weight)).sum();
        if total == 0.0 {
            return Vec::new();
        }
        let masses: Vec<f64> = weights.iter().map(|&weight| f64::from(weight) / total).collect();
        let choice = self.program.add_choice(&masses[1..]);
        let atoms = [None].into_iter().chain(self.program.outcomes(choice).map(Some));
        self.alternatives.push(atoms.zip(masses).filter(|&(_, mass)| mass > 0.0).collect());
        self.program.outcomes(choice).collect()
    }

    /// New atoms, whose rules may negate only earlier ones.
    pub(crate) fn add_stratum(&mut self, count: usize) -> Vec<Atom> {
        let atoms = self.program.new_atoms(count);
        self.strata.push(atoms.clone());
        atoms
    }

    pub(crate) fn world_count(&self) -> usize {
        self.alternatives.iter().map(Vec::len).product()
    }

    /// The probability of each world, and which atoms hold in it.
    pub(crate) fn worlds(&self) -> Vec<(f64, Vec<bool>)> {
        let mut start = vec![false; self.program.atoms().len()];
        start[Atom::TRUE.index()] = true;
        let mut worlds = vec![(1.0, start)];
        for alternatives in &self.alternatives {
            for (probability, model) in std::mem::take(&mut worlds) {
                for (atom, mass) in alternatives {
                    let mut model = model.clone();
                    atom.iter().for_each(|atom| model[atom.index()] = true);
                    worlds.push((probability * mass, model));
                }
            }
        }
        worlds.iter_mut().for_each(|(_, model)| self.complete(model));
        worlds
    }

    /// Adds what follows from the outcomes that hold.
    pub(crate) fn complete(&self, model: &mut [bool]) {
        for stratum in &self.strata {
            let follows = |atom: Atom, model: &[bool]| {
                !model[atom.index()] && self.program.rules(atom).any(|body| holds(model, body))
            };
            while let Some(atom) = stratum.iter().find(|&&atom| follows(atom, model)) {
                model[atom.index()] = true;
            }
        }
    }
}

pub(crate) fn holds(model: &[bool], literals: &[Literal]) -> bool {
    literals.iter().all(|literal| model[literal.atom().index()] != literal.is_negated())
}

/// Checks marginals given the evidence, and the conjunctions together with it.
pub(crate) fn compare(
    techniques: &[Technique],
    example: &Example,
    evidence: &[Pick],
    conjunctions: &[Vec<Pick>],
) {
    let (program, worlds) = (&example.program, example.worlds());
    let probability = |literals: &[Literal]| -> f64 {
        worlds.iter().filter(|world| holds(&world.1, literals)).map(|world| world.0).sum()
    };
    let atoms: Vec<Atom> = program.atoms().collect();
    let literals = |picks: &[Pick]| picks.iter().map(|&p| pick(&atoms, p)).collect::<Vec<_>>();
    let evidence = literals(evidence);
    let conjunctions: Vec<_> = conjunctions.iter().map(|picks| literals(picks)).collect();

    let normaliser = probability(&evidence);
    let given = |query| (query, probability(&[&evidence[..], &[query]].concat()) / normaliser);
    let every_literal = atoms.iter().map(|&atom| pick(&[atom], (0, atom.index() % 3 == 0)));
    if normaliser > 0.0 {
        // With few queries, there is more to simplify.
        let all: Vec<_> = every_literal.map(given).collect();
        check_by(techniques, program, &all, &evidence);
        check_by(techniques, program, &all[all.len() - 1..], &evidence);
    }
    for backend in backends() {
        let limits = Limits::default();
        let error = marginals(program, &[], &evidence, &*backend, &limits).err();
        assert_eq!(error, (normaliser == 0.0).then_some(CircuitError::InconsistentEvidence));

        let conjunctions: Vec<_> =
            conjunctions.iter().map(|c| [&c[..], &evidence].concat()).collect();
        let conjunctions: Vec<&[Literal]> = conjunctions.iter().map(Vec::as_slice).collect();
        let answers = joint(program, &conjunctions, &*backend, &limits).unwrap();
        assert_eq!(answers.len(), conjunctions.len());
        for (answer, conjunction) in answers.into_iter().zip(conjunctions) {
            assert_close(answer.to_f64(), probability(conjunction));
        }
    }
}
