//! A program in which only some choices are made, and the others are unknown.
//!
//! Each literal becomes two: one that holds where it surely does, and one where it possibly does.

use problog_ground::{Atom, Choice, GroundProgram, Literal};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    Surely,
    Possibly,
}

pub(super) struct Cut<'a> {
    original: &'a GroundProgram,
    program: GroundProgram,
    outcomes: FxHashMap<Atom, Atom>,
    copies: FxHashMap<(Atom, Mode), Atom>,
    without_rules: Vec<(Atom, Mode, Atom)>,
}

impl<'a> Cut<'a> {
    pub(super) fn new(original: &'a GroundProgram, kept: &[Choice]) -> Self {
        let mut program = GroundProgram::new();
        let mut outcomes = FxHashMap::default();
        for &choice in kept {
            let copy = program.add_choice(original.probabilities(choice));
            outcomes.extend(original.outcomes(choice).zip(program.outcomes(copy)));
        }
        Self {
            original,
            program,
            outcomes,
            copies: FxHashMap::default(),
            without_rules: Vec::new(),
        }
    }

    /// The literal of the cut program for one of the original.
    pub(super) fn literal(&mut self, literal: Literal, mode: Mode) -> Literal {
        match (literal.is_negated(), mode) {
            (false, _) => self.atom(literal.atom(), mode),
            (true, Mode::Surely) => !self.atom(literal.atom(), Mode::Possibly),
            (true, Mode::Possibly) => !self.atom(literal.atom(), Mode::Surely),
        }
    }

    fn atom(&mut self, atom: Atom, mode: Mode) -> Literal {
        if let Some(&copy) = self.outcomes.get(&atom) {
            return copy.into();
        }
        if let Some(outcome) = self.original.outcome(atom) {
            let holds = mode == Mode::Possibly && outcome.probability > 0.0;
            return if holds { Literal::TRUE } else { Literal::FALSE };
        }
        let copy = self.copies.entry((atom, mode)).or_insert_with(|| {
            let copy = self.program.add_atom();
            self.without_rules.push((atom, mode, copy));
            copy
        });
        Literal::from(*copy)
    }

    /// The program that defines the literals asked for.
    pub(super) fn finish(mut self) -> GroundProgram {
        while let Some((atom, mode, copy)) = self.without_rules.pop() {
            for body in self.original.rules(atom) {
                let mut body: Vec<Literal> =
                    body.iter().map(|&literal| self.literal(literal, mode)).collect();
                body.retain(|&literal| literal != Literal::TRUE);
                if !body.contains(&Literal::FALSE) {
                    self.program.add_rule(copy, &body);
                }
            }
        }
        self.program
    }
}
