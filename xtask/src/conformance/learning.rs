//! Models with their examples beside them, and the learned probabilities in their comments.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use problog::syntax::read_term;
use problog::{Files, Interpretations, Learner, Solver, Source, Template};

use crate::expected::Expected;
use crate::{exact, files};

/// The probabilities are asked of the learned program, so its text is checked too.
pub(super) fn check(path: &Path) -> Result<()> {
    let limits = exact::limits();
    let (files, solver) = (Files::new(limits.clone()), Solver::default().limits(limits.clone()));
    let Expected::Answers(answers) = Expected::parse(&files::read(path)?)? else {
        bail!("expected probabilities, not an error");
    };
    ensure!(!answers.is_empty(), "no outcome is expected");
    let (program, mut examples) = (exact::load(path, &limits)?, Interpretations::new());
    files.read_examples(&mut examples, &program, path.with_extension("ev"))?;
    let learned = Learner::new(&solver).lfi(&program, &examples)?;

    let text = learned.text(&Template::new(&program, &[files.open(path)?])?)?;
    let mut program = problog::new_program(&solver);
    program.load_source(Source::new("learned.pl", text), &limits)?;
    for answer in answers {
        let goal = problog::Goal::existential(read_term(&answer.atom, program.operators())?);
        let found = solver.solve(&program, &[goal])?[0].probability.context("no probability")?;
        ensure!(answer.accepts(found), "{} is {found}, not {}", answer.atom, answer.probability);
    }
    Ok(())
}
