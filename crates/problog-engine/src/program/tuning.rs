//! Giving the labels `t(...)` the probabilities that a learner wants them to have.

use std::sync::Arc;

use problog_syntax::Term;
use rustc_hash::FxHashMap;

use super::clause::ChoiceGoal;
use super::{Clause, Definitions, FactTable, Part, Program, labels};
use crate::error::{Error, ErrorKind};
use crate::exception::Outcome;
use crate::limits::{Limits, Watch};
use crate::location::Location;
use crate::observer::ChoiceId;
use crate::term::{Atom, Cell, Heap, names};

type Tuner = dyn Fn(usize, &[Term], &[Option<f64>]) -> Vec<f64> + Send + Sync;

pub(crate) struct Tuning {
    tuner: Box<Tuner>,
    /// The number and the label of each ground fact that has become a row.
    pub rows: FxHashMap<ChoiceId, (usize, Cell)>,
}

/// A clause with a label `t(...)`.
#[derive(Clone, Debug)]
pub struct TunableClause {
    /// Clauses are numbered in the order in which they were loaded.
    pub number: usize,
    /// Its labelled heads, as a disjunction.
    pub heads: Term,
    /// The value or the start value of each label, unless that has a variable.
    pub written: Vec<Option<f64>>,
    /// Whether it is a rule.
    pub has_body: bool,
    /// Where it was written.
    pub location: Option<Location>,
}

/// The number of a clause that has a label to learn, and the label and the atom of each head.
fn tunable(heap: &Heap, clause: &Clause) -> Option<(usize, Vec<[Cell; 2]>)> {
    let ChoiceGoal { clause: number, heads: mut list, .. } = clause.choice(heap)?;
    let mut heads = Vec::new();
    while let Some([head, rest]) = heap.unpack(list, names::DOT) {
        heads.push(heap.unpack(head, names::ANNOTATION)?);
        list = rest;
    }
    let is_tunable = heads.iter().any(|&[label, _]| labels::is_tunable(heap, label));
    Some((usize::try_from(number.as_small()?).ok()?, heads)).filter(|_| is_tunable)
}

impl Tuning {
    /// The probabilities of the heads of an instance, whose labels are frozen.
    pub(crate) fn distribution(
        &self,
        heap: &mut Heap,
        clause: usize,
        labels: &[Cell],
    ) -> Outcome<Vec<f64>> {
        let written = labels::written(heap, labels)?;
        let terms = labels.iter().map(|&label| heap.export(label)).collect::<Outcome<Vec<_>>>()?;
        let probabilities = (self.tuner)(clause, &terms, &written);
        if probabilities.len() != labels.len()
            || !probabilities.iter().all(|p| (0.0..=1.0).contains(p))
        {
            return Err(Error::new(ErrorKind::InvalidValue, "a tuner gave no distribution").into());
        }
        Ok(probabilities)
    }
}

/// The clauses that have a label to learn, by their numbers.
pub fn tunable_clauses(program: &Program) -> Result<Vec<TunableClause>, Error> {
    let mut heap = Heap::new(program.pool.clone(), Watch::new(Limits::default()));
    let rules = program.definitions.user_rules();
    let mut found: Vec<_> = rules.filter_map(|rule| Some((tunable(&heap, rule)?, rule))).collect();
    found.sort_by_key(|((number, _), _)| *number);
    found.dedup_by_key(|((number, _), _)| *number);
    let mut clauses = Vec::new();
    for ((number, heads), rule) in found {
        let location = program.definitions.code.sites.get(rule.site as usize).cloned();
        let has_body = heap.unpack::<2>(rule.body, names::COMMA).is_some();
        let described = describe(&mut heap, &heads);
        let (heads, written) =
            described.map_err(|cause| cause.into_error(&mut heap).at(location.as_ref()))?;
        clauses.push(TunableClause { number, heads, written, has_body, location });
    }
    Ok(clauses)
}

/// A copy in which `tuner` gives the probabilities of each instance of those clauses, from the
/// clause's number, the instance's labels, and what they have written in them. Nothing more may
/// be loaded into it.
pub fn tuned(
    original: &Program,
    tuner: impl Fn(usize, &[Term], &[Option<f64>]) -> Vec<f64> + Send + Sync + 'static,
) -> Result<Program, Error> {
    let mut tuning = Tuning { tuner: Box::new(tuner), rows: FxHashMap::default() };
    let (mut program, mut rows) = (original.clone(), Vec::new());
    let mut heap = Heap::new(original.pool.clone(), Watch::new(Limits::default()));
    let definitions = Arc::make_mut(&mut program.definitions);
    // As rows, ground facts get the indexes and the pruning that make a network fast to search.
    for (id, predicate) in (0..).zip(original.definitions.predicates.iter()) {
        let rules = || predicate.parts.iter().filter_map(Part::as_rule);
        if predicate.in_library
            || predicate.is_statement(&heap.pool)
            || !rules().any(|rule| ground_fact(&heap, rule).is_some())
        {
            continue;
        }
        definitions.predicates[id as usize].parts.clear();
        for part in &predicate.parts {
            match part {
                Part::Facts(table) => {
                    copy_rows(&original.definitions.tables[*table as usize], id, definitions)
                }
                Part::Rule(rule) => {
                    let Some((number, name, label)) = ground_fact(&heap, rule) else {
                        definitions.add_rule(id, Arc::clone(rule));
                        continue;
                    };
                    let values = tuning.distribution(&mut heap, number, &[label]);
                    let value = values.map_err(|cause| cause.into_error(&mut heap))?[0];
                    definitions.add_fact(
                        id,
                        name,
                        &rule.arguments,
                        Some(value),
                        Default::default(),
                    );
                    let table = definitions.tables.len() - 1;
                    rows.push((table, definitions.tables[table].len() - 1, (number, label)));
                }
            }
        }
    }
    program.pool.unshare();
    program.link();
    let definitions = Arc::make_mut(&mut program.definitions);
    let id = |table: usize, row: usize| definitions.first_choices[table] + row as ChoiceId;
    tuning.rows = rows.into_iter().map(|(table, row, fact)| (id(table, row), fact)).collect();
    definitions.tuning = Some(Arc::new(tuning));
    Ok(program)
}

fn copy_rows(table: &FactTable, predicate: u32, definitions: &mut Definitions) {
    for row in 0..table.len() {
        let cells: Vec<Cell> = table.row(row).collect();
        definitions.add_fact(
            predicate,
            table.name,
            &cells,
            table.probability(row),
            table.place(row),
        );
    }
}

fn describe(heap: &mut Heap, heads: &[[Cell; 2]]) -> Outcome<(Term, Vec<Option<f64>>)> {
    let labelled: Vec<Cell> =
        heads.iter().map(|head| heap.pool.compound(names::ANNOTATION, head)).collect();
    let all = labelled
        .into_iter()
        .rev()
        .reduce(|rest, head| heap.pool.compound(names::SEMICOLON, &[head, rest]));
    let labels: Vec<Cell> = heads.iter().map(|&[label, _]| label).collect();
    Ok((heap.export(all.unwrap_or(Cell::TRUE))?, labels::written(heap, &labels)?))
}

/// The number, the name and the label of a clause such as `t(_)::edge(a,b)`.
fn ground_fact(heap: &Heap, clause: &Clause) -> Option<(usize, Atom, Cell)> {
    heap.unpack::<4>(clause.body, names::CHOICE)?;
    let (number, heads) = tunable(heap, clause)?;
    let &[[label, head]] = &heads[..] else { return None };
    let is_plain = head.is_constant() && *heap.arguments(head) == *clause.arguments;
    (is_plain && labels::is_instantiated(heap, label)).then_some((
        number,
        heap.functor(head)?.name,
        label,
    ))
}
