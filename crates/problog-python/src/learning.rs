//! Learning from interpretations, and by least squares.

use problog::{
    Error, ExampleFormat, Files, Interpretations, Learned, Learner, Source, Target, Template,
};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::loading::Contents;
use crate::program::{Asked, Program};
use crate::settings::Settings;
use crate::terms::Out;

#[derive(FromPyObject)]
pub(crate) struct Course {
    iterations: Option<usize>,
    min_improvement: Option<f64>,
    seed: u64,
    normalize: bool,
    proofs: Option<usize>,
    /// The texts of the program that the learned probabilities go into.
    texts: Vec<(String, Contents)>,
}

/// Each parameter's label, head, value and whether it was reached; the score; the iterations; whether
/// they converged; and the learned text, unless a clause to learn was asserted.
type Outcome = (Vec<(Out, Out, f64, bool)>, f64, usize, bool, Option<String>);

impl Course {
    fn run(
        &self,
        py: Python,
        of: &Program,
        settings: &Settings,
        learn: impl FnOnce(Learner, &Asked) -> Result<Learned, Error> + Send,
    ) -> PyResult<Outcome> {
        of.ask(py, Some(Vec::new()), settings, |asked| {
            let mut learner = Learner::new(&asked.solver).seed(self.seed).normalize(self.normalize);
            learner = self.iterations.into_iter().fold(learner, Learner::iterations);
            learner = self.min_improvement.into_iter().fold(learner, Learner::min_improvement);
            learner = self.proofs.into_iter().fold(learner, Learner::k_best);
            let sources = self.texts.iter().map(|(name, contents)| contents.source(name));
            let template = Template::new(asked.program, &sources.collect::<Result<Vec<_>, _>>()?);
            let learned = learn(learner, &asked)?;
            let text = template.and_then(|template| learned.text(&template)).ok();
            let parameters = learned.parameters.into_iter();
            let parameters = parameters
                .map(|one| (Out(one.label), Out(one.head), one.probability, one.is_reached));
            Ok((
                parameters.collect(),
                learned.score,
                learned.iterations,
                learned.has_converged,
                text,
            ))
        })
    }
}

/// Each example lists positions among the `atoms`, and whether they hold.
#[pyfunction]
pub(crate) fn lfi(
    py: Python,
    of: &Program,
    atoms: Vec<Bound<PyAny>>,
    examples: Vec<Vec<(usize, bool)>>,
    files: Vec<(String, PyBackedBytes)>,
    course: Course,
    settings: &Settings,
) -> PyResult<Outcome> {
    let atoms = of.goals(&atoms)?;
    course.run(py, of, settings, |learner, Asked { program, limits, .. }| {
        let mut seen = Interpretations::new();
        for example in examples {
            let observed = |(at, holds)| atoms.get::<usize>(at).map(|a| (a.term().clone(), holds));
            seen.push(example.into_iter().filter_map(observed));
        }
        for (name, bytes) in files {
            let text = Files::new(limits.clone()).table_text(program, &name, &*bytes)?;
            let source = Source::new(name, text);
            ExampleFormat::of(&source).read(&mut seen, source, program, limits)?;
        }
        learner.lfi(program, &seen)
    })
}

/// Without `targets`, those of the program's `example/3`.
#[pyfunction]
pub(crate) fn least_squares(
    py: Python,
    of: &Program,
    targets: Option<Vec<(Bound<PyAny>, f64)>>,
    course: Course,
    settings: &Settings,
) -> PyResult<Outcome> {
    let target =
        |(query, probability)| Ok(Target::new(of.goal(&query)?.term().clone(), probability));
    let targets: Option<PyResult<Vec<Target>>> =
        targets.map(|all| all.into_iter().map(target).collect());
    let targets = targets.transpose()?;
    course.run(py, of, settings, |learner, Asked { program, limits, .. }| {
        learner
            .least_squares(program, &targets.map_or_else(|| Target::all_of(program, limits), Ok)?)
    })
}
