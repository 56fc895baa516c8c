//! Maximum a posteriori: the likeliest values of the queries together, summed over all else.
//!
//! Each independent part is compiled with its queries as observable literals, and searched by branch
//! and bound. The bounds come from a relaxed circuit, or else from the marginals.

mod relaxed;

use problog_bdd::Scaled;
use problog_ground::{GroundProgram, Literal};
use rustc_hash::FxHashMap;

use self::relaxed::Relaxed;
use super::branching::explore;
use crate::parts::{self, Part};
use crate::{CircuitError, Compiler, Model, Setting, Technique};

/// Probabilities that differ by less than this share count as tied.
const ROUNDING: f64 = 1e-12;

/// What tables may take. They are tried first, since they give the tightest bounds.
const TABLE_BYTES: usize = 32 << 20;
const TABLE_BYTES_PER_ATOM: usize = 1 << 13;

/// The likeliest values of some queries. See [`Compiler::best_values`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BestValues {
    /// One for each query.
    pub queries: Vec<bool>,
    /// The probability of them all, given the evidence.
    pub probability: Scaled,
}

impl BestValues {
    fn none() -> Self {
        Self { queries: Vec::new(), probability: Scaled::ZERO }
    }

    fn may_be_beaten_by(&self, bound: Scaled) -> bool {
        bound > self.probability * Scaled::from(1.0 + ROUNDING)
    }
}

impl Compiler<'_> {
    /// The values of the queries that are likeliest together, given the evidence.
    ///
    /// # Errors
    ///
    /// If the evidence is impossible, a literal depends on a cycle through a negation, or a limit is
    /// reached.
    pub fn best_values(
        &self,
        program: &GroundProgram,
        queries: &[Literal],
        evidence: &[Literal],
    ) -> Result<BestValues, CircuitError> {
        let (simple, roots) = self.simplified(program, &[queries, evidence].concat())?;
        let (queries, evidence) = roots.split_at(queries.len());
        if evidence.contains(&Literal::FALSE) {
            return Err(CircuitError::InconsistentEvidence);
        }
        let atoms: Vec<Literal> = queries.iter().map(|query| query.atom().into()).collect();
        let mut values = FxHashMap::from_iter([(Literal::TRUE, true)]);
        let mut probability = Scaled::ONE;
        for part in parts::split(&simple, &atoms, evidence) {
            let best = self.best_values_of(&part)?;
            probability = probability * best.probability;
            values.extend(part.origins.queries.iter().copied().zip(best.queries));
        }
        let value = |(query, atom): (&Literal, &Literal)| values[atom] != query.is_negated();
        let queries = queries.iter().zip(&atoms).map(value).collect();
        // Rounding may have taken a certain answer past one.
        let probability = if probability > Scaled::ONE { Scaled::ONE } else { probability };
        Ok(BestValues { queries, probability })
    }

    fn best_values_of(&self, part: &Part) -> Result<BestValues, CircuitError> {
        let Part { program, queries, evidence, .. } = part;
        let compile = |compiler: &Compiler, asked: &[Literal]| {
            let model = compiler.compile(program, asked, evidence, queries);
            model.map(|model| model.limits(compiler.limits.clone()))
        };
        let mut relaxed = None;
        if self.technique == Technique::Auto && queries.len() > 1 {
            let bytes = TABLE_BYTES + TABLE_BYTES_PER_ATOM * program.atoms().len();
            relaxed = self.attempt(bytes, |within| {
                let tables = within.technique(Technique::Elimination).without_subtraction();
                Relaxed::new(&compile(&tables, &[])?, within.limits)
            })?;
        }
        if let Some(relaxed) = relaxed {
            return relaxed.search(self.limits);
        }
        let model = compile(self, queries)?;
        if model.subtracts() {
            return self.search_by_marginals(&model, queries.len());
        }
        Relaxed::new(&model, self.limits)?.search(self.limits)
    }

    /// No completion is likelier than the values so far together with the likelier value of any one
    /// more query.
    fn search_by_marginals(&self, model: &Model, count: usize) -> Result<BestValues, CircuitError> {
        let setting = Setting::new(model.probabilities());
        let (evidence, mut best) = (model.evaluate(setting)?.evidence, BestValues::none());
        explore(count, self.limits, |partial| {
            let seen: Vec<_> = partial.iter().map(|value| value.map(|value| value == 1)).collect();
            let found = match model.evaluate(setting.observing(&seen)) {
                Err(CircuitError::InconsistentEvidence) => return Ok(None),
                found => found?,
            };
            let so_far = found.evidence / evidence;
            let certainty = |&query: &usize| found.queries[query].max(1.0 - found.queries[query]);
            let open = || (0..count).filter(|&query| partial[query].is_none());
            let least = open().map(|query| certainty(&query)).fold(1.0, f64::min);
            if !best.may_be_beaten_by(so_far * least.into()) {
                return Ok(None);
            }
            let Some(surest) = open().max_by(|a, b| certainty(a).total_cmp(&certainty(b))) else {
                best = BestValues {
                    queries: seen.into_iter().flatten().collect(),
                    probability: so_far,
                };
                return Ok(None);
            };
            let likelier = usize::from(found.queries[surest] > 0.5);
            Ok(Some((surest, vec![likelier, 1 - likelier])))
        })?;
        Ok(best)
    }
}
