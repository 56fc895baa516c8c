//! Many settings at once, as flat arrays.

use problog_circuit::{Gradient, Setting};
use problog_engine::{Error, ErrorKind};

use super::CompiledModel;

/// The inputs of many evaluations. Each is an array of one row after another, or a single row that
/// all evaluations share.
///
/// ```
/// use problog_engine::Program;
/// use problog_inference::{Batch, Solver};
///
/// let mut program = Program::new();
/// program.load("coins.pl", "0.5::heads(1). 0.5::heads(2). both :- heads(1), heads(2).")?;
/// let model = Solver::default().compile(&program, &[program.goal("both")?], &[])?;
///
/// let batch = Batch::new(2, &[0.5, 0.25, 1.0, 0.75]);
/// assert_eq!(model.evaluate_batch(batch)?.queries, [0.125, 0.75]);
/// assert_eq!(model.gradient_batch(&[1.0], batch)?.facts, [0.25, 0.5, 0.75, 1.0]);
/// # Ok::<(), problog_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Batch<'a> {
    rows: usize,
    probabilities: &'a [f64],
    observations: &'a [Option<bool>],
}

impl<'a> Batch<'a> {
    /// So many evaluations, with a probability for each fact, and nothing observed.
    pub fn new(rows: usize, probabilities: &'a [f64]) -> Self {
        Self { rows, probabilities, observations: &[] }
    }

    /// With, for each observable atom, whether it holds if that is known.
    #[must_use]
    pub fn observing(self, observations: &'a [Option<bool>]) -> Self {
        Self { observations, ..self }
    }
}

/// What a model gives for a batch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Posteriors {
    /// For each row, the natural logarithm of the probability of the evidence and the observations.
    pub log_evidence: Vec<f64>,
    /// Row after row, the probability of each query given those.
    pub queries: Vec<f64>,
}

/// A number for each row of a batch, and its derivatives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gradients {
    /// The numbers.
    pub values: Vec<f64>,
    /// Row after row, the derivative for each fact.
    pub facts: Vec<f64>,
}

/// Gives each row of an input.
fn rows_of<'a, T>(
    what: &str,
    all: &'a [T],
    rows: usize,
    width: usize,
) -> Result<impl Fn(usize) -> &'a [T] + use<'a, T>, Error> {
    if all.len() != width && Some(all.len()) != rows.checked_mul(width) {
        let message = format!("expected {width} {what}, or {rows} rows of them, not {}", all.len());
        return Err(Error::new(ErrorKind::InvalidValue, message));
    }
    let stride = if all.len() == width { 0 } else { width };
    Ok(move |row: usize| &all[row * stride..][..width])
}

impl CompiledModel {
    /// [`Self::evaluate`] for each row, on the model's threads.
    ///
    /// # Errors
    ///
    /// If a length is wrong, or that of the first row that has one, with the number of the row.
    pub fn evaluate_batch(&self, batch: Batch) -> Result<Posteriors, Error> {
        let setting = self.settings(batch)?;
        let width = self.queries().len();
        let of_lanes = |first: usize, log_evidence: &mut [f64], rows: &mut [f64]| {
            let settings = std::array::from_fn(|lane| setting(first + lane));
            let found =
                self.limits.check_time().ok().and_then(|()| self.circuit.evaluate_lanes(settings));
            let Some((evidence, queries)) = found else { return false };
            for (lane, evidence) in evidence.into_iter().enumerate() {
                log_evidence[lane] = evidence.ln();
                rows[lane * width..].iter_mut().zip(&queries).for_each(|(p, all)| *p = all[lane]);
            }
            true
        };
        let (log_evidence, queries) = self.fill_rows(batch.rows, width, of_lanes, |row| {
            self.evaluate(setting(row)).map(|found| (found.evidence.ln(), found.queries))
        })?;
        Ok(Posteriors { log_evidence, queries })
    }

    /// [`Self::weighted_gradient`] for each row. The `weights` too are one row, or one for each.
    ///
    /// # Errors
    ///
    /// As [`Self::evaluate_batch`].
    pub fn gradient_batch(&self, weights: &[f64], batch: Batch) -> Result<Gradients, Error> {
        let setting = self.settings(batch)?;
        let weights = rows_of("weights", weights, batch.rows, self.queries().len())?;
        self.gradients(batch.rows, |row| self.weighted_gradient(weights(row), setting(row)))
    }

    /// [`Self::log_likelihood`] for each row.
    ///
    /// # Errors
    ///
    /// As [`Self::evaluate_batch`].
    pub fn log_likelihood_batch(&self, batch: Batch) -> Result<Gradients, Error> {
        let setting = self.settings(batch)?;
        self.gradients(batch.rows, |row| self.log_likelihood(setting(row)))
    }

    fn settings<'a>(
        &self,
        Batch { rows, probabilities, observations }: Batch<'a>,
    ) -> Result<impl Fn(usize) -> Setting<'a> + use<'a>, Error> {
        let probabilities = rows_of("probabilities", probabilities, rows, self.facts().len())?;
        let observed = if observations.is_empty() { 0 } else { self.observables().len() };
        let observations = rows_of("observations", observations, rows, observed)?;
        Ok(move |row| Setting::new(probabilities(row)).observing(observations(row)))
    }

    fn gradients(
        &self,
        rows: usize,
        of_row: impl Fn(usize) -> Result<Gradient, Error> + Sync,
    ) -> Result<Gradients, Error> {
        let (values, facts) = self.fill_rows(
            rows,
            self.facts().len(),
            |_, _, _| false,
            |row| of_row(row).map(|found| (found.value, found.facts)),
        )?;
        Ok(Gradients { values, facts })
    }
}
