//! Settling the facts whose likelier value can only help the evidence. In a network that is observed
//! to be connected, these are all links of probability one half or more.

use problog_ground::{GroundProgram, Literal};

/// A copy in which those facts are certain to have that value.
pub(super) fn settled(program: &GroundProgram, evidence: &[Literal]) -> GroundProgram {
    let mut may_help = vec![false; 2 * program.atoms().len()];
    let mut pending = evidence.to_vec();
    while let Some(literal) = pending.pop() {
        if !std::mem::replace(&mut may_help[literal.code() as usize], true) {
            let inputs = program.rules(literal.atom()).flatten();
            pending.extend(inputs.map(|&input| literal.with_atom(input)));
        }
    }
    let mut settled = program.clone();
    for choice in program.choices() {
        let (&[probability], Some(fact)) =
            (program.probabilities(choice), program.outcomes(choice).next().map(Literal::from))
        else {
            continue;
        };
        if probability <= 0.5 && !may_help[fact.code() as usize] {
            settled.probabilities_mut(choice)[0] = 0.0;
        } else if probability >= 0.5 && !may_help[(!fact).code() as usize] {
            settled.probabilities_mut(choice)[0] = 1.0;
        }
    }
    settled
}
