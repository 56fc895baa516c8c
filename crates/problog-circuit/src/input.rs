//! What is asked of a program and its literals before any work on them.

use problog_ground::{Choice, GroundProgram, Literal};

use crate::{CircuitError, Compiler};

/// How far the probabilities of a choice may sum past 1, as those of a softmax in single precision do.
const EXCESS: f64 = 1e-6;

/// The sum of the probabilities of a choice, whose first fact has the number `first`.
#[inline]
pub(crate) fn checked_total(own: &[f64], first: usize) -> Result<f64, CircuitError> {
    if let Some(position) = own.iter().position(|p| !(0.0..=1.0).contains(p)) {
        return Err(CircuitError::InvalidProbability {
            fact: first + position,
            total: own[position],
        });
    }
    let total = own.iter().sum();
    if total > 1.0 + EXCESS {
        return Err(CircuitError::InvalidProbability { fact: first, total });
    }
    Ok(total)
}

/// Checks the probabilities of the choices that are `is_random`.
pub(crate) fn check_probabilities(
    program: &GroundProgram,
    is_random: impl Fn(Choice) -> bool,
) -> Result<(), CircuitError> {
    let mut first = 0;
    for choice in program.choices() {
        let own = program.probabilities(choice);
        if is_random(choice) {
            checked_total(own, first)?;
        }
        first += own.len();
    }
    Ok(())
}

pub(crate) fn check_literals(
    program: &GroundProgram,
    literals: &[Literal],
) -> Result<(), CircuitError> {
    if literals.iter().any(|literal| literal.atom().index() >= program.atoms().len()) {
        return Err(CircuitError::InvalidInput("a literal is not one of this program".into()));
    }
    Ok(())
}

impl Compiler<'_> {
    /// [`GroundProgram::simplify`] within the limits, of input that has been checked.
    pub(crate) fn simplified(
        &self,
        program: &GroundProgram,
        roots: &[Literal],
    ) -> Result<(GroundProgram, Vec<Literal>), CircuitError> {
        self.limits.poll()?;
        check_literals(program, roots)?;
        check_probabilities(program, |_| true)?;
        Ok(program.simplify_polling(roots, || self.limits.poll())??)
    }
}
