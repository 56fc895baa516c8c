//! Tests that run before their variable has a value: `\+ taken(S), seat(S)`.
//!
//! Each body is walked with the set of its variables that are certainly unbound. A call passes on
//! which of its arguments are, so a query with a variable reaches the tests on a head's variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::goals::user_predicate;
use super::near::indicator;
use super::rules::{Rule, Rules};
use super::{Findings, WarningKind};
use crate::term::Cell;

/// A set of variables, or of arguments. Those that do not fit are taken to be bound.
type Set = u128;

/// Past these, the walk takes variables to be bound.
const DEEPEST: usize = 100;
const MOST_MODES: usize = 16;

fn only(member: usize) -> Set {
    u32::try_from(member).ok().and_then(|member| Set::checked_shl(1, member)).unwrap_or(0)
}

fn members(set: Set) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

#[derive(Clone, Copy)]
struct State {
    unbound: Set,
    /// The unbound variables that a test has seen.
    tested: Set,
}

/// A call that leaves some arguments unbound.
struct Mode<'a> {
    predicate: u32,
    unbound: Set,
    caller: &'a Rule<'a>,
    goal: Cell,
}

struct Walk<'a> {
    rules: &'a Rules<'a>,
    findings: &'a mut Findings,
    /// The first test of each variable that is `tested`.
    tests: FxHashMap<usize, Cell>,
    seen: FxHashMap<u32, FxHashSet<Set>>,
    pending: Vec<Mode<'a>>,
}

pub(super) fn check(rules: &Rules, findings: &mut Findings) {
    let is_test = |name| matches!(name, "\\+" | "not" | "forall" | "\\=" | "\\==");
    let mut calls = rules.all.iter().flat_map(|rule| rules.calls(rule));
    if !calls.any(|call| !call.goal.is_constant() && is_test(rules.builtin(call))) {
        return;
    }
    let (tests, seen) = Default::default();
    let mut walk = Walk { rules, findings, tests, seen, pending: Vec::new() };
    rules.all.iter().for_each(|rule| walk.rule(rule, None));
    while let Some(mode) = walk.pending.pop() {
        let clauses = rules.of(mode.predicate);
        let mut calls = clauses.iter().flat_map(|rule| rules.calls(rule));
        // Such a predicate sorts out its modes itself.
        if !calls.any(|call| matches!(rules.builtin(call), "var" | "nonvar" | "ground")) {
            clauses.iter().for_each(|rule| walk.rule(rule, Some(&mode)));
        }
    }
}

impl<'a> Walk<'a> {
    fn variables(&self, term: Cell) -> Set {
        let mut set = 0;
        self.rules.pool.visit_slots(term, |slot| set |= only(slot));
        set
    }

    fn rule(&mut self, rule: &'a Rule<'a>, mode: Option<&Mode>) {
        let (mut given, mut wanted) = (0, 0);
        for (position, &argument) in rule.clause.arguments.iter().enumerate() {
            let is_wanted = mode.is_some_and(|mode| mode.unbound & only(position) != 0);
            let side = if is_wanted || rule.question.is_some() { &mut wanted } else { &mut given };
            *side |= self.variables(argument);
        }
        let mut state = State { unbound: !given, tested: 0 };
        self.body(rule, rule.clause.body, &mut state, 0);
        if let Some(question) = rule.question.filter(|_| rule.is_asked) {
            self.body(rule, question, &mut state, 0);
        }
        let Some(&Mode { caller, goal, .. }) = mode else { return };
        for slot in members(state.tested & wanted) {
            let callee = self.rules.pool.functor(goal).map(|f| indicator(&self.rules.pool, f));
            let (callee, place) = (callee.unwrap_or_default(), caller.locate(goal));
            self.report(rule, slot, || {
                format!("{callee} is called without it at {place}; bind it with a goal before")
            });
        }
    }

    fn body(&mut self, rule: &'a Rule<'a>, mut goal: Cell, state: &mut State, depth: usize) {
        let pool = &self.rules.pool;
        while let ("," | "&" | "->" | "*->", &[first, rest]) =
            (pool.name(goal), pool.arguments(goal))
        {
            self.goal(rule, first, state, depth + 1);
            goal = rest;
        }
        self.goal(rule, goal, state, depth + 1);
    }

    fn goal(&mut self, rule: &'a Rule<'a>, goal: Cell, state: &mut State, depth: usize) {
        let Rules { pool, definitions, .. } = self.rules;
        if goal.is_constant() {
            return;
        }
        let callee = pool.functor(goal).and_then(|functor| user_predicate(definitions, functor));
        let name = if callee.is_some() { "" } else { pool.name(goal) };
        match (name, pool.arguments(goal)) {
            _ if depth > DEEPEST => self.forget(goal, state),
            ("," | "&" | "->" | "*->", [_, _]) => self.body(rule, goal, state, depth),
            (";", [_, _]) => self.branches(rule, goal, state, depth),
            ("once" | "ignore" | "call", &[inner]) => self.body(rule, inner, state, depth),
            ("\\+" | "not", inner @ [_]) | ("forall", inner @ [_, _]) => {
                self.apart(rule, inner, *state, depth);
                // A double negation is there so as not to bind.
                if !matches!(pool.name(inner[0]), "\\+" | "not") {
                    self.test(goal, state);
                }
            }
            ("\\=" | "\\==", [_, _]) => self.test(goal, state),
            ("findall" | "all" | "aggregate_all", &[_, inner, result]) => {
                self.apart(rule, &[inner], *state, depth);
                self.forget(result, state);
            }
            ("bagof" | "setof", &[_, mut inner, _]) => {
                while let ("^", &[_, scope]) = (pool.name(inner), pool.arguments(inner)) {
                    inner = scope;
                }
                self.apart(rule, &[inner], *state, depth);
                self.forget(goal, state);
            }
            ("$choice" | "write" | "writeln" | "print" | "format" | "debugprint", _) => {}
            ("var" | "nonvar" | "ground" | "==" | "copy_term", _) => self.forget(goal, state),
            _ => self.call(rule, goal, callee, state),
        }
    }

    /// What is unbound after a disjunction is what every branch leaves unbound.
    fn branches(&mut self, rule: &'a Rule<'a>, goal: Cell, state: &mut State, depth: usize) {
        let pool = &self.rules.pool;
        let (before, mut rest) = (*state, Some(goal));
        while let Some(mut branch) = rest.take() {
            if let (";", &[first, others]) = (pool.name(branch), pool.arguments(branch)) {
                (branch, rest) = (first, Some(others));
            }
            let mut after = before;
            self.body(rule, branch, &mut after, depth);
            state.unbound &= after.unbound;
            state.tested = (state.tested | after.tested) & state.unbound;
        }
    }

    /// Walks goals whose bindings are undone afterwards.
    fn apart(&mut self, rule: &'a Rule<'a>, goals: &[Cell], outer: State, depth: usize) {
        let tests: Vec<_> = members(outer.tested).map(|slot| (slot, self.tests[&slot])).collect();
        let mut state = State { tested: 0, ..outer };
        goals.iter().for_each(|&goal| self.body(rule, goal, &mut state, depth));
        self.tests.extend(tests);
    }

    fn test(&mut self, goal: Cell, state: &mut State) {
        let fresh = self.variables(goal) & state.unbound & !state.tested;
        self.tests.extend(members(fresh).map(|slot| (slot, goal)));
        state.tested |= fresh;
    }

    /// Stops following the variables of a term.
    fn forget(&self, term: Cell, state: &mut State) {
        state.unbound &= !self.variables(term);
        state.tested &= state.unbound;
    }

    fn call(&mut self, caller: &'a Rule<'a>, goal: Cell, callee: Option<u32>, state: &mut State) {
        for slot in members(self.variables(goal) & state.tested) {
            self.report(caller, slot, || match caller.quote(goal) {
                Some(binder) => format!("move it after {binder}, which binds the variable"),
                None => "move it after the goal that binds the variable".to_owned(),
            });
        }
        let is_unbound = |cell: &Cell| cell.as_slot().is_some_and(|n| state.unbound & only(n) != 0);
        let arguments = self.rules.pool.arguments(goal).iter().enumerate();
        let unbound = arguments.filter(|(_, cell)| is_unbound(cell)).map(|(at, _)| only(at)).sum();
        if let Some(predicate) = callee.filter(|_| unbound != 0) {
            let seen = self.seen.entry(predicate).or_default();
            if seen.len() < MOST_MODES && seen.insert(unbound) {
                self.pending.push(Mode { predicate, unbound, caller, goal });
            }
        }
        self.forget(goal, state);
    }

    fn report(&mut self, rule: &Rule, slot: usize, help: impl FnOnce() -> String) {
        let (rules, test) = (self.rules, self.tests[&slot]);
        self.findings.add(WarningKind::Unbound, rule.locate(test), || {
            let outcome = match rules.pool.name(test) {
                "\\==" => "this test always succeeds",
                "\\=" => "this test fails if any value would make the two sides equal",
                "forall" => "this is about all its values at once",
                _ => "this negation fails if the goal holds for any value",
            };
            (format!("{} is still unbound, so {outcome}", rules.variable(rule, slot)), help())
        });
    }
}
