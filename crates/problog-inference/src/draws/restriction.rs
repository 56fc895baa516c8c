//! Simplifying a ground program without losing sight of its outcomes.

use problog_engine::{Error, ErrorKind};
use problog_ground::{Atom, GroundProgram, Literal};

/// What some roots depend on, simplified.
pub(super) struct Restriction {
    pub program: GroundProgram,
    pub roots: Vec<Literal>,
    /// Every outcome of each choice that the roots reach, in order, and the outcome or the constant
    /// that it has become.
    pub outcomes: Vec<(Atom, Literal)>,
}

impl Restriction {
    pub(super) fn new(program: &GroundProgram, roots: &[Literal]) -> Result<Self, Error> {
        let components = program.components(roots);
        let is_reached = |atom| components.position(atom).is_some();
        let reached = program.choices().filter(|&choice| program.outcomes(choice).any(is_reached));
        let outcomes: Vec<Atom> = reached.flat_map(|choice| program.outcomes(choice)).collect();
        let all = roots.iter().copied().chain(outcomes.iter().map(|&atom| atom.into()));
        let (program, mut images) = (program.simplify(&all.collect::<Vec<_>>()))
            .map_err(|cycle| Error::new(ErrorKind::NegativeCycle, cycle.to_string()))?;
        let outcomes = outcomes.into_iter().zip(images.split_off(roots.len())).collect();
        Ok(Self { program, roots: images, outcomes })
    }
}
