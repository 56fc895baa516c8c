//! The settings of exact inference, and asking once.

use problog_bdd::{Backend, Limits, Scaled};
use problog_ground::{GroundProgram, Literal};
use rustc_hash::FxHashMap;

use crate::alternatives::masses;
use crate::numbers::{Precision, Request};
use crate::{CircuitError, jobs};

/// A way to compile. All give the same answers; any but `Auto` is for comparing them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Technique {
    /// Whichever of the others is cheapest, for each independent part.
    #[default]
    Auto,
    /// A decision diagram for each atom.
    Diagrams,
    /// Diagrams for stages, between cuts that few atoms cross.
    Stages,
    /// Variable elimination, with weak orders for cycles.
    Elimination,
    /// As `Elimination`, with weak orders also for atoms of many inputs. It always may subtract.
    Levels,
}

/// Compiles ground programs.
#[derive(Clone, Copy)]
pub struct Compiler<'a> {
    pub(crate) backend: &'a dyn Backend,
    pub(crate) limits: &'a Limits,
    pub(crate) technique: Technique,
    pub(crate) may_subtract: bool,
    /// Whether a circuit will be evaluated many times.
    pub(crate) is_reused: bool,
    pub(crate) most_work: usize,
}

/// The marginals that were found before inference ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finished {
    /// For each query, its probability given the evidence. If some evidence is independent of all
    /// that was finished, it has not been checked for being possible.
    pub queries: Vec<Option<f64>>,
    /// Why the run stopped early, if it did.
    pub error: Option<CircuitError>,
}

/// What asking once has found so far.
pub(crate) struct Found {
    /// The probability of the evidence in the parts that have a piece.
    pub evidence: Scaled,
    pub queries: Vec<Option<Scaled>>,
    pub ended: Result<(), CircuitError>,
}

impl<'a> Compiler<'a> {
    /// A compiler that chooses its technique by itself.
    pub fn new(backend: &'a dyn Backend, limits: &'a Limits) -> Self {
        Self {
            backend,
            limits,
            technique: Technique::Auto,
            may_subtract: true,
            is_reused: false,
            most_work: usize::MAX,
        }
    }

    /// Uses only this technique.
    #[must_use]
    pub fn technique(self, technique: Technique) -> Self {
        Self {
            technique,
            may_subtract: self.may_subtract || technique == Technique::Levels,
            ..self
        }
    }

    /// Makes circuits that any [`Semiring`](crate::Semiring) can evaluate, even one that maximises.
    /// Large cycles may then be out of reach.
    #[must_use]
    pub fn without_subtraction(self) -> Self {
        Self { may_subtract: self.technique == Technique::Levels, ..self }
    }

    /// Gives up on an independent part, as if memory had run out, rather than allow a further attempt
    /// more work than this. A unit is about one product.
    #[doc(hidden)]
    #[must_use]
    pub fn most_work(self, most_work: usize) -> Self {
        Self { most_work, ..self }
    }

    /// Its limits.
    #[doc(hidden)]
    pub fn limits(&self) -> &'a Limits {
        self.limits
    }

    /// The probability of each query, given that all of the evidence holds. Easy queries are finished
    /// first, so a limit costs only the hard ones.
    pub fn marginals(
        &self,
        program: &GroundProgram,
        queries: &[Literal],
        evidence: &[Literal],
    ) -> Finished {
        let Found { queries, ended, .. } = self.ask(program, queries, evidence);
        let is_void = ended == Err(CircuitError::InconsistentEvidence);
        let queries =
            queries.into_iter().map(|found| found.filter(|_| !is_void).map(Scaled::to_f64));
        Finished { queries: queries.collect(), error: ended.err() }
    }

    pub(crate) fn ask(
        &self,
        program: &GroundProgram,
        queries: &[Literal],
        evidence: &[Literal],
    ) -> Found {
        let mut found =
            Found { evidence: Scaled::ONE, queries: vec![None; queries.len()], ended: Ok(()) };
        found.ended = self.fill(&mut found, program, queries, evidence);
        found
    }

    fn fill(
        &self,
        found: &mut Found,
        program: &GroundProgram,
        queries: &[Literal],
        evidence: &[Literal],
    ) -> Result<(), CircuitError> {
        let (program, roots) = self.simplified(program, &[queries, evidence].concat())?;
        let (queries, evidence) = roots.split_at(queries.len());
        if evidence.contains(&Literal::FALSE) {
            return Err(CircuitError::InconsistentEvidence);
        }
        let mut answers =
            FxHashMap::from_iter([(Literal::TRUE, Scaled::ONE), (Literal::FALSE, Scaled::ZERO)]);
        let mut is_weighed = Vec::new();
        let ended = jobs::run(self, &program, queries, evidence, &mut |piece| {
            let masses = &masses(&program, &piece.choices);
            let (circuit, limits) = (&piece.circuit, self.limits);
            let request =
                Request { circuit, masses, selected: None, wants_gradient: false, limits };
            let evaluation = request.evaluate(Precision::default())?;
            if evaluation.value.is_zero() {
                return Err(CircuitError::InconsistentEvidence);
            }
            is_weighed.resize(is_weighed.len().max(piece.part + 1), false);
            if !std::mem::replace(&mut is_weighed[piece.part], true) {
                found.evidence = found.evidence * evaluation.value;
            }
            answers.extend(piece.queries.into_iter().zip(evaluation.marginals()));
            Ok(())
        });
        found.queries = queries.iter().map(|query| answers.get(query).copied()).collect();
        ended
    }
}
