//! Grouping the atoms that no cut may separate.
//!
//! Those are the atoms of a cycle, the members of a family, and the heads of an annotated
//! disjunction: a cut between heads would have to carry the outcome of every disjunction that they
//! share. A choice that only one step reads stays inside it. Any other is a step of its own.

use problog_ground::{Atom, Components};

use super::families::families;
use super::lists::Lists;
use crate::parts::Part;

/// Longer bodies are not compared, which could take quadratic time.
const MAX_BODY: usize = 64;

/// The steps of a part, dependencies first.
pub(crate) struct Steps {
    /// The atoms of each step, dependencies first.
    pub(crate) atoms: Lists<Atom>,
    /// The other steps that each reads.
    pub(crate) inputs: Lists<usize>,
    /// Whether the atoms of each are known to exclude each other.
    pub(crate) is_exclusive: Vec<bool>,
}

impl Steps {
    pub(crate) fn new(part: &Part) -> Self {
        let program = &part.program;
        let uses = part.uses();
        let families = families(part, &uses);
        let heads = program.atoms().filter(|&atom| program.outcome(atom).is_none());
        let relatives = heads.filter_map(|atom| Some((families[atom.index()]?, atom)));
        let tied = tie(part, relatives.chain(alternative_heads(part, &uses)));
        let groups = tied.as_ref().unwrap_or(&part.components);
        let is_shared = shared_choices(part, groups);

        let mut steps =
            Self { atoms: Lists::new(), inputs: Lists::new(), is_exclusive: Vec::new() };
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
            let family = families[group[0].index()];
            let is_member = |atom: &Atom| family.is_some() && families[atom.index()] == family;
            steps.is_exclusive.push(atoms.iter().all(is_member));
            steps.atoms.push(atoms.drain(..));
            steps.inputs.push(inputs.drain(..));
        }
        steps
    }
}

/// Pairs of heads whose bodies differ only in an outcome of the same choice.
fn alternative_heads(part: &Part, uses: &[u32]) -> Vec<(Atom, Atom)> {
    let program = &part.program;
    let mut first_rules = vec![None; program.choices().len()];
    let mut pairs = Vec::new();
    for &head in part.components.atoms() {
        for body in program.rules(head).filter(|body| body.len() <= MAX_BODY) {
            for &literal in body.iter().filter(|literal| uses[literal.atom().index()] == 1) {
                let Some(outcome) = program.outcome(literal.atom()) else { continue };
                let (first_head, first_body, first_literal) =
                    *first_rules[outcome.choice.index()].get_or_insert((head, body, literal));
                let condition = body.iter().filter(|&&other| other != literal);
                if condition.eq(first_body.iter().filter(|&&other| other != first_literal)) {
                    pairs.push((first_head, head));
                }
            }
        }
    }
    pairs
}

/// The components that there would be if each pair depended on each other, unless they are the same.
fn tie(part: &Part, pairs: impl Iterator<Item = (Atom, Atom)>) -> Option<Components> {
    let mut tied = None;
    for (left, right) in pairs.filter(|(left, right)| left != right) {
        let tied = tied.get_or_insert_with(|| part.program.clone());
        tied.add_rule(left, &[right.into()]);
        tied.add_rule(right, &[left.into()]);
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
