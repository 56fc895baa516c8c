//! One ground program for all examples, and the instances in it that are to be counted.

use problog_engine::{Error, Evidence, Goal, Program};
use problog_ground::{Atom, Choice, Components, GroundProgram, Literal};
use problog_inference::Solver;
use problog_inference::internal::{OpenGrounding, ground_open, limits_of};
use rustc_hash::FxHashMap;

use super::Interpretations;
use super::blame::at_first_use;
use super::interpretations::Example;
use crate::circuit::{Circuit, Question, cone};
use crate::parallel;
use crate::parameters::Parameters;

/// An instance of a clause that is learned.
pub(super) struct Tally {
    pub choice: Choice,
    /// Holds in the worlds where it makes its choice.
    pub body: Literal,
    pub distribution: usize,
}

/// The examples that have the same observations.
pub(super) struct Case {
    /// The position of the first.
    pub example: usize,
    pub count: f64,
    /// Sorted, each once, and with the program's evidence.
    pub literals: Vec<Literal>,
    /// The positions of the tallies that those depend on.
    pub tallies: Vec<u32>,
    /// The number of atoms that they depend on.
    pub size: usize,
}

pub(super) struct Problem<'a> {
    pub solver: &'a Solver,
    pub examples: &'a Interpretations,
    pub ground: GroundProgram,
    pub evidence: Vec<(Evidence, Literal)>,
    pub tallies: Vec<Tally>,
    pub cases: Vec<Case>,
    /// One for each atom of the examples.
    literals: Vec<Literal>,
    components: Components,
    has_negative_cycle: bool,
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        solver: &'a Solver,
        program: &Program,
        examples: &'a Interpretations,
        parameters: &mut Parameters,
    ) -> Result<Self, Error> {
        let program = parameters.apply_to(program)?;
        let evidence = program.evidence(limits_of(solver))?;
        let observed = examples.atoms.iter().cloned().map(Goal::existential);
        let goals: Vec<Goal> = evidence.iter().map(|e| e.goal.clone()).chain(observed).collect();
        let wants_bodies = parameters.clauses.iter().any(|clause| clause.has_body);
        let ground = |goals: &[Goal]| ground_open(solver, &program, goals, wants_bodies);
        let OpenGrounding { program: ground, instances, mut literals, .. } = ground(&goals)
            .map_err(|error| at_first_use(examples, &goals, error, |goals| ground(goals).err()))?;

        let mut tallies = Vec::new();
        for (choice, instance) in ground.choices().zip(&instances) {
            let body = instance.body.unwrap_or(Literal::TRUE);
            let found = parameters.find(instance, ground.probabilities(choice))?;
            tallies.extend(found.map(|distribution| Tally { choice, body, distribution }));
        }
        let components = ground.components(&ground.atoms().map(Literal::from).collect::<Vec<_>>());
        let given = literals.drain(..evidence.len());
        let evidence = evidence.into_iter().zip(given).map(|(e, l)| (e.clone(), l.being(e.holds)));
        let mut problem = Self {
            evidence: evidence.collect(),
            has_negative_cycle: components.negative_cycle(&ground).is_some(),
            cases: Vec::new(),
            solver,
            examples,
            ground,
            tallies,
            literals,
            components,
        };
        problem.cases = problem.find_cases()?;
        Ok(problem)
    }

    /// The program's evidence, and then the example's observations.
    pub(super) fn observed(&self, example: &Example) -> Vec<Literal> {
        let own =
            example.observations.iter().map(|seen| self.literals[seen.atom].being(seen.holds));
        self.evidence.iter().map(|(_, literal)| *literal).chain(own).collect()
    }

    fn tally_of(&self, choice: Choice) -> Option<usize> {
        self.tallies.binary_search_by_key(&choice, |tally| tally.choice).ok()
    }

    fn find_cases(&self) -> Result<Vec<Case>, Error> {
        let mut merged: FxHashMap<Vec<Literal>, (usize, f64)> = FxHashMap::default();
        for (position, example) in self.examples.examples.iter().enumerate() {
            limits_of(self.solver).check_time()?;
            let mut literals = self.observed(example);
            literals.sort_unstable();
            literals.dedup();
            merged.entry(literals).or_insert((position, 0.0)).1 += 1.0;
        }
        let mut merged: Vec<_> = merged.into_iter().collect();
        merged.sort_unstable_by_key(|(_, (first, _))| *first);
        parallel::map(self.solver, merged.len(), |position| {
            let (literals, (example, count)) = merged[position].clone();
            let atoms = cone(&self.ground, literals.iter().copied(), |_, _| true);
            let outcomes = atoms.iter().filter_map(|&atom| self.ground.outcome(atom));
            let tallies = outcomes.filter_map(|outcome| self.tally_of(outcome.choice));
            let mut tallies: Vec<u32> = tallies.map(|tally| tally as u32).collect();
            tallies.dedup();
            Ok(Case { example, count, literals, tallies, size: atoms.len() })
        })
    }

    /// Where an atom of the evidence is used, its value takes its place, which cuts the program into
    /// pieces. Only within a cycle must a true atom stay, or it could support itself.
    pub(super) fn compile(
        &self,
        question: Question,
        parameters: &Parameters,
    ) -> Result<Circuit, Error> {
        let values: FxHashMap<Atom, bool> = question
            .evidence
            .iter()
            .map(|literal| (literal.atom(), !literal.is_negated()))
            .collect();
        let known = |user: Atom, literal: Literal| {
            let holds = *values.get(&literal.atom()).filter(|_| literal.atom() != Atom::TRUE)?;
            let is_below =
                self.components.position(user) != self.components.position(literal.atom());
            (is_below || !(holds || self.has_negative_cycle))
                .then(|| Literal::TRUE.being(holds != literal.is_negated()))
        };
        let mut circuit = Circuit::compile(self.solver, &self.ground, question, known)?;
        for position in 0..circuit.choices.len() {
            if let Some(tally) = self.tally_of(circuit.choices[position].0) {
                circuit.bind(position, &parameters.distributions[self.tallies[tally].distribution]);
            }
        }
        Ok(circuit)
    }
}
