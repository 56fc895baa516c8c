//! Calling a tabled predicate.
//!
//! While a table is the subject, register 0 holds the goal, 1 its variables, and 2 the table.

use problog_ground::Literal;

use super::Machine;
use crate::compile::{Register, Scope, stubs};
use crate::error::{Error, ErrorKind};
use crate::exception::Outcome;
use crate::location::Location;
use crate::observer::Observer;
use crate::tables::{NO_TABLE, TableId};
use crate::term::{Cell, names};

const GOAL: Register = 0;
const VARIABLES: Register = 1;
pub(super) const TABLE: Register = 2;
const NEXT_ANSWER: Register = 3;

impl<O: Observer> Machine<'_, O> {
    /// One term for the variables of a call.
    pub(super) fn tuple(&mut self, variables: &[Cell]) -> Cell {
        match variables {
            [only] => *only,
            _ => self.context.heap.compound(names::VARIABLES, variables),
        }
    }

    fn subject(&self) -> TableId {
        self.registers[TABLE].as_small().map_or(NO_TABLE, |id| id as TableId)
    }

    /// What the caller can tell from the order and number of a predicate's answers.
    fn scope_for(&self, predicate: u32) -> Scope {
        let traits = self.traits[predicate as usize];
        let counts_solutions = self.goal.sees_every_solution && self.table == NO_TABLE;
        match self.scope {
            _ if traits.is_declared => Scope::Negated,
            Scope::Free | Scope::Watched if counts_solutions && !traits.is_uncertain => {
                Scope::Collected
            }
            scope => scope,
        }
    }

    /// Whether a table would gain nothing for this call, which can be told without reading it.
    fn needs_no_table(&self, predicate: u32) -> bool {
        let traits = self.traits[predicate as usize];
        let caller = self
            .tables
            .tables
            .get(self.table as usize)
            .map(|table| self.traits[table.predicate as usize]);
        if traits.may_repeat {
            let arity = self.definitions.predicates[predicate as usize].functor.arity();
            let is_constant = |&argument: &Cell| self.context.heap.deref(argument).is_constant();
            let is_ground = self.registers.range(0, arity).iter().all(is_constant);
            return !(is_ground
                && self.scope == Scope::Free
                && caller.is_some_and(|caller| caller.is_uncertain));
        }
        // The library's one tabled predicate runs the user's goals, whatever their effects.
        let is_users = self.definitions.predicates[predicate as usize].is_defined;
        (!is_users && self.goal.may_change_state)
            || (traits.accumulates && caller.is_some_and(|caller| caller.group == traits.group))
    }

    #[inline(never)]
    pub(super) fn call_tabled(&mut self, predicate: u32) -> Outcome<u32> {
        let traits = self.traits[predicate as usize];
        let clauses = self.context.clause_entries[predicate as usize];
        if self.needs_no_table(predicate) {
            return Ok(clauses);
        }
        let functor = self.definitions.predicates[predicate as usize].functor;
        let heap = &mut self.context.heap;
        let goal = heap.compound(functor.name, self.registers.range(0, functor.arity()));
        let mut variables = Vec::new();
        let call = heap.freeze_listing(goal, &mut variables)?;
        self.count_call_parts()?;
        let scope = self.scope_for(predicate);
        // A cut may be all that ends a call, which tables would run to its last answer.
        let takes_first = scope == Scope::Committed && !variables.is_empty();
        let is_prolog = takes_first && !traits.is_uncertain && traits.builds_terms;
        let is_cheap_in_one_world = O::ONE_WORLD && (!traits.is_recursive || traits.accumulates);
        if is_prolog || (is_cheap_in_one_world && (takes_first || scope == Scope::Collected)) {
            return Ok(clauses);
        }

        let is_exhaustive = scope == Scope::Collected
            || self.tables.unfinished(self.table).is_some_and(|t| t.is_exhaustive);
        let known = self.tables.find(call).filter(|&id| {
            self.tables.unfinished(id).is_some()
                || !(is_exhaustive && self.tables.get(id).fidelity.is_partial)
        });
        let id = known.unwrap_or_else(|| self.tables.open(call, predicate, is_exhaustive));
        let tuple = self.tuple(&variables);
        self.registers.fill(GOAL, &[goal, tuple, Cell::count(id as usize)]);
        if known.is_some() {
            return self.consume(id);
        }

        // The clauses run on a copy of the call, whose ground parts are then already frozen.
        self.await_completion(id);
        variables.clear();
        let copy = self.context.heap.thaw_with(call, &mut variables);
        let tuple = self.tuple(&variables);
        self.enter_table(id, tuple);
        self.registers.fill(0, self.context.heap.arguments(copy));
        Ok(clauses)
    }

    fn await_completion(&mut self, id: TableId) {
        self.push_choice_point(stubs::COMPLETE, usize::from(TABLE) + 1);
        if let Some(unfinished) = self.tables.unfinished(id) {
            unfinished.level = Some(self.choice_points.len() as u32);
        }
    }

    /// Starts a derivation that ends in an answer of the table.
    pub(super) fn enter_table(&mut self, id: TableId, variables: Cell) {
        self.rule_start = self.proof.len() as u32;
        self.table = id;
        self.scope = Scope::Free;
        self.allocate(1);
        *self.slot(0) = variables;
        self.continuation = stubs::NEW_ANSWER;
    }

    pub(super) fn new_answer(&mut self) -> Outcome<u32> {
        let variables = *self.slot(0);
        let bindings = self.context.heap.freeze(variables)?;
        let id = self.table;
        let body = &self.proof.as_slice()[self.rule_start as usize..];
        let (answer, is_new) = self.tables.answer(id, bindings);
        match &mut self.context.ground {
            Some(ground) if answer.literal != Literal::TRUE => {
                answer.literal = ground.derive(answer.literal, body);
                if is_new {
                    ground.name_answer(answer.literal, id, bindings);
                }
            }
            _ => answer.literal = Literal::TRUE,
        }
        let is_certain = answer.literal == Literal::TRUE;
        if is_new {
            self.count_answer_parts(1)?;
        }
        if self.tables.get(id).call.is_constant() {
            self.skip_needless_derivations(id, is_certain);
        }
        Ok(stubs::FAIL)
    }

    /// A ground call has one answer, which derivations that assume as much or more cannot improve.
    fn skip_needless_derivations(&mut self, id: TableId, is_certain: bool) {
        let Some(unfinished) = self.tables.unfinished(id).filter(|table| !table.is_exhaustive)
        else {
            return;
        };
        let before = self.choice_points.len();
        match unfinished.level {
            Some(level) if is_certain => {
                self.discard(level as usize);
                self.tables.complete_early(id);
                self.tables.get_mut(id).fidelity.is_partial = true;
            }
            _ if self.proof.len() > self.rule_start as usize => self.discard_extensions(),
            _ => {}
        }
        self.tables.get_mut(id).fidelity.is_partial |= self.choice_points.len() < before;
    }

    /// Runs when a table's clauses, or a consumer that it resumed, have no derivation left.
    pub(super) fn complete(&mut self) -> Outcome<u32> {
        let id = self.subject();
        if self.tables.unfinished(id).is_some() && self.tables.is_leader(id) {
            if let Some((consumer, answer)) = self.tables.next_work(id) {
                self.await_completion(id);
                return self.resume_consumer(consumer, answer);
            }
            self.tables.complete(id);
        }
        if let Some(unfinished) = self.tables.unfinished(id) {
            unfinished.level = None;
        }
        self.consume(id)
    }

    fn consume(&mut self, id: TableId) -> Outcome<u32> {
        if self.tables.unfinished(id).is_some() {
            if self.scope != Scope::Free {
                return Err(self.cycle_error(id).at(self.call_site()).into());
            }
            self.suspend(id, self.registers[VARIABLES])?;
            return Ok(stubs::FAIL);
        }
        let table = self.tables.get(id);
        let (fidelity, predicate) = (table.fidelity, table.predicate);
        let scope = self.scope_for(predicate);
        let spans_worlds =
            self.context.ground.is_some() && self.traits[predicate as usize].is_uncertain;
        let sees_order = scope == Scope::Committed && table.answers.len() > 1 && spans_worlds;
        let sees_all = scope == Scope::Collected && !table.answers.is_empty();
        // The worlds without the cycle have Prolog's solutions, which the table cannot tell apart.
        if fidelity.is_cyclic && spans_worlds && (sees_order || sees_all) {
            return Err(self.order_error(id).at(self.call_site()).into());
        }
        if !fidelity.is_cyclic && fidelity.has_duplicates && (sees_order || sees_all) {
            let heap = &self.context.heap;
            self.registers.fill(0, heap.arguments(self.registers[GOAL]));
            return Ok(self.context.clause_entries[predicate as usize]);
        }
        if let (Scope::Free | Scope::Watched, Some(caller)) =
            (self.scope, self.tables.tables.get_mut(self.table as usize))
        {
            caller.fidelity.inherit(fidelity);
        }
        self.return_answer(id, 0)
    }

    pub(super) fn next_table_answer(&mut self) -> Outcome<u32> {
        self.tick()?;
        let number = self.registers[NEXT_ANSWER].as_small().unwrap_or(0);
        self.return_answer(self.subject(), number as usize)
    }

    fn return_answer(&mut self, id: TableId, number: usize) -> Outcome<u32> {
        let answers = &self.tables.get(id).answers;
        let Some(&answer) = answers.get(number) else { return Ok(stubs::FAIL) };
        if number + 1 < answers.len() {
            self.registers[NEXT_ANSWER] = Cell::count(number + 1);
            self.push_choice_point(stubs::NEXT_ANSWER, usize::from(NEXT_ANSWER) + 1);
        }
        let bindings = self.context.heap.thaw(answer.bindings);
        let holds = self.context.heap.unify(self.registers[VARIABLES], bindings)?
            && self.assume(answer.literal);
        Ok(if holds { self.continuation } else { stubs::FAIL })
    }

    /// The place of the call that is waiting for the current goal.
    fn call_site(&self) -> Option<&Location> {
        self.location_of(self.continuation - 1)
    }

    #[cold]
    fn order_error(&self, id: TableId) -> Error {
        let call = self.context.heap.quote(self.tables.get(id).call);
        let (construct, way_out) = match self.scope {
            Scope::Collected => (
                "findall/3 lists the solutions",
                "use all/3 or setof/3, declare the predicate with :- table",
            ),
            _ => ("a cut or a condition takes the first solution", "bind its variables first"),
        };
        let message =
            format!("{construct} of {call}, which has cycles and so no order of solutions");
        Error::new(ErrorKind::Unsupported, message)
            .with_help(format!("{way_out}, or use --method montecarlo"))
    }
}
