//! Clauses that were meant as something else: `evidense(rain)`, and `0.3:rain` with one colon. They
//! load as facts that nothing calls, and the answers change without a word.

use super::near::{indicator, slips};
use super::rules::Rules;
use super::{Findings, WarningKind};
use crate::limits::{Limits, Watch};
use crate::location::Location;
use crate::program::FactTable;
use crate::term::{Cell, Functor, Heap, names};

const STATEMENTS: [(&str, usize); 4] =
    [("query", 1), ("evidence", 1), ("evidence", 2), ("utility", 2)];

pub(super) fn check(rules: &Rules, findings: &mut Findings) {
    for (id, predicate) in (0..).zip(rules.definitions.predicates.iter()) {
        let functor = predicate.functor;
        if predicate.in_library {
            continue;
        } else if functor == Functor::new(names::COLON, 2) && !is_called(rules, id) {
            check_colons(rules, id, findings);
        } else if let Some(meant) = statement_near(rules.name(functor), functor.arity())
            && !is_called(rules, id)
            && let Some(location) = first_clause(rules, id, |_| true)
        {
            findings.add(WarningKind::Stray, location, || {
                let name = indicator(&rules.pool, functor);
                (
                    format!("nothing calls {name}, so it has no effect"),
                    format!("did you mean {meant}?"),
                )
            });
        }
    }
}

fn check_colons(rules: &Rules, id: u32, findings: &mut Findings) {
    let helps = [
        "write two colons, as in 0.3::rain",
        "write 0.3::rain, or put cplint's clauses between `:- begin_lpad.` and `:- end_lpad.`",
    ];
    for (side, help) in helps.into_iter().enumerate() {
        let has_probability = |arguments: &[Cell]| {
            arguments[side].as_float().is_some_and(|p| (0.0..=1.0).contains(&p))
        };
        if let Some(location) = first_clause(rules, id, has_probability) {
            findings.add(WarningKind::Stray, location, || {
                ("with one colon, this number is not a probability".to_owned(), help.to_owned())
            });
        }
    }
}

/// `query1` and `evidence_a` are names of their own.
fn statement_near(name: &str, arity: usize) -> Option<&'static str> {
    let is_near = |&(meant, wanted): &(&str, usize)| {
        arity == wanted
            && name != meant
            && name.get(..1) == meant.get(..1)
            && name.bytes().all(|letter| letter.is_ascii_lowercase())
            && slips(name, meant) == Some(1)
    };
    STATEMENTS.into_iter().find(is_near).map(|(meant, _)| meant)
}

fn is_called(rules: &Rules, id: u32) -> bool {
    rules.all.iter().flat_map(|rule| rules.calls(rule)).any(|call| call.callee == Some(id))
}

/// The place of a clause of the predicate whose head has such arguments.
fn first_clause(rules: &Rules, id: u32, fits: impl Fn(&[Cell]) -> bool) -> Option<Location> {
    let in_table = |table: &FactTable| {
        let mut rows = (0..table.len()).map(|row| (row, table.row(row).collect::<Vec<_>>()));
        let (row, arguments) = rows.find(|(_, arguments)| fits(arguments))?;
        let mut heap = Heap::new(rules.pool.clone(), Watch::new(Limits::default()));
        let fact = heap.compound(table.name, &arguments);
        Some(Location::of_line(rules.definitions.source_line(table.place(row))?, heap.quote(fact)))
    };
    let rule = rules.of(id).iter().find(|rule| fits(&rule.clause.arguments));
    rule.map(|rule| rule.location.clone()).or_else(|| rules.tables(id).find_map(in_table))
}
