//! The probability that some proof of a set holds.

use problog_bdd::{Formula, Node, Scaled};
use problog_circuit::CircuitError;
use problog_ground::{GroundProgram, Literal, Outcome};
use problog_trie::{Operand, ProofTrie, Step, Top};
use rustc_hash::FxHashMap;

use super::leaves::probability_without;
use super::{Proof, Resources};

/// The probability of the disjunction of `proofs`.
pub(crate) fn proofs_probability(
    program: &GroundProgram,
    proofs: &[Proof],
    resources: &Resources,
) -> Result<f64, CircuitError> {
    match proofs {
        [only] => Ok(only.probability),
        _ => Ok(scaled_probability(program, proofs, resources)?.to_f64()),
    }
}

pub(super) fn scaled_probability(
    program: &GroundProgram,
    proofs: &[Proof],
    resources: &Resources,
) -> Result<Scaled, CircuitError> {
    let mut trie = ProofTrie::new();
    for proof in proofs {
        trie.insert(&proof.literals.iter().map(|literal| literal.code()).collect::<Vec<_>>());
    }
    let script = trie.translate();
    let mut formula = Formula::default();
    let literals = encode(program, proofs, &mut formula);
    let node = |steps: &[Node], operand| match operand {
        Operand::Fact(code) => literals[&Literal::from_code(code)],
        Operand::Step(step) => steps[step],
    };
    let mut steps = Vec::with_capacity(script.steps().len());
    for step in script.steps() {
        steps.push(match step {
            Step::And(fact, rest) => formula.and(&[node(&steps, *fact), node(&steps, *rest)]),
            Step::Or(operands) => {
                formula.or(&operands.iter().map(|&o| node(&steps, o)).collect::<Vec<_>>())
            }
        });
    }
    let root = match script.top() {
        Top::False => formula.constant(false),
        Top::True => formula.constant(true),
        Top::Operand(operand) => node(&steps, operand),
    };
    Ok(formula.probability(root, resources.backend, resources.limits)?)
}

/// Each literal of the proofs, over independent variables: an outcome is chosen if no earlier
/// sibling is, and its own variable holds.
fn encode(
    program: &GroundProgram,
    proofs: &[Proof],
    formula: &mut Formula,
) -> FxHashMap<Literal, Node> {
    let mut nodes = FxHashMap::default();
    let mut used: Vec<(Literal, Outcome)> = Vec::new();
    for atom in proofs.iter().flat_map(|proof| &proof.literals).map(|literal| literal.atom()) {
        if nodes.insert(Literal::from(atom), formula.constant(false)).is_none() {
            used.extend(program.outcome(atom).map(|outcome| (Literal::from(atom), outcome)));
        }
    }
    // With the likeliest last, no earlier variable is so near 1 that its complement loses digits.
    used.sort_by(|(_, a), (_, b)| {
        a.choice.cmp(&b.choice).then(a.probability.total_cmp(&b.probability))
    });
    for siblings in used.chunk_by(|(_, a), (_, b)| a.choice == b.choice) {
        let probabilities = program.probabilities(siblings[0].1.choice);
        let mut is_passed = vec![false; probabilities.len()];
        let mut none_yet = formula.constant(true);
        for (earlier, &(literal, outcome)) in siblings.iter().enumerate() {
            let remaining = match earlier {
                0 => 1.0,
                _ => probability_without(probabilities, |position| is_passed[position]),
            };
            let share = if remaining > 0.0 { outcome.probability / remaining } else { 0.0 };
            let variable = formula.variable(literal.code(), share.min(1.0));
            let chosen = if earlier == 0 { variable } else { formula.and(&[none_yet, variable]) };
            nodes.extend([(literal, chosen), (!literal, formula.not(chosen))]);
            let passed = formula.not(variable);
            none_yet = formula.and(&[none_yet, passed]);
            is_passed[outcome.position] = true;
        }
    }
    nodes
}
