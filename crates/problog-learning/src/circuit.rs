//! A circuit for a few literals of a large ground program, whose facts follow the parameters.

use problog_circuit::Model;
use problog_engine::Error;
use problog_ground::internal::{Excerpt, choices_among};
use problog_ground::{Atom, Choice, GroundProgram, Literal};
use problog_inference::Solver;
use problog_inference::internal::compile_ground;
use rustc_hash::FxHashSet;

use crate::parameters::Distribution;

/// What an evaluation costs besides its products, in products: once, and for each input or output.
const OVERHEAD: usize = 100;
const OVERHEAD_PER_FACT: usize = 10;

#[derive(Clone, Copy, Default)]
pub(crate) struct Question<'a> {
    pub queries: &'a [Literal],
    pub evidence: &'a [Literal],
    pub observable: &'a [Literal],
    /// The most memory to compile it in, if it has another way.
    pub bytes: Option<usize>,
}

pub(crate) struct Circuit {
    pub model: Model,
    /// The choices of the whole program that it has, each with the position of its first fact.
    pub choices: Vec<(Choice, usize)>,
    /// The position of each fact that is learned, and its slot.
    pub learned: Vec<(usize, usize)>,
    /// About how many operations an evaluation takes.
    pub cost: f64,
}

/// The atoms that the roots depend on through rules that `may_apply`, in order. The time depends
/// only on their number.
pub(crate) fn cone(
    program: &GroundProgram,
    roots: impl Iterator<Item = Literal>,
    may_apply: impl Fn(Atom, &[Literal]) -> bool,
) -> Vec<Atom> {
    let mut seen = FxHashSet::from_iter([Atom::TRUE]);
    let mut atoms: Vec<Atom> = roots.map(Literal::atom).filter(|&atom| seen.insert(atom)).collect();
    let mut next = 0;
    while let Some(&atom) = atoms.get(next) {
        let inputs = program.rules(atom).filter(|body| may_apply(atom, body)).flatten();
        let inputs = inputs.map(|literal| literal.atom());
        atoms.extend(inputs.filter(|&input| seen.insert(input)));
        next += 1;
    }
    atoms.sort_unstable();
    atoms
}

impl Circuit {
    /// `known` may give the value of a literal in the rules of an atom, if the evidence settles it.
    pub(crate) fn compile(
        solver: &Solver,
        whole: &GroundProgram,
        Question { queries, evidence, observable, bytes }: Question,
        known: impl Fn(Atom, Literal) -> Option<Literal>,
    ) -> Result<Self, Error> {
        let may_apply = |atom, body: &[Literal]| {
            body.iter().all(|&part| known(atom, part) != Some(Literal::FALSE))
        };
        let atoms =
            cone(whole, queries.iter().chain(evidence).chain(observable).copied(), may_apply);
        let reached = choices_among(whole, &atoms);
        let written = reached.iter().map(|&choice| (choice, whole.probabilities(choice)));
        let part = Excerpt::new(whole, written, &atoms, &known);
        let (mut choices, mut facts) = (Vec::new(), 0);
        for choice in reached {
            choices.push((choice, facts));
            facts += whole.outcomes(choice).len();
        }
        let roots = [queries, evidence, observable];
        let roots = roots.map(|roots| roots.iter().map(|&it| part.image(it)).collect::<Vec<_>>());
        let model =
            compile_ground(solver, &part.program, roots.each_ref().map(Vec::as_slice), bytes)?;
        let ends = facts + queries.len() + observable.len();
        let cost = model.operations() + (OVERHEAD + OVERHEAD_PER_FACT * ends) as f64;
        Ok(Self { model, choices, learned: Vec::new(), cost })
    }

    /// Makes the choice at this position follow a distribution.
    pub(crate) fn bind(&mut self, position: usize, distribution: &Distribution) {
        let facts = distribution.heads.iter().map(|head| self.choices[position].1 + head);
        self.learned.extend(facts.zip(distribution.slots.clone()));
    }

    /// The probability of each fact, given the value of each slot.
    pub(crate) fn probabilities(&self, values: &[f64]) -> Vec<f64> {
        let mut probabilities = self.model.probabilities().to_vec();
        self.learned.iter().for_each(|&(fact, slot)| probabilities[fact] = values[slot]);
        probabilities
    }
}
