//! Simplifying a program without losing sight of its outcomes.

use crate::{Atom, GroundProgram, Literal, NegativeCycle};

/// What some roots depend on, simplified. A world of it tells how the original's choices fell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Restriction {
    /// The smaller program.
    pub program: GroundProgram,
    /// What each root has become.
    pub roots: Vec<Literal>,
    /// Every outcome of each choice that the roots reach, in order, and the outcome or the constant
    /// that it has become.
    pub outcomes: Vec<(Atom, Literal)>,
}

impl Restriction {
    /// As [`GroundProgram::simplify`], except that no outcomes are merged.
    ///
    /// # Errors
    ///
    /// If a cycle through a negation remains.
    pub fn new(program: &GroundProgram, roots: &[Literal]) -> Result<Self, NegativeCycle> {
        let components = program.components(roots);
        let is_reached = |atom| components.position(atom).is_some();
        let reached = program.choices().filter(|&choice| program.outcomes(choice).any(is_reached));
        let outcomes: Vec<Atom> = reached.flat_map(|choice| program.outcomes(choice)).collect();
        let all = roots.iter().copied().chain(outcomes.iter().map(|&atom| atom.into()));
        let (program, mut images) = program.simplify(&all.collect::<Vec<_>>())?;
        let outcomes = outcomes.into_iter().zip(images.split_off(roots.len())).collect();
        Ok(Self { program, roots: images, outcomes })
    }
}
