//! What the rewritten clauses report. Backtracking takes nothing back.

use std::iter::successors;

use problog_ground::Literal;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::exception::Outcome;
use crate::machine::Machine;
use crate::observer::{ChoiceId, Observer};
use crate::term::Cell;

pub(super) type NoteId = usize;

/// A list of literals, as its last link. Lists share their beginnings.
pub(super) type Condition = Option<usize>;

pub(super) struct Link {
    pub before: Condition,
    pub literal: Literal,
    length: usize,
}

/// That a goal of a body has succeeded.
#[derive(Clone, Copy)]
pub(super) struct Note {
    pub goal: Cell,
    /// `None` for the note that opens a body.
    pub before: Option<NoteId>,
    /// All that the ground rule under way has assumed so far.
    pub condition: Condition,
}

#[derive(Default)]
pub(in crate::machine) struct Log {
    pub(super) notes: Vec<Note>,
    pub(super) links: Vec<Link>,
    /// For each head, the site and the last note of each body that has derived it.
    pub(super) derived: FxHashMap<Cell, Vec<(u32, NoteId)>>,
    /// The codes and the links of the last condition.
    last_codes: Vec<u32>,
    last_links: Vec<usize>,
    allowed: Option<FxHashSet<ChoiceId>>,
}

impl Log {
    pub(super) fn allowing(choices: &[ChoiceId]) -> Self {
        Self { allowed: Some(choices.iter().copied().collect()), ..Self::default() }
    }

    pub(in crate::machine) fn forbids(&self, choice: ChoiceId) -> bool {
        self.allowed.as_ref().is_some_and(|allowed| !allowed.contains(&choice))
    }

    pub(super) fn last_note(&self) -> Option<NoteId> {
        self.notes.len().checked_sub(1)
    }

    fn condition(&mut self, codes: &[u32]) -> Condition {
        let shared = match codes.len().min(self.last_codes.len()) {
            all if codes[..all] == self.last_codes[..all] => all,
            _ => codes.iter().zip(&self.last_codes).take_while(|(new, old)| new == old).count(),
        };
        self.last_codes.truncate(shared);
        self.last_links.truncate(shared);
        for &code in &codes[shared..] {
            let (before, literal) = (self.last_links.last().copied(), Literal::from_code(code));
            self.last_codes.push(code);
            self.last_links.push(self.links.len());
            self.links.push(Link { before, literal, length: self.last_codes.len() });
        }
        self.last_links.last().copied()
    }

    /// The links of a condition, from the last.
    pub(super) fn chain(&self, condition: Condition) -> impl Iterator<Item = usize> {
        successors(condition, |&link| self.links[link].before)
    }

    /// The literals in the conditions of some notes.
    pub(super) fn literals(&self, notes: &[NoteId]) -> Vec<Literal> {
        let (mut seen, mut literals) = (FxHashSet::default(), Vec::new());
        for &note in notes {
            let new = self.chain(self.notes[note].condition).take_while(|&link| seen.insert(link));
            literals.extend(new.map(|link| self.links[link].literal));
        }
        literals
    }

    /// What the goal of a note has assumed, in order.
    pub(super) fn assumed_by(&self, note: Note) -> Vec<Literal> {
        let earlier = note.before.and_then(|before| self.notes[before].condition);
        let length = earlier.map_or(0, |link| self.links[link].length);
        let links = self.chain(note.condition).map(|link| &self.links[link]);
        let mut literals: Vec<_> =
            links.take_while(|link| link.length > length).map(|link| link.literal).collect();
        literals.reverse();
        literals
    }

    /// The notes of a body, in order.
    pub(super) fn body(&self, last: NoteId) -> Vec<Note> {
        let notes = successors(Some(self.notes[last]), |note| Some(self.notes[note.before?]));
        let mut notes: Vec<Note> = notes.collect();
        notes.reverse();
        notes
    }
}

impl<O: Observer> Machine<'_, O> {
    fn number_in(&self, register: u8) -> Option<usize> {
        usize::try_from(self.context.heap.deref(self.registers[register.into()]).as_small()?).ok()
    }

    /// `'$note'(Goal, Before, Note)`.
    #[inline(never)]
    pub(in crate::machine) fn note(&mut self) -> Outcome {
        let number = self.log.notes.len();
        let before = self.number_in(1).filter(|&before| before < number);
        let goal = self.context.heap.freeze(self.registers[0])?;
        let condition = self.log.condition(&self.proof.as_slice()[self.rule_start as usize..]);
        self.log.notes.push(Note { goal, before, condition });
        self.context.heap.unify(self.registers[2], Cell::count(number))
    }

    /// `'$derived'(Head, Site, Note)`.
    #[inline(never)]
    pub(in crate::machine) fn note_derived(&mut self) -> Outcome {
        let last = self.number_in(2).filter(|&last| last < self.log.notes.len());
        let (Some(site), Some(last)) = (self.number_in(1), last) else { return Ok(false) };
        let head = self.context.heap.freeze(self.registers[0])?;
        self.log.derived.entry(head).or_default().push((site as u32, last));
        Ok(true)
    }
}
