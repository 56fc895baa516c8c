//! Finding the predicate and the place that made a machine meet a limit.

use super::Machine;
use crate::compile::Instruction;
use crate::error::Error;
use crate::location::Location;
use crate::observer::Observer;
use crate::program::Part;

/// Fewer calls and answers than this are not what met a limit, unless it is that on their size.
const FEW: usize = 1000;
/// A recursion is looked for in this many of the newest frames, and at this many places.
const FRAMES_SEARCHED: usize = 1 << 16;
const PLACES_SEARCHED: usize = 16;

impl<O: Observer> Machine<'_, O> {
    /// Names and locates what has grown the most, or else the recursion around `address`.
    pub(super) fn blame(&self, mut error: Error, address: u32) -> Error {
        let is_recursive = |id: u32| self.traits.get(id as usize).is_some_and(|t| t.is_recursive);
        let few = if self.check_parts().is_ok() { FEW } else { 1 };
        let (text, location) = match self.tables.largest(is_recursive) {
            Some((id, calls, answers)) if calls + answers > few.max(self.ledger.answers / 16) => {
                let name = self.indicator(id);
                let text = format!(": {name} has grown (calls: {calls}, answers: {answers})");
                (text, self.rule_of(id))
            }
            _ if self.ledger.answers > few => {
                let functor = self.context.heap.pool.functor(self.goal.frozen);
                let id = functor.and_then(|functor| self.definitions.find_user(functor));
                let name = id.map_or_else(|| "the goal".to_owned(), |id| self.indicator(id));
                let text = format!(": {name} has grown to {} answers", self.ledger.answers);
                (text, id.and_then(|id| self.rule_of(id)))
            }
            _ => match (self.recursion_around(address), self.callee(address)) {
                (Some((id, place)), _) => {
                    (format!(" in the recursion of {}", self.indicator(id)), Some(place))
                }
                (None, Some(id)) if !self.definitions.predicates[id as usize].in_library => {
                    (format!(" in a call of {}", self.indicator(id)), None)
                }
                _ => return error,
            },
        };
        error.message_mut().push_str(&text);
        error.at(location)
    }

    /// The recursive predicate with the most frames, and the place in it that they wait at. Without
    /// many of any, the innermost one.
    fn recursion_around(&self, address: u32) -> Option<(u32, &Location)> {
        let calls = self.return_addresses(self.frame).take(FRAMES_SEARCHED).map(|next| next - 1);
        let mut places: Vec<(u32, usize)> = Vec::new();
        for call in [address, self.continuation - 1].into_iter().chain(calls) {
            match places.iter().position(|&(known, _)| known == call) {
                Some(position) => places[position].1 += 1,
                None if places.len() < PLACES_SEARCHED => places.push((call, 1)),
                None => {}
            }
        }
        places.sort_by_key(|&(_, frames)| std::cmp::Reverse(frames / FEW));
        let locations = places.iter().filter_map(|&(call, _)| self.location_of(call));
        // A last call of the library leaves no frame, and a generator only a choice point.
        locations.chain(self.context.location()).chain(self.pending_clause()).find_map(|location| {
            let is_here = |own: &Location| own.is_in_clause_of(location);
            let mut recursive = (0..).zip(self.traits).filter(|(_, traits)| traits.is_recursive);
            recursive.find(|&(id, _)| self.rules_of(id).any(is_here)).map(|(id, _)| (id, location))
        })
    }

    /// The first goal of the clause that backtracking would try next.
    fn pending_clause(&self) -> Option<&Location> {
        let instructions = &self.definitions.code.instructions;
        let alternative = self.choice_points.last()?.alternative;
        let start = match instructions[alternative as usize] {
            Instruction::Try { clause }
            | Instruction::TryUnlessApart { clause, .. }
            | Instruction::TryAtOnce { body: clause, .. }
            | Instruction::Jump { to: clause } => clause,
            _ => alternative,
        };
        (start..instructions.len() as u32)
            .take_while(|&address| !matches!(instructions[address as usize], Instruction::Proceed))
            .find_map(|address| self.location_of(address))
    }

    fn rules_of(&self, predicate: u32) -> impl Iterator<Item = &Location> {
        let rules = self.definitions.predicates[predicate as usize].parts.iter();
        let sites = &self.definitions.code.sites;
        rules.filter_map(Part::as_rule).filter_map(|rule| sites.get(rule.site as usize))
    }

    /// The predicate's first recursive rule, or else its first rule.
    fn rule_of(&self, predicate: u32) -> Option<&Location> {
        let group = |id: u32| self.traits.get(id as usize).map(|traits| traits.group);
        let addresses = 0..self.definitions.code.instructions.len() as u32;
        let recursive_calls = addresses
            .filter(|&call| self.callee(call).is_some_and(|id| group(id) == group(predicate)));
        let is_own =
            |call: &&Location| self.rules_of(predicate).any(|rule| rule.is_in_clause_of(call));
        let mut places = recursive_calls.filter_map(|call| self.location_of(call)).take(FEW);
        places.find(is_own).or_else(|| self.rules_of(predicate).next())
    }

    /// The predicate that the instruction at `address` calls.
    pub(super) fn callee(&self, address: u32) -> Option<u32> {
        match self.definitions.code.instructions[address as usize] {
            Instruction::Call { predicate, .. }
            | Instruction::Execute { predicate }
            | Instruction::DeallocateAndExecute { predicate } => Some(predicate),
            _ => None,
        }
    }

    pub(super) fn location_of(&self, address: u32) -> Option<&Location> {
        let code = &self.definitions.code;
        code.sites.get(code.instruction_sites[address as usize] as usize)
    }

    pub(super) fn indicator(&self, predicate: u32) -> String {
        let functor = self.definitions.predicates[predicate as usize].functor;
        format!("{}/{}", self.context.heap.quote(functor.name.cell()), functor.arity)
    }
}
