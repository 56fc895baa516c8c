//! The ways in which a goal holds under one proof: logged clause instances, and rows.

use problog_ground::Literal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::log::{Condition, Note, NoteId};
use super::valuation::Valuation;
use crate::analysis::Traits;
use crate::exception::Outcome;
use crate::ground::Origin;
use crate::location::SourceLine;
use crate::machine::Machine;
use crate::observer::{AssumeAll, ChoiceId};
use crate::program::{Part, Pattern, extend_key};
use crate::term::{Cell, names};

/// A larger table is searched by its first column, whose index is likely to be there already.
const LARGEST_FULLY_INDEXED: usize = 1 << 16;

/// What stands below a goal.
#[derive(Clone, Copy)]
pub(super) enum Item {
    /// A goal that has ways of its own.
    Goal(Cell),
    /// A fact, and its position in the proof.
    Fact(Cell, usize),
    Certain(Cell),
    Negation(Cell),
    /// An uncertain goal that is not the user's, such as `findall/3`. What it needed comes one deeper.
    Opaque(Cell),
}

#[derive(Default)]
pub(super) struct Way {
    pub source: Option<SourceLine>,
    /// The position in the proof of the fact that the way chooses.
    pub fact: Option<usize>,
    pub is_row: bool,
    /// Each with how much deeper it is than a child.
    pub items: Vec<(usize, Item)>,
}

pub(super) struct Ways<'a, 'p> {
    pub machine: &'a mut Machine<'p, AssumeAll>,
    valuation: Valuation,
    /// The position of each choice that the proof needs to hold.
    chosen: FxHashMap<ChoiceId, usize>,
    conditions: FxHashMap<usize, bool>,
    /// The site and the last note of each instance that holds, for the goals that were asked about.
    instances: FxHashMap<Cell, Vec<(u32, NoteId)>>,
}

impl<'a, 'p> Ways<'a, 'p> {
    pub(super) fn new(
        machine: &'a mut Machine<'p, AssumeAll>,
        valuation: Valuation,
        facts: &[(ChoiceId, bool)],
    ) -> Self {
        let chosen = (0..).zip(facts).filter(|(_, fact)| fact.1).map(|(at, fact)| (fact.0, at));
        let (conditions, instances) = Default::default();
        Self { machine, valuation, chosen: chosen.collect(), conditions, instances }
    }

    pub(super) fn holds(&mut self, note: NoteId) -> bool {
        let log = &self.machine.log;
        let condition: Condition = log.notes[note].condition;
        let new: Vec<usize> =
            log.chain(condition).take_while(|link| !self.conditions.contains_key(link)).collect();
        for link in new.into_iter().rev() {
            let holds = log.links[link].before.is_none_or(|before| self.conditions[&before])
                && self.valuation.holds(log.links[link].literal);
            self.conditions.insert(link, holds);
        }
        condition.is_none_or(|link| self.conditions[&link])
    }

    fn instances(&mut self, goal: Cell) -> &[(u32, NoteId)] {
        if !self.instances.contains_key(&goal) {
            let mut logged = self.machine.log.derived.get(&goal).cloned().unwrap_or_default();
            logged.retain(|&(_, note)| self.holds(note));
            self.instances.insert(goal, logged);
        }
        &self.instances[&goal]
    }

    fn predicate(&self, goal: Cell) -> Option<usize> {
        let definitions = self.machine.definitions;
        let id = definitions.find_user(self.machine.context.heap.pool.functor(goal)?)?;
        definitions.has_plain_clauses(id).then_some(id as usize)
    }

    fn traits(&self, goal: Cell) -> Option<Traits> {
        self.machine.traits.get(self.predicate(goal)?).copied()
    }

    /// The first row that is this goal, and is plain or in the proof.
    pub(super) fn row(&self, goal: Cell) -> Option<Way> {
        let definitions = self.machine.definitions;
        let arguments = self.machine.context.heap.pool.arguments(goal);
        definitions.predicates[self.predicate(goal)?].parts.iter().find_map(|part| {
            let &Part::Facts(number) = part else { return None };
            let table = &definitions.tables[number as usize];
            let most = if table.len() > LARGEST_FULLY_INDEXED { 1 } else { Pattern::BITS - 1 };
            let keyed = &arguments[..arguments.len().min(most as usize)];
            let pattern: Pattern = (1 << keyed.len()) - 1;
            let candidates = match pattern {
                0 => 0..table.len() as u32,
                _ => table.index(pattern).bucket(keyed.iter().copied().fold(0, extend_key)),
            };
            let rows =
                candidates.map(|at| table.rows(pattern).map_or(at, |rows| rows[at as usize]));
            let mut rows =
                rows.filter(|&row| table.row(row as usize).eq(arguments.iter().copied()));
            rows.find_map(|row| {
                let fact = match table.probability(row as usize) {
                    None => None,
                    Some(_) => Some(
                        *self.chosen.get(&(definitions.first_choices[number as usize] + row))?,
                    ),
                };
                let source = definitions.source_line(table.place(row as usize));
                Some(Way { source, fact, is_row: true, items: Vec::new() })
            })
        })
    }

    fn has_ways(&mut self, goal: Cell) -> bool {
        !self.instances(goal).is_empty() || self.row(goal).is_some()
    }

    /// The ways by a clause.
    pub(super) fn of(&mut self, goal: Cell) -> Outcome<Vec<Way>> {
        // A ground rule of its own starts with the guards of the cuts that were not reached.
        let has_own_rule =
            self.traits(goal).is_some_and(|it| it.is_tabled_when_grounding && !it.accumulates);
        let way = |(site, last): (u32, NoteId), ways: &mut Self| {
            let source = ways.machine.definitions.line_of_site(site);
            Ok(Way { source, ..ways.body(last, has_own_rule)? })
        };
        self.instances(goal).to_vec().into_iter().map(|instance| way(instance, self)).collect()
    }

    pub(super) fn body(&mut self, last: NoteId, shows_guards: bool) -> Outcome<Way> {
        let mut way = Way::default();
        for note in self.machine.log.body(last) {
            self.machine.tick()?;
            if note.before.is_some() {
                self.add_goal(note, &mut way)?;
            } else if shows_guards {
                self.add_grounds(self.machine.log.assumed_by(note), 0, &mut way)?;
            }
        }
        Ok(way)
    }

    fn add_goal(&mut self, note: Note, way: &mut Way) -> Outcome<()> {
        let (goal, traits) = (note.goal, self.traits(note.goal));
        let Machine { context, groundings, definitions, analysis, .. } = &mut *self.machine;
        let heap = &mut context.heap;
        let inner = match (heap.pool.name(goal), heap.pool.arguments(goal)) {
            _ if traits.is_some() => goal,
            ("true" | "!", []) | ("=" | "\\=" | "==" | "\\==", [_, _]) => return Ok(()),
            ("\\+" | "not", &[negated]) => {
                way.items.push((0, Item::Negation(negated)));
                return Ok(());
            }
            ("$choice", &[clause, position, heads, variables]) => {
                let parts = [clause, position, heads, variables].map(|part| heap.thaw(part));
                let found = groundings.find(heap, parts, false, true)?;
                way.fact = found.and_then(|found| self.chosen.get(&found.choice.id)).copied();
                return Ok(());
            }
            ("call", &[closure, ref extra @ ..]) => {
                let arguments = [heap.pool.arguments(closure), extra].concat();
                let name = heap.pool.functor(closure).map(|functor| functor.name);
                name.map_or(goal, |name| heap.pool.compound(name, &arguments))
            }
            _ => goal,
        };
        let may_be_uncertain =
            analysis.is_some_and(|it| it.may_be_uncertain(definitions, &heap.pool, goal));
        let assumed = self.machine.log.assumed_by(note);
        if self.has_ways(inner) {
            way.items.push((0, Item::Goal(inner)));
        } else if assumed.is_empty() && !may_be_uncertain {
            way.items.push((0, Item::Certain(goal)));
        } else {
            way.items.push((0, Item::Opaque(goal)));
            self.add_grounds(assumed, 1, way)?;
            // A fact that was asserted has neither a row nor a noted clause.
            if let [.., (0, Item::Opaque(_)), (1, fact @ Item::Fact(term, _))] = way.items[..]
                && term == goal
            {
                way.items.splice(way.items.len() - 2.., [(0, fact)]);
            }
        }
        Ok(())
    }

    /// Adds the facts and the goals that make some literals hold.
    fn add_grounds(
        &mut self,
        mut pending: Vec<Literal>,
        depth: usize,
        way: &mut Way,
    ) -> Outcome<()> {
        pending.reverse();
        let mut seen = FxHashSet::default();
        while let Some(literal) = pending.pop() {
            if !seen.insert(literal) {
                continue;
            }
            let item = match self.origin(literal)? {
                Some((goal, _)) if literal.is_negated() => Some(Item::Negation(goal)),
                Some((fact, Some(choice))) if self.row(fact).is_none() => {
                    self.chosen.get(&choice).map(|&position| Item::Fact(fact, position))
                }
                Some((goal, _)) if self.has_ways(goal) => Some(Item::Goal(goal)),
                _ => None,
            };
            match (item, self.machine.ground()) {
                (Some(item), _) => way.items.push((depth, item)),
                (None, Some(ground)) => {
                    pending.extend(self.valuation.grounds(&ground.program, literal).iter().rev());
                }
                (None, None) => {}
            }
        }
        Ok(())
    }

    /// The user's goal that a literal is about, and its choice if it is a fact.
    fn origin(&mut self, literal: Literal) -> Outcome<Option<(Cell, Option<ChoiceId>)>> {
        let machine = &mut *self.machine;
        match machine.ground().and_then(|ground| ground.origin(literal.atom())) {
            None => Ok(None),
            Some(Origin::Choice(choice)) => Ok(Some((machine.choice_fact(choice)?, Some(choice)))),
            Some(Origin::Answer { table, bindings }) => {
                let goal = machine.thaw_answer(table, bindings)?;
                let goal = machine.context.heap.freeze(goal)?;
                Ok(self.predicate(goal).map(|_| (goal, None)))
            }
        }
    }

    /// A goal as the user would write it. A negative head hides its predicate behind two others.
    pub(super) fn readable(&mut self, goal: Cell, is_negated: bool) -> Cell {
        let pool = &mut self.machine.context.heap.pool;
        let (name, arguments) = (pool.name(goal).to_owned(), pool.arguments(goal).to_vec());
        let mut goal = goal;
        if let Some((role @ ("$holds" | "$inhibited"), name)) = name.split_once(' ') {
            let [name, inhibited] = [name, "inhibited"].map(|name| pool.atom(name));
            goal = pool.compound(name, &arguments);
            goal = if role == "$holds" { goal } else { pool.compound(inhibited, &[goal]) };
        }
        if is_negated { pool.compound(names::NOT, &[goal]) } else { goal }
    }
}
