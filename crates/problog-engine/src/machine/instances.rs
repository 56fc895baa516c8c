//! Tracing a choice back to the clause that it is an instance of.

use problog_ground::Literal;
use problog_syntax::Term;
use rustc_hash::FxHashMap;

use super::Machine;
use crate::error::Error;
use crate::location::{Location, SourceLine};
use crate::observer::{ChoiceId, Observer};
use crate::term::{Cell, names};

/// The ground instance of a probabilistic clause that makes a choice.
#[derive(Clone, Debug)]
pub struct Instance {
    /// A number for the clause.
    pub clause: usize,
    /// The values of its variables, in the order in which they first occur.
    pub bindings: Vec<Term>,
    /// The label of each head, unless it is a ground fact with a plain probability.
    pub labels: Vec<Term>,
    /// Whether the clause has a body, so that a head may be chosen and yet not hold.
    pub has_body: bool,
    /// The number of its clause among the [tunable ones](crate::internal::tunable_clauses).
    pub tunable: Option<usize>,
    /// If it is tunable and was grounded with tables, the worlds in which its body holds.
    pub body: Option<Literal>,
    /// Where the clause was written.
    pub location: Option<Location>,
    /// Its file and line, which a ground fact has too.
    pub source: Option<SourceLine>,
}

/// The instance that each choice is of. Clauses are numbered as they come up here. Each choice of
/// a clause that a running goal has made counts as a clause of its own, with a body.
pub fn instances<O: Observer>(
    machine: &mut Machine<O>,
    choices: &[ChoiceId],
) -> Result<Vec<Instance>, Error> {
    let (instances, sites) = (machine.groundings.instances(), labelled_sites(machine));
    let definitions = machine.definitions;
    let (mut numbers, mut found) = (FxHashMap::default(), Vec::new());
    for &id in choices {
        let (heap, grounding) = (&machine.context.heap, machine.groundings.get(id));
        let first = grounding.map_or(id, |grounding| grounding.siblings.start);
        let instance = instances.get(&first);
        let written = instance.and_then(|[clause, _]| sites.get_key_value(clause));
        let next = numbers.len();
        let number = *numbers.entry(written.map(|(clause, _)| clause).ok_or(first)).or_insert(next);
        let values = match instance {
            Some([_, all]) if heap.functor(*all).is_some_and(|f| f.name == names::VARIABLES) => {
                heap.pool.arguments(*all)
            }
            Some([_, key]) => std::slice::from_ref(key),
            None => &[],
        };
        let values: Result<_, _> = values.iter().map(|&value| heap.export(value)).collect();
        let heads = grounding.map_or(0..0, |head| head.siblings.clone());
        let labels =
            heads.filter_map(|head| Some(heap.export(machine.groundings.get(head)?.label)));
        let tuned = definitions.tuning.as_ref().and_then(|tuning| tuning.rows.get(&id));
        let labels: Result<_, _> = labels.chain(tuned.map(|row| heap.export(row.1))).collect();
        let tunable = grounding.map_or(tuned.map(|row| row.0), |head| head.tunable);
        let has_body = written.map_or(instance.is_some(), |(_, &(_, has_body))| has_body);
        let site = written.and_then(|(_, &(site, _))| definitions.code.sites.get(site as usize));
        let row = definitions.row_of_choice(id);
        let row = row.and_then(|(table, row)| definitions.source_line(table.place(row)));
        found.push(Instance {
            clause: number,
            bindings: values.map_err(|cause| machine.report(*cause))?,
            labels: labels.map_err(|cause| machine.report(*cause))?,
            has_body,
            tunable,
            body: machine.ground().and_then(|ground| ground.body_of(first)),
            location: site.cloned(),
            source: row.or_else(|| site.map(Location::source_line)),
        });
    }
    Ok(found)
}

/// The site of each of the program's probabilistic clauses, and whether it has a body, by its number.
fn labelled_sites<O>(machine: &Machine<O>) -> FxHashMap<Cell, (u32, bool)> {
    let sites = machine.definitions.user_rules().filter_map(|rule| {
        let choice = rule.choice(&machine.context.heap)?;
        Some((choice.clause, (rule.site, choice.has_body)))
    });
    sites.collect()
}
