//! Fitting the probabilities of queries to targets.

mod descent;
mod objective;
mod targets;

use problog_engine::{Error, Program};

use self::descent::Descent;
use self::objective::{Objective, logits, softmax};
pub use self::targets::{Relation, Target};
use crate::learned::Ending;
use crate::parameters::Parameters;
use crate::start::Start;
use crate::{Learned, Learner};

const ITERATIONS: usize = 1000;
const MIN_IMPROVEMENT: f64 = 1e-6;
/// An error of this share of the first one counts as none.
const NEGLIGIBLE: f64 = 1e-14;
/// So many iterations in a row must gain too little. A single one may just be finding its scale.
const PATIENCE: usize = 10;
/// The steps between two searches for proofs: at first, and at most.
const FIRST_STEPS: usize = 4;
const MOST_STEPS: usize = 64;

/// The least error so far, and whether to go on.
struct Record<'a> {
    learner: &'a Learner,
    ending: Ending,
    negligible: f64,
    idle: usize,
}

impl<'a> Record<'a> {
    fn new(learner: &'a Learner, score: f64) -> Self {
        learner.tell(0, score);
        let ending = Ending { score, has_converged: score == 0.0, ..Ending::default() };
        Self { learner, ending, negligible: NEGLIGIBLE * score, idle: 0 }
    }

    fn goes_on(&self) -> bool {
        let most = self.learner.iterations.unwrap_or(ITERATIONS);
        !self.ending.has_converged && self.ending.iterations < most
    }

    /// Counts an iteration, and tells whether its error is the least.
    fn add(&mut self, error: f64) -> bool {
        let Ending { score, iterations, .. } = self.ending;
        let least_gain = score * self.learner.min_improvement.unwrap_or(MIN_IMPROVEMENT);
        self.idle = if score - error > least_gain { 0 } else { self.idle + 1 };
        let has_converged = self.idle == PATIENCE || error <= self.negligible;
        self.ending = Ending {
            score: score.min(error),
            iterations: iterations + 1,
            has_converged,
            ..self.ending
        };
        self.learner.tell(self.ending.iterations, self.ending.score);
        error < score
    }
}

impl Learner {
    /// Finds probabilities at which the mean squared error of the targets has a local minimum. The
    /// queries are conditioned on the program's evidence.
    ///
    /// ```
    /// use problog_engine::Program;
    /// use problog_learning::{Learner, Target};
    ///
    /// let mut program = Program::new();
    /// program.load("both.pl", "t(_)::a. 0.5::b. both :- a, b.")?;
    /// let targets = [Target::new("both".parse()?, 0.4)];
    /// let learned = Learner::default().least_squares(&program, &targets)?;
    /// assert!((learned.parameters[0].probability - 0.8).abs() < 1e-6);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of exact inference or of the search for proofs, with the name of the example.
    pub fn least_squares(&self, program: &Program, targets: &[Target]) -> Result<Learned, Error> {
        let (tests, training): (Vec<&Target>, Vec<_>) = targets.iter().partition(|t| t.is_test);
        self.check(!training.is_empty())?;
        targets.iter().try_for_each(Target::check)?;
        let mut parameters = Parameters::new(program, Start { avoids_zeros: true, ..self.start })?;
        let test = |parameters: &mut Parameters| {
            (!tests.is_empty())
                .then(|| Objective::new(self, program, &tests, parameters))
                .transpose()
        };
        // A bad test example shows before the work.
        let mut testing = test(&mut parameters)?;
        let ending = match self.proofs {
            None => self.fit_exactly(program, &training, &mut parameters)?,
            Some(_) => self.fit_best_proofs(program, &training, &mut parameters)?,
        };
        match self.proofs {
            None => {
                parameters.complete();
                parameters.even_out_unreached();
            }
            // Any value may decide which proofs are the best, so all stay as they are.
            Some(_) => {
                testing = test(&mut parameters)?;
                parameters.complete();
            }
        }
        let tested = testing.map(|testing| testing.of_values(&parameters.values)).transpose()?;
        let test_score = tested.map(|(error, _)| error);
        Ok(Learned { test_score, ..Learned::new(program, parameters, ending) })
    }

    fn fit_exactly(
        &self,
        program: &Program,
        targets: &[&Target],
        parameters: &mut Parameters,
    ) -> Result<Ending, Error> {
        let objective = Objective::new(self, program, targets, parameters)?;
        let mut descent =
            Descent::new(logits(parameters), |at| objective.of_logits(parameters, at))?;
        let mut record = Record::new(self, descent.value);
        while record.goes_on() {
            if descent.step()? {
                record.add(descent.value);
            } else {
                record.ending.has_converged = true;
            }
        }
        let point = descent.point;
        parameters.values = softmax(parameters, &point);
        Ok(record.ending)
    }

    /// An iteration makes some steps on the proofs that it has, and searches again. The error jumps
    /// where proofs change places, so the descent goes on from a worse point, but the best is kept.
    fn fit_best_proofs(
        &self,
        program: &Program,
        targets: &[&Target],
        parameters: &mut Parameters,
    ) -> Result<Ending, Error> {
        let mut objective = Objective::new(self, program, targets, parameters)?;
        let mut record = Record::new(self, objective.of_values(&parameters.values)?.0);
        let (mut best, mut steps) = (parameters.values.clone(), FIRST_STEPS);
        record.ending.short_searches = objective.short_searches;
        while record.goes_on() {
            let slope = |at: &[f64]| objective.of_logits(parameters, at);
            let (mut descent, mut made) = (Descent::new(logits(parameters), slope)?, 0);
            while made < steps && descent.step()? {
                made += 1;
            }
            if made == 0 {
                record.ending.has_converged = true;
                break;
            }
            let point = descent.point;
            parameters.values = softmax(parameters, &point);
            objective = Objective::new(self, program, targets, parameters)?;
            if record.add(objective.of_values(&parameters.values)?.0) {
                (best, steps) = (parameters.values.clone(), MOST_STEPS.min(2 * steps));
                record.ending.short_searches = objective.short_searches;
            } else {
                steps = steps.div_ceil(2);
            }
        }
        best.extend_from_slice(&parameters.starts[best.len()..]);
        parameters.values = best;
        Ok(record.ending)
    }
}
