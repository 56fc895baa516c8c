//! Naming the cycle when a goal meets an unfinished table that it cannot wait for.
//!
//! Each call between two unfinished tables is either still running, under the choice point that will
//! complete its table, or waiting as a consumer. So the cycle can be read off, and costs nothing before.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Machine;
use super::tabled::TABLE;
use crate::compile::{Scope, stubs};
use crate::error::{Error, ErrorKind};
use crate::location::Location;
use crate::observer::Observer;
use crate::program::Part;
use crate::tables::TableId;
use crate::term::{Cell, names};

/// Of a longer cycle than both together, so many goals are shown at its start and at its end.
const SHOWN_FIRST: usize = 80;
const SHOWN_LAST: usize = 20;

/// Where the derivation that made a call is kept.
#[derive(Clone, Copy)]
enum Derivation {
    Consumer(usize),
    OnStack { frame: usize, continuation: u32 },
}

#[derive(Clone, Copy)]
struct Call {
    caller: TableId,
    callee: TableId,
    is_negated: bool,
    derivation: Derivation,
}

/// From a goal of the user's to the next, through any hidden ones.
type Step = [Call];

fn is_negated(step: &Step) -> bool {
    step.iter().any(|call| call.is_negated)
}

impl<O: Observer> Machine<'_, O> {
    /// The error for calling the unfinished table `id` in the current scope.
    #[cold]
    pub(super) fn cycle_error(&mut self, id: TableId) -> Error {
        let mut cycle = self.calls_from(id);
        let first = cycle.iter().position(|call| !self.is_hidden(call.caller));
        cycle.rotate_left(first.unwrap_or(0));
        let mut steps: Vec<&Step> = cycle.chunk_by(|_, next| self.is_hidden(next.caller)).collect();
        let (kind, fault) = match self.scope {
            Scope::Negated => (ErrorKind::NegativeCycle, "its own negation"),
            Scope::Collected => (ErrorKind::IndirectCallCycle, "itself through findall/3"),
            _ => (ErrorKind::IndirectCallCycle, "itself through a cut, a condition or catch/3"),
        };
        // It starts at the negation that was met first, or else at the call that cannot wait.
        let negations = (0..steps.len()).filter(|&at| is_negated(steps[at]));
        let start = match kind {
            ErrorKind::NegativeCycle => negations.min_by_key(|&at| steps[at][0].caller),
            _ => steps.len().checked_sub(1),
        };
        steps.rotate_left(start.unwrap_or(0));
        self.describe(kind, fault, &steps)
    }

    fn describe(&mut self, kind: ErrorKind, fault: &str, steps: &[&Step]) -> Error {
        let count = steps.len();
        let left_out = match count.saturating_sub(SHOWN_FIRST + SHOWN_LAST) {
            0 | 1 => 0..0,
            more => SHOWN_FIRST..SHOWN_FIRST + more,
        };
        let first = self.goal_text(steps[0]);
        let (mut chain, mut places) = (first.clone(), Vec::new());
        for (at, step) in steps.iter().enumerate().filter(|(at, _)| !left_out.contains(&(at + 1))) {
            if left_out.contains(&at) {
                chain += &format!(" -> ({} more)", left_out.len());
            }
            let sign = if is_negated(step) { "\\+ " } else { "" };
            let arrow = format!(" -> {sign}{}", self.goal_text(steps[(at + 1) % count]));
            chain += &arrow;
            let place = step.iter().rev().find_map(|&call| self.place_of_call(call));
            places.extend(place.map(|place| (self.goal_text(step) + &arrow, place)));
        }
        let error = Error::new(kind, format!("{first} depends on {fault}: {chain}"));
        let error = error.at(places.first().map(|(_, place)| place));
        places.into_iter().fold(error, |error, (label, place)| error.with_related(label, &place))
    }

    /// The fewest calls that lead from a table to the current one, and then the call of that table.
    fn calls_from(&self, id: TableId) -> Vec<Call> {
        let mut calls: FxHashMap<TableId, Vec<Call>> = FxHashMap::default();
        self.open_calls().for_each(|call| calls.entry(call.caller).or_default().push(call));
        let (mut reached_by, mut pending) = (FxHashMap::default(), VecDeque::from([id]));
        while let Some(table) = pending.pop_front() {
            for call in calls.remove(&table).into_iter().flatten() {
                if call.callee != id && !reached_by.contains_key(&call.callee) {
                    reached_by.insert(call.callee, call);
                    pending.push_back(call.callee);
                }
            }
        }
        let last = Call {
            caller: self.table,
            callee: id,
            is_negated: self.scope == Scope::Negated,
            derivation: Derivation::OnStack { frame: self.frame, continuation: self.continuation },
        };
        let back = std::iter::successors(Some(last), |call| reached_by.get(&call.caller).copied());
        let mut cycle: Vec<Call> = back.collect();
        cycle.reverse();
        cycle
    }

    fn open_calls(&self) -> impl Iterator<Item = Call> {
        let completing = self.choice_points.iter().filter(|it| it.alternative == stubs::COMPLETE);
        let running = completing.filter_map(|point| {
            let table = self.saved_registers[point.saved_from as usize + usize::from(TABLE)];
            let (frame, continuation) = (point.frame as usize, point.continuation);
            Some(Call {
                caller: point.table,
                callee: table.as_small()? as TableId,
                is_negated: point.scope == Scope::Negated,
                derivation: Derivation::OnStack { frame, continuation },
            })
        });
        let waiting = self.tables.consumers.iter().enumerate().map(|(number, consumer)| Call {
            caller: consumer.owner,
            callee: consumer.source,
            is_negated: false,
            derivation: Derivation::Consumer(number),
        });
        running.chain(waiting)
    }

    /// Negative heads and the library call through predicates that the user has never seen.
    fn is_hidden(&self, id: TableId) -> bool {
        let predicate = &self.definitions.predicates[self.tables.get(id).predicate as usize];
        self.context.heap.text(predicate.functor.name).starts_with('$')
    }

    /// The return addresses of a derivation, innermost first, and what its table's variables then were.
    fn unfold(&mut self, derivation: Derivation) -> (Vec<u32>, Option<Cell>) {
        match derivation {
            Derivation::Consumer(number) => {
                let (consumer, heap) = (&self.tables.consumers[number], &mut self.context.heap);
                let values = heap.thaw(consumer.values);
                (consumer.returns.to_vec(), heap.arguments(values).last().copied())
            }
            Derivation::OnStack { mut frame, mut continuation } => {
                let mut returns = Vec::new();
                while continuation != stubs::NEW_ANSWER && frame > 0 {
                    returns.push(continuation);
                    (frame, continuation) = self.way_back(frame);
                }
                (returns, frame.checked_sub(2).map(|first_slot| self.frames[first_slot]))
            }
        }
    }

    /// The caller's goal, as far as it was bound when it made the call. It is frozen.
    fn instance(&mut self, call: Call) -> Cell {
        let (general, mut variables) = (self.tables.get(call.caller).call, Vec::new());
        let goal = self.context.heap.thaw_with(general, &mut variables);
        let (variables, bindings) = (self.tuple(&variables), self.unfold(call.derivation).1);
        let heap = &mut self.context.heap;
        let is_bound = bindings.is_some_and(|bindings| heap.unify(variables, bindings).is_ok());
        is_bound.then(|| heap.freeze(goal).ok()).flatten().unwrap_or(general)
    }

    fn goal_text(&mut self, step: &Step) -> String {
        let instance = self.instance(step[0]);
        let goal = self.context.heap.thaw(instance);
        self.context.heap.quote(goal)
    }

    fn place_of_call(&mut self, call: Call) -> Option<Location> {
        let code = &self.definitions.code;
        let site = |&address: &u32| code.instruction_sites.get((address as usize).checked_sub(1)?);
        let returns = self.unfold(call.derivation).0;
        let known = returns.iter().filter_map(site).find_map(|&site| code.sites.get(site as usize));
        known.cloned().or_else(|| self.place_in_text(call))
    }

    /// A clause's last call leaves no return address, so this looks for a clause that could make it.
    fn place_in_text(&mut self, call: Call) -> Option<Location> {
        let (definitions, instance) = (self.definitions, self.instance(call));
        let [caller, callee] = [call.caller, call.callee].map(|id| self.tables.get(id));
        let (parts, heap) =
            (&definitions.predicates[caller.predicate as usize].parts, &mut self.context.heap);
        let functor = heap.functor(callee.call);
        for clause in parts.iter().filter_map(Part::as_rule) {
            let mut goals = Vec::new();
            heap.pool.visit(clause.body, |goal| {
                goals.extend((heap.functor(goal) == functor).then_some(goal));
                true
            });
            for &goal in goals.iter().rev() {
                let written = [&clause.arguments[..], &[goal]].concat();
                let written = heap.pool.compound(names::VARIABLES, &written);
                let [written, head, called] =
                    [written, instance, callee.call].map(|it| heap.thaw(it));
                let made = [heap.arguments(head), &[called]].concat();
                let made = heap.compound(names::VARIABLES, &made);
                if heap.unify(written, made).is_ok_and(|is_unified| is_unified) {
                    let whole = definitions.code.sites.get(clause.site as usize)?;
                    let span = clause.spans.iter().find(|(term, _)| *term == goal);
                    return Some(span.map_or(whole.clone(), |&(_, span)| whole.narrow(span)));
                }
            }
        }
        None
    }
}
