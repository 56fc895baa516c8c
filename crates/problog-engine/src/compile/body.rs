//! A clause body as a tree of control constructs.

use std::collections::BTreeSet;

use super::instruction::Scope;
use crate::program::Clause;
use crate::term::{Cell, Functor, Pool, names};

/// Variables by their slot numbers.
pub(super) type Variables = BTreeSet<usize>;

/// Past either limit a clause is interpreted, so the compiler may recurse.
const DEEPEST_CONTROL: usize = 100;
const MOST_PARTS: usize = 1000;

pub(super) enum Goal {
    /// `source` is the term that the user wrote, for its place.
    Call {
        term: Cell,
        source: Cell,
    },
    /// Saves the number of choice points in a variable.
    Level(usize),
    Cut {
        level: usize,
        source: Cell,
    },
    And(Vec<Goal>),
    Or(Vec<Goal>),
    If(Box<Conditional>),
    /// A goal whose failure has consequences beyond the lack of a proof.
    Guarded(Scope, Box<Goal>),
}

pub(super) struct Conditional {
    pub condition: Goal,
    pub then: Goal,
    pub otherwise: Goal,
    /// Whether the condition keeps its other solutions, as under `*->`.
    pub soft: bool,
    pub level: usize,
    pub source: Cell,
}

impl Goal {
    pub(super) fn add_variables(&self, pool: &Pool, variables: &mut Variables) {
        match self {
            Self::Call { term, .. } => pool.visit_slots(*term, |slot| {
                variables.insert(slot);
            }),
            Self::Level(level) | Self::Cut { level, .. } => {
                variables.insert(*level);
            }
            Self::And(goals) | Self::Or(goals) => {
                goals.iter().for_each(|goal| goal.add_variables(pool, variables));
            }
            Self::If(conditional) => {
                for goal in [&conditional.condition, &conditional.then, &conditional.otherwise] {
                    goal.add_variables(pool, variables);
                }
            }
            Self::Guarded(_, goal) => goal.add_variables(pool, variables),
        }
    }

    /// Whether the goal holds a cut back to a level from before it.
    pub(super) fn cuts(&self) -> bool {
        match self {
            Self::Cut { .. } => true,
            Self::And(goals) | Self::Or(goals) => goals.iter().any(Self::cuts),
            Self::If(conditional) => conditional.then.cuts() || conditional.otherwise.cuts(),
            Self::Call { .. } | Self::Level(_) | Self::Guarded(..) => false,
        }
    }
}

/// Reads one clause. Each method gives `None` for a clause that is too large.
pub(super) struct BodyReader<'a> {
    pub pool: &'a mut Pool,
    pub clause: &'a Clause,
    /// Whether the user has defined a predicate that would otherwise be compiled in place.
    pub redefined: &'a dyn Fn(Functor) -> bool,
    pub variable_count: usize,
    pub parts: usize,
}

impl BodyReader<'_> {
    pub(super) fn fresh_variable(&mut self) -> usize {
        self.variable_count += 1;
        self.variable_count - 1
    }

    /// Counts the parts of a term that need instructions.
    pub(super) fn measure(&mut self, term: Cell) -> Option<()> {
        let parts = &mut self.parts;
        self.pool.visit(term, |cell| {
            *parts += 1;
            *parts <= MOST_PARTS && cell.is_open_compound()
        });
        (self.parts <= MOST_PARTS).then_some(())
    }

    pub(super) fn goal(&mut self, term: Cell, level: usize, depth: usize) -> Option<Goal> {
        if depth > DEEPEST_CONTROL {
            return None;
        }
        let depth = depth + 1;
        let Some(functor) = self.pool.functor(term) else {
            return self.call("call", &[term], term);
        };
        let arguments = self.pool.arguments(term).to_vec();
        let name = if (self.redefined)(functor) { "" } else { self.pool.text(functor.name) };
        let (succeed, fail) = (Cell::TRUE, names::FAIL.cell());
        match (name, arguments.as_slice()) {
            ("true", []) => Some(Goal::And(Vec::new())),
            ("!", []) => Some(Goal::Cut { level, source: term }),
            ("," | "&", [_, _]) => self.sequence(term, functor, level, depth).map(Goal::And),
            (";", &[left, otherwise]) => match self.arrow(left) {
                Some((condition, then, soft)) => {
                    self.conditional([condition, then, otherwise], soft, condition, level, depth)
                }
                None => self.sequence(term, functor, level, depth).map(Goal::Or),
            },
            ("->" | "*->", &[condition, then]) => {
                let soft = functor.name == names::SOFT_ARROW;
                self.conditional([condition, then, fail], soft, condition, level, depth)
            }
            ("\\+" | "not", &[goal]) => {
                self.conditional([goal, fail, succeed], false, term, level, depth)
            }
            ("once", &[goal]) => self.conditional([goal, succeed, fail], false, term, level, depth),
            ("ignore", &[goal]) => {
                self.conditional([goal, succeed, succeed], false, term, level, depth)
            }
            ("forall", &[generator, test]) => {
                let refuted = self.pool.compound(names::NOT, &[test]);
                let counterexample = self.pool.compound(names::COMMA, &[generator, refuted]);
                self.conditional([counterexample, fail, succeed], false, term, level, depth)
            }
            ("findall", &[template, goal, list]) => self.findall(template, goal, list, term, depth),
            ("$guarded", &[goal]) => self.opaque(goal, Scope::Committed, depth),
            ("$unordered", &[goal]) => self.opaque(goal, Scope::Negated, depth),
            _ => {
                self.parts += 1;
                arguments.iter().try_for_each(|&argument| self.measure(argument))?;
                (self.parts <= MOST_PARTS).then_some(Goal::Call { term, source: term })
            }
        }
    }

    fn call(&mut self, name: &str, arguments: &[Cell], source: Cell) -> Option<Goal> {
        let name = self.pool.atom(name);
        let term = self.pool.compound(name, arguments);
        self.measure(term)?;
        Some(Goal::Call { term, source })
    }

    /// The condition and the branch of `->` or `*->`, and whether it is the latter.
    fn arrow(&self, term: Cell) -> Option<(Cell, Cell, bool)> {
        let name = self.pool.functor(term)?.name;
        match *self.pool.arguments(term) {
            [condition, then] if name == names::ARROW || name == names::SOFT_ARROW => {
                Some((condition, then, name == names::SOFT_ARROW))
            }
            _ => None,
        }
    }

    /// The operands of a chain of `,` or of `;`.
    fn sequence(
        &mut self,
        mut rest: Cell,
        connective: Functor,
        level: usize,
        depth: usize,
    ) -> Option<Vec<Goal>> {
        let is_conjunction = connective.name == names::COMMA;
        let shares = is_conjunction && self.has_many_branchings(rest);
        let mut goals = Vec::new();
        while self.pool.functor(rest) == Some(connective) {
            let &[first, second] = self.pool.arguments(rest) else { break };
            if connective.name == names::SEMICOLON && self.arrow(first).is_some() {
                break;
            }
            let first = if is_conjunction { self.relaxed(first, second) } else { first };
            let first = if shares { self.shared(first) } else { first };
            goals.push(self.goal(first, level, depth)?);
            rest = second;
        }
        goals.push(self.goal(rest, level, depth)?);
        Some(goals)
    }

    /// A guarded goal whose cuts are its own.
    fn opaque(&mut self, term: Cell, scope: Scope, depth: usize) -> Option<Goal> {
        let level = self.fresh_variable();
        let goal = self.goal(term, level, depth)?;
        let goal = if goal.cuts() { Goal::And(vec![Goal::Level(level), goal]) } else { goal };
        Some(Goal::Guarded(scope, Box::new(goal)))
    }

    fn conditional(
        &mut self,
        [condition, then, otherwise]: [Cell; 3],
        soft: bool,
        source: Cell,
        level: usize,
        depth: usize,
    ) -> Option<Goal> {
        let scope = match (soft, then == names::FAIL.cell()) {
            (_, true) => Scope::Negated,
            (true, false) => Scope::Watched,
            (false, false) => Scope::Committed,
        };
        Some(Goal::If(Box::new(Conditional {
            condition: self.opaque(condition, scope, depth)?,
            then: self.goal(then, level, depth)?,
            otherwise: self.goal(otherwise, level, depth)?,
            soft,
            level: self.fresh_variable(),
            source,
        })))
    }

    fn findall(
        &mut self,
        template: Cell,
        goal: Cell,
        list: Cell,
        source: Cell,
        depth: usize,
    ) -> Option<Goal> {
        let [collection, mark, condition] = [(); 3].map(|()| Cell::slot(self.fresh_variable()));
        let collect = vec![
            self.call("$mark_proof", &[mark], source)?,
            self.opaque(goal, Scope::Collected, depth)?,
            self.call("$condition", &[mark, condition], source)?,
            self.call("$collect", &[collection, template, condition], source)?,
            self.call("fail", &[], source)?,
        ];
        Some(Goal::And(vec![
            self.call("$begin_collection", &[collection, list], source)?,
            Goal::Or(vec![
                Goal::And(collect),
                self.call("$collected", &[collection, list], source)?,
            ]),
        ]))
    }
}
