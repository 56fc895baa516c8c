//! Variables that occur once in their clause.
//!
//! ProbLog programs often give a name to what Prolog's would write as `_`, so such a variable alone
//! is only a note. It takes a second sign to make it a warning.

use std::cell::OnceCell;

use problog_syntax::{Kind, Span, Term, TermRef};
use rustc_hash::FxHashSet;

use super::near::slips;
use super::rules::{Rule, Rules};
use super::{Findings, WarningKind};
use crate::term::{Atom, Cell};

/// In a clause with more variables than this, their names are not compared.
const MOST_COMPARED: usize = 200;

struct Singleton<'a> {
    name: &'a str,
    span: Span,
    /// The number of the head or the goal that it is in.
    part: usize,
    is_in_head: bool,
}

pub(super) fn check(rules: &Rules, findings: &mut Findings) {
    let constants = OnceCell::new();
    let mut counts = Vec::new();
    for rule in rules.all.iter().filter(|rule| rule.predicate.is_some()) {
        let written = has_singleton(rules, rule, &mut counts).then(|| rules.written(rule));
        let Some(clause) = written.flatten() else { continue };
        let (heads, goals) = parts(clause.root());
        let singletons = singletons(&clause, &heads, &goals);
        let is_fact = goals.is_empty() && rule.question.is_none();
        let is_plain_fact = is_fact && rules.choice(rule).is_none();
        let is_blank = is_plain_fact
            && singletons.len() == rule.clause.arguments.len()
            && singletons.iter().all(|singleton| is_word(singleton.name))
            && rule.clause.arguments.iter().all(|argument| argument.as_slot().is_some());
        for singleton @ &Singleton { name, .. } in &singletons {
            let lowercase = name.to_lowercase();
            let is_constant = || {
                let atom = rules.pool.find_atom(&lowercase).filter(|_| is_word(name));
                atom.is_some_and(|atom| constants.get_or_init(|| atoms_of(rules)).contains(&atom))
            };
            let is_goal = singleton
                .part
                .checked_sub(heads.len())
                .is_some_and(|at| goals[at].span() == singleton.span);
            let is_misplaced_capital = is_goal || (goals.is_empty() && (is_blank || is_constant()));
            let suspicion = if is_misplaced_capital {
                Some(format!("a capital makes it a variable; for a constant, write {lowercase}"))
            } else if let Some(meant) = near_name(&clause, name) {
                Some(format!("did you mean {meant}?"))
            } else if singleton.is_in_head && has_argument(&goals, &lowercase) {
                Some(format!("the body has the constant {lowercase}; a variable needs its capital"))
            } else {
                let partner =
                    singletons.iter().take(MOST_COMPARED).find(|o| o.part != singleton.part);
                partner.filter(|_| !goals.is_empty()).map(|other| {
                    let other = other.name;
                    format!(
                        "so does {other}: give the two one name if they are one, or else write _"
                    )
                })
            };
            // `0.5::heads(Coin).` and `evidence(seen(Who)).` are about every instance.
            let is_idiom = goals.is_empty() && !is_plain_fact;
            let (kind, help) = match suspicion {
                Some(help) => (WarningKind::Singleton, help),
                None if is_idiom => continue,
                None if singleton.is_in_head => {
                    (WarningKind::Unused, format!("if any value will do, write _{name} or _"))
                }
                None => (WarningKind::Unused, format!("if some value will do, write _{name} or _")),
            };
            findings.add(kind, rule.locate_written(singleton.span), || {
                (format!("the variable {name} occurs only once"), help)
            });
        }
    }
}

/// Spares reading most clauses again. A disjunction counts at its first head.
fn has_singleton(rules: &Rules, rule: &Rule, counts: &mut Vec<usize>) -> bool {
    let pool = &rules.pool;
    let terms = match rules.choice(rule) {
        Some(&[_, position, ..]) if position != Cell::count(0) => return false,
        Some(_) => &[],
        None => &rule.clause.arguments[..],
    };
    counts.clear();
    for &term in terms.iter().chain([&rule.clause.body]) {
        pool.visit_slots(term, |slot| {
            counts.resize(counts.len().max(slot + 1), 0);
            counts[slot] += 1;
        });
    }
    // The choice holds the heads, and then lists every variable once more.
    counts.contains(&if rules.choice(rule).is_some() { 2 } else { 1 })
}

/// The head of a clause, unless it is a query, and the goals of its body.
fn parts(clause: TermRef) -> (Vec<TermRef>, Vec<TermRef>) {
    let (mut heads, mut goals) = (Vec::new(), Vec::new());
    let mut pending = vec![(clause, true)];
    while let Some((term, is_head)) = pending.pop() {
        match (term.functor(), is_head) {
            (Some((":-" | "<-" | "<--" | "-->", 2)), true) => {
                pending.extend(term.arguments().zip([true, false]).rev());
            }
            (Some(("::", 2)), true) if term.argument(1).is_some_and(is_rule) => {
                pending.extend(term.arguments().rev().map(|part| (part, true)));
            }
            (Some(("," | "&" | ";" | "->" | "*->", 2)), false) => {
                pending.extend(term.arguments().rev().map(|goal| (goal, false)));
            }
            (Some(("query", 1)), true) => {}
            (_, true) => heads.push(term),
            (_, false) => goals.push(term),
        }
    }
    (heads, goals)
}

fn is_rule(term: TermRef) -> bool {
    matches!(term.functor(), Some((":-" | "<-" | "<--", 2)))
}

fn singletons<'a>(
    clause: &'a Term,
    heads: &[TermRef<'a>],
    goals: &[TermRef<'a>],
) -> Vec<Singleton<'a>> {
    let mut counts = vec![0_usize; clause.variable_count()];
    let number = |node: TermRef| match node.kind() {
        Kind::Variable(number) => Some(number),
        _ => None,
    };
    clause.post_order().filter_map(number).for_each(|number| counts[number] += 1);
    let mut singletons = Vec::new();
    for (part, term) in heads.iter().chain(goals).enumerate() {
        for node in term.post_order().filter(|&node| number(node).is_some_and(|n| counts[n] == 1)) {
            if let Some(name) = node.variable_name().filter(|name| !name.starts_with('_')) {
                let is_in_head = part < heads.len();
                singletons.push(Singleton { name, span: node.span(), part, is_in_head });
            }
        }
    }
    singletons
}

/// Another variable of the clause whose name is a slip away. `List1` and `Lists` are no slips of
/// `List`, nor is `YMax` of `XMax`.
fn near_name<'a>(clause: &'a Term, name: &str) -> Option<&'a str> {
    fn stem(name: &str) -> &str {
        name.trim_end_matches(|c: char| c.is_ascii_digit() || c == 's')
    }
    let is_variant = |other: &str| {
        stem(other) == stem(name)
            || other.chars().skip(1).eq(name.chars().skip(1))
            || other.strip_suffix(char::is_uppercase) == Some(name)
            || name.strip_suffix(char::is_uppercase).is_some_and(|front| other.starts_with(front))
    };
    let numbers = 0..clause.variable_count().min(MOST_COMPARED);
    let others = numbers.filter_map(|number| clause.variable_name(number));
    others
        .filter(|other| !other.starts_with('_') && !is_variant(other))
        .find(|other| slips(name, other).is_some_and(|slips| slips <= 1 + name.len() / 8))
}

fn has_argument(goals: &[TermRef], atom: &str) -> bool {
    let mut arguments =
        goals.iter().take(MOST_COMPARED).flat_map(|goal| goal.arguments()).take(MOST_COMPARED);
    arguments.any(|argument| argument.functor() == Some((atom, 0)))
}

/// Whether the name is like that of a person or a place.
fn is_word(name: &str) -> bool {
    name.chars().count() >= 3 && name.chars().skip(1).all(char::is_lowercase)
}

/// The atoms that are arguments of the program's facts, heads and goals.
fn atoms_of(rules: &Rules) -> FxHashSet<Atom> {
    /// A network's later rows are not worth the time.
    const MOST_ROWS: usize = 1 << 16;
    let columns = rules.definitions.tables.iter().flat_map(|table| &table.columns);
    let in_rows = columns.flat_map(|column| column.iter().take(MOST_ROWS));
    let in_rules = rules.all.iter().flat_map(|rule| {
        let calls = rules.calls(rule).iter().filter(|call| call.callee.is_some());
        let head = if rule.question.is_some() { &[] } else { &rule.clause.arguments[..] };
        calls.flat_map(|call| rules.pool.arguments(call.goal)).chain(head)
    });
    in_rows.chain(in_rules).filter_map(|cell| cell.as_atom()).collect()
}
