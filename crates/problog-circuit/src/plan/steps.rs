//! Grouping the atoms that no cut may separate.
//!
//! Those are the atoms of a cycle, and the heads of an annotated disjunction: a cut between heads
//! would have to carry the outcome of every disjunction that they share. A choice that only one step
//! reads stays inside it. Any other is a step of its own.

use problog_ground::{Atom, Components, Literal};

use super::lists::Lists;
use crate::parts::Part;

/// Longer bodies are not compared, which could take quadratic time.
const MAX_BODY: usize = 64;

/// The steps of a part, dependencies first.
pub(super) struct Steps {
    /// The atoms of each step, dependencies first.
    pub(super) atoms: Lists<Atom>,
    /// The other steps that each reads.
    pub(super) inputs: Lists<usize>,
}

impl Steps {
    pub(super) fn new(part: &Part) -> Self {
        let program = &part.program;
        let tied = tie_heads(part);
        let groups = tied.as_ref().unwrap_or(&part.components);
        let is_shared = shared_choices(part, groups);

        let mut steps = Self { atoms: Lists::new(), inputs: Lists::new() };
        let mut step_of = vec![None; program.atoms().len()];
        let (mut atoms, mut inputs) = (Vec::new(), Vec::new());
        for group in groups.iter() {
            match program.outcome(group[0]).map(|outcome| outcome.choice) {
                None => atoms.extend_from_slice(group),
                Some(choice)
                    if is_shared[choice.index()] && step_of[group[0].index()].is_none() =>
                {
                    atoms
                        .extend(program.outcomes(choice).filter(|&a| groups.position(a).is_some()));
                }
                Some(_) => continue,
            }
            atoms.sort_by_key(|&atom| part.components.position(atom));
            let read = atoms.iter().flat_map(|&atom| part.inputs(atom));
            inputs.extend(read.filter_map(|input| step_of[input.index()]));
            inputs.sort_unstable();
            inputs.dedup();
            atoms.iter().for_each(|atom| step_of[atom.index()] = Some(steps.atoms.len()));
            steps.atoms.push(atoms.drain(..));
            steps.inputs.push(inputs.drain(..));
        }
        steps
    }
}

/// The components that there would be if the heads of each disjunction depended on each other.
fn tie_heads(part: &Part) -> Option<Components> {
    let (program, uses) = (&part.program, part.uses());
    let mut first_rules: Vec<Option<(Atom, &[Literal], Literal)>> =
        vec![None; program.choices().len()];
    let mut tied = None;
    for &head in part.components.atoms() {
        for body in program.rules(head).filter(|body| body.len() <= MAX_BODY) {
            for &literal in body.iter().filter(|literal| uses[literal.atom().index()] == 1) {
                let Some(outcome) = program.outcome(literal.atom()) else { continue };
                let (first_head, first_body, first_literal) =
                    *first_rules[outcome.choice.index()].get_or_insert((head, body, literal));
                let condition = body.iter().filter(|&&other| other != literal);
                if first_head != head
                    && condition.eq(first_body.iter().filter(|&&l| l != first_literal))
                {
                    let tied = tied.get_or_insert_with(|| program.clone());
                    tied.add_rule(head, &[first_head.into()]);
                    tied.add_rule(first_head, &[head.into()]);
                }
            }
        }
    }
    tied.map(|tied| tied.components(&part.roots().collect::<Vec<_>>()))
}

/// Whether each choice has an outcome among the roots, or is read by several groups.
fn shared_choices(part: &Part, groups: &Components) -> Vec<bool> {
    let choice_of = |atom| part.program.outcome(atom).map(|outcome| outcome.choice.index());
    let mut is_shared = vec![false; part.program.choices().len()];
    let mut first_readers = vec![None; is_shared.len()];
    for (group, atoms) in groups.iter().enumerate() {
        for choice in atoms.iter().flat_map(|&atom| part.inputs(atom)).filter_map(choice_of) {
            is_shared[choice] |= *first_readers[choice].get_or_insert(group) != group;
        }
    }
    part.roots()
        .filter_map(|root| choice_of(root.atom()))
        .for_each(|choice| is_shared[choice] = true);
    is_shared
}
