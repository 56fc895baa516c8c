//! Expressions that nothing evaluates: the head `after(N + 1)`, and the call `fib(N - 1, F)`.
//!
//! Such terms are also pairs, formulas to take apart, and values to evaluate later. So this looks at
//! what else the program has in the same argument.

use rustc_hash::FxHashSet;

use super::goals::Call;
use super::near::indicator;
use super::rules::{Rule, Rules};
use super::{Findings, WarningKind};
use crate::term::{Cell, Pool};

/// A predicate, and the position of an argument.
type Argument = (u32, usize);

/// A term of operators over numbers and at least one variable.
struct Expression {
    term: Cell,
    slots: Vec<usize>,
    has_number: bool,
    /// It is `A-B` or `A/B`, or has a 0, as `X+0` does in a rule that simplifies.
    is_often_data: bool,
}

impl Expression {
    fn of(pool: &Pool, term: Cell) -> Option<Self> {
        let is_operation = |cell| {
            pool.arguments(cell).len() == 2
                && matches!(pool.name(cell), "+" | "-" | "*" | "/" | "//" | "mod" | "**" | "^")
        };
        if !term.is_open_compound() || !is_operation(term) {
            return None;
        }
        let (mut slots, mut numbers, mut is_pure) = (Vec::new(), Vec::new(), true);
        pool.visit(term, |cell| {
            slots.extend(cell.as_slot());
            numbers.extend(cell.is_number().then_some(cell));
            is_pure &= cell.as_slot().is_some() || cell.is_number() || is_operation(cell);
            is_pure
        });
        let is_pair = matches!(pool.name(term), "-" | "/") && numbers.is_empty();
        let is_often_data = is_pair || numbers.contains(&Cell::count(0));
        is_pure.then_some(Self { term, slots, has_number: !numbers.is_empty(), is_often_data })
    }
}

/// What the program has in the arguments of its predicates.
struct Usage<'a> {
    rules: &'a Rules<'a>,
    number_in_head: FxHashSet<Argument>,
    number_in_call: FxHashSet<Argument>,
    /// A caller evaluates what it gets back.
    evaluated: FxHashSet<Argument>,
    /// The predicates that take formulas apart.
    symbolic: FxHashSet<u32>,
}

fn expressions<'a>(
    pool: &'a Pool,
    arguments: &'a [Cell],
) -> impl Iterator<Item = (usize, Expression)> + 'a {
    arguments.iter().enumerate().filter_map(|(at, &term)| Some((at, Expression::of(pool, term)?)))
}

fn user_calls<'a>(rules: &'a Rules, rule: &Rule) -> impl Iterator<Item = (u32, &'a [Cell])> {
    let arguments = |call: &Call| Some((call.callee?, rules.pool.arguments(call.goal)));
    rules.calls(rule).iter().filter_map(arguments)
}

pub(super) fn check(rules: &Rules, findings: &mut Findings) {
    let pool = &rules.pool;
    let mut usage = None;
    for rule in rules.all.iter().filter(|rule| rule.question.is_none()) {
        let Some(predicate) = rule.predicate else { continue };
        let mut report = |expression: &Expression, message: String, place: &str| {
            findings.add(WarningKind::Arithmetic, rule.locate(expression.term), || {
                let text = rule.quote(expression.term).unwrap_or_else(|| "`...`".to_owned());
                let goal = text.replacen('`', "`Value is ", 1);
                (message, format!("write a new variable here, and {goal} {place}"))
            });
        };
        for (at, expression) in expressions(pool, &rule.clause.arguments) {
            let usage = usage.get_or_insert_with(|| Usage::of(rules));
            if usage.wants_number_in_head(rule, (predicate, at), &expression) {
                let message = "arithmetic in a head is not evaluated, so this matches no number";
                report(&expression, message.to_owned(), "in the body");
            }
        }
        for (callee, arguments) in user_calls(rules, rule) {
            for (at, expression) in expressions(pool, arguments) {
                let usage = usage.get_or_insert_with(|| Usage::of(rules));
                if usage.wants_number_in_call((callee, at), &expression) {
                    let name =
                        indicator(pool, rules.definitions.predicates[callee as usize].functor);
                    let message = format!(
                        "arithmetic in an argument is not evaluated, so this matches no number of {name}"
                    );
                    report(&expression, message, "before the call");
                }
            }
        }
    }
}

impl<'a> Usage<'a> {
    fn of(rules: &'a Rules<'a>) -> Self {
        let [number_in_head, number_in_call, evaluated] = Default::default();
        let symbolic = FxHashSet::default();
        let mut usage = Self { rules, number_in_head, number_in_call, evaluated, symbolic };
        rules.all.iter().for_each(|rule| usage.note_numbers(rule));
        let symbolic = rules.all.iter().filter(|rule| usage.takes_formula_apart(rule));
        usage.symbolic = symbolic.filter_map(|rule| rule.predicate).collect();
        usage
    }

    fn note_numbers(&mut self, rule: &Rule) {
        let rules = self.rules;
        for (at, argument) in rule.clause.arguments.iter().enumerate() {
            let predicate = rule.predicate.filter(|_| argument.is_number());
            self.number_in_head.extend(predicate.map(|predicate| (predicate, at)));
        }
        let evaluated = evaluated_slots(rules, rule);
        for (callee, arguments) in user_calls(rules, rule) {
            for (at, argument) in arguments.iter().enumerate() {
                if argument.is_number() {
                    self.number_in_call.insert((callee, at));
                } else if Some(callee) != rule.predicate
                    && argument.as_slot().is_some_and(|slot| evaluated.contains(&slot))
                {
                    self.evaluated.insert((callee, at));
                }
            }
        }
    }

    fn holds_number(&self, argument @ (predicate, at): Argument) -> bool {
        let first_row = self.rules.tables(predicate).next().and_then(|table| table.row(0).nth(at));
        self.number_in_head.contains(&argument) || first_row.is_some_and(Cell::is_number)
    }

    /// Whether the body gives each variable of the expression a number.
    fn is_over_numbers(&self, rule: &Rule, expression: &Expression) -> bool {
        let mut numeric = evaluated_slots(self.rules, rule);
        for (callee, arguments) in user_calls(self.rules, rule) {
            let numbers =
                arguments.iter().zip(0..).filter(|&(_, at)| self.holds_number((callee, at)));
            numeric.extend(numbers.filter_map(|(argument, _)| argument.as_slot()));
        }
        expression.slots.iter().all(|slot| numeric.contains(slot))
    }

    /// A predicate over formulas tests for their leaves, or has `A+B` where no number ever stands.
    fn takes_formula_apart(&self, rule: &Rule) -> bool {
        let Some(predicate) = rule.predicate else { return false };
        let head = &rule.clause.arguments;
        let tests_leaf = |call: &Call| {
            matches!(self.rules.builtin(call), "number" | "integer" | "atom" | "atomic")
                && self.rules.pool.arguments(call.goal).iter().any(|tested| head.contains(tested))
        };
        self.rules.calls(rule).iter().any(tests_leaf)
            || expressions(&self.rules.pool, head).any(|(at, expression)| {
                let is_recursive_on = |slot: &usize| {
                    user_calls(self.rules, rule).any(|(callee, arguments)| {
                        callee == predicate && arguments.get(at) == Some(&Cell::slot(*slot))
                    })
                };
                let has_number = self.number_in_call.contains(&(predicate, at))
                    || (self.holds_number((predicate, at)) && at + 1 == head.len());
                !expression.has_number
                    && !has_number
                    && expression.slots.iter().all(is_recursive_on)
            })
    }

    fn wants_number_in_head(
        &self,
        rule: &Rule,
        argument: Argument,
        expression: &Expression,
    ) -> bool {
        let gets_number = self.number_in_call.contains(&argument);
        if self.symbolic.contains(&argument.0)
            || (self.evaluated.contains(&argument) && !gets_number)
        {
            return false;
        }
        gets_number
            || self.holds_number(argument)
            || (!expression.is_often_data
                && (expression.has_number || self.is_over_numbers(rule, expression)))
    }

    fn wants_number_in_call(
        &self,
        argument @ (callee, at): Argument,
        expression: &Expression,
    ) -> bool {
        let expects_term = |rule: &Rule| rule.clause.arguments[at].is_compound();
        !self.symbolic.contains(&callee)
            && (expression.has_number || !expression.is_often_data)
            && self.holds_number(argument)
            && !self.rules.of(callee).iter().take(MOST_SIBLINGS).any(expects_term)
    }
}

/// Each call would otherwise look at every clause of a large predicate.
const MOST_SIBLINGS: usize = 64;

/// The variables that arithmetic or a label of the clause evaluates or computes.
fn evaluated_slots(rules: &Rules, rule: &Rule) -> FxHashSet<usize> {
    let pool = &rules.pool;
    let mut slots = FxHashSet::default();
    let mut add = |term| pool.visit_slots(term, |slot| _ = slots.insert(slot));
    for call in rules.calls(rule) {
        if matches!(
            rules.builtin(call),
            "is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=" | "between"
        ) {
            add(call.goal);
        }
    }
    if let Some(&[_, position, heads, _]) = rules.choice(rule)
        && position == Cell::count(0)
    {
        let cells =
            std::iter::successors(Some(heads), |&cell| pool.arguments(cell).get(1).copied());
        let labelled = cells.filter_map(|cell| pool.arguments(cell).first());
        labelled.filter_map(|&head| pool.arguments(head).first()).for_each(|&label| add(label));
    }
    slots
}
