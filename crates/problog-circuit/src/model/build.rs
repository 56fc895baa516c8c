//! Compiling a program for any probabilities.

use problog_bdd::Limits;
use problog_ground::{Atom, GroundProgram, Literal};
use rustc_hash::FxHashMap;

use super::{Answer, Model, Source};
use crate::alternatives::Alternatives;
use crate::input::check_literals;
use crate::jobs::{self, Piece};
use crate::{CircuitError, Compiler};

impl Compiler<'_> {
    /// A model of the queries given the evidence, for any probabilities of the program's facts and any
    /// observations of the `observable` literals.
    ///
    /// Since no probability is taken to be 0 or 1, this can cost more than asking once.
    ///
    /// # Errors
    ///
    /// If a literal depends on a cycle through a negation, or a limit is reached.
    pub fn compile(
        &self,
        program: &GroundProgram,
        queries: &[Literal],
        evidence: &[Literal],
        observable: &[Literal],
    ) -> Result<Model, CircuitError> {
        check_literals(program, &[queries, evidence, observable].concat())?;
        let mut open = program.with_open_probabilities();
        let mut roots = [queries, evidence].concat();
        roots.extend(observable.iter().map(|&literal| agreement(&mut open, literal)));
        let asked = roots.len();
        // As roots, the outcomes that matter can be found again in the simplified program.
        let reached = open.components(&roots);
        let outcomes = || open.choices().flat_map(|choice| open.outcomes(choice));
        roots
            .extend(outcomes().filter(|&atom| reached.position(atom).is_some()).map(Literal::from));
        let (simple, images) = self.simplified(&open, &roots)?;
        let (queries, evidence) = images[..asked].split_at(queries.len());

        let alternatives = Alternatives::new(&simple);
        let mut kept = images[asked..].iter().filter_map(|image| simple.outcome(image.atom()));
        let (mut choices, mut targets) = (Vec::new(), Vec::new());
        for choice in open.choices() {
            let start = targets.len();
            for atom in open.outcomes(choice) {
                let outcome = reached.position(atom).and_then(|_| kept.next());
                targets
                    .push(outcome.map(|kept| alternatives.of(kept.choice).start + kept.position));
            }
            // What is left of a choice comes right after the outcomes that were kept.
            let rest = targets[start..].iter().flatten().max().map(|last| last + 1);
            targets[start..].iter_mut().for_each(|target| *target = target.or(rest));
            choices.push(Source { outcomes: start..targets.len(), rest });
        }

        let mut found = Vec::new();
        let is_impossible = evidence.contains(&Literal::FALSE);
        jobs::run(&Self { is_reused: true, ..*self }, &simple, queries, evidence, &mut |piece| {
            found.push(piece);
            Ok(())
        })?;
        let (pieces, weighs_evidence, queries) = needed(found, queries);
        Ok(Model {
            probabilities: program
                .choices()
                .flat_map(|choice| program.probabilities(choice))
                .copied()
                .collect(),
            choices,
            observables: observable.len(),
            targets,
            alternatives,
            pieces,
            weighs_evidence,
            queries,
            is_impossible,
            limits: Limits::default(),
        })
    }
}

/// Adds a choice between the literal's being seen to fail, seen to hold, and not seen. What this
/// gives holds where the literal agrees with that choice.
fn agreement(program: &mut GroundProgram, literal: Literal) -> Literal {
    let seen = program.add_choice(&[1.0 / 3.0; 2]);
    let contradiction = program.add_atom();
    for (outcome, actual) in program.outcomes(seen).zip([literal, !literal]) {
        program.add_rule(contradiction, &[outcome.into(), actual]);
    }
    !Literal::from(contradiction)
}

/// Drops the pieces that a later one has made needless. Gives the others, whether each is the first
/// of its part, and where each query is.
fn needed(found: Vec<Piece>, queries: &[Literal]) -> (Vec<Piece>, Vec<bool>, Vec<Answer>) {
    let mut answers = FxHashMap::default();
    let (mut pieces, mut are_first, mut has_piece) = (Vec::new(), Vec::new(), Vec::new());
    for piece in found.into_iter().rev() {
        has_piece.resize(has_piece.len().max(piece.part + 1), false);
        let is_first = !std::mem::replace(&mut has_piece[piece.part], true);
        let known = answers.len();
        for (position, &query) in piece.queries.iter().enumerate() {
            answers.entry(query).or_insert(Answer::Marked(pieces.len(), position));
        }
        if is_first || answers.len() > known {
            pieces.push(piece);
            are_first.push(is_first);
        }
    }
    let constant = |query: Literal| Answer::Constant(query == Atom::TRUE.into());
    let answers =
        queries.iter().map(|query| answers.get(query).copied().unwrap_or(constant(*query)));
    (pieces, are_first, answers.collect())
}
