//! The lanes in which each atom holds. A choice is drawn when one of its outcomes is first read.

use problog_ground::{Atom, GroundProgram, Literal};

use super::lanes::{Lanes, WORDS};
use super::random::Stream;

/// Digits are compared this many at a time, since the test for the end is hard to predict.
const DIGITS_BETWEEN_TESTS: usize = 4;

/// The choices that likelihood weighting has made already.
pub(super) struct Settled {
    /// For each choice, the lanes in which it is made.
    pub choices: Vec<Lanes>,
    /// For each atom, those of them in which it is the outcome.
    pub outcomes: Vec<Lanes>,
}

/// For each outcome, the first 64 binary digits of its probability if no earlier sibling is chosen.
pub(super) fn shares(program: &GroundProgram) -> Vec<u64> {
    let mut shares = vec![0; program.atoms().len()];
    for choice in program.choices() {
        let probabilities = program.probabilities(choice);
        let mut remaining = program.rest(choice);
        let Some(first) = program.outcomes(choice).next() else { continue };
        for (position, probability) in probabilities.iter().enumerate().rev() {
            remaining += probability;
            shares[first.index() + position] = (probability / remaining * 2_f64.powi(64)) as u64;
        }
    }
    shares
}

/// Those of the `undecided` lanes whose random fraction is under the one with these digits. A
/// fraction is drawn digit by digit until it differs, which halves the undecided lanes each time.
#[inline(always)]
fn below(digits: u64, random: Stream, mut undecided: Lanes) -> Lanes {
    let mut below = Lanes::NONE;
    for group in 0..64 / DIGITS_BETWEEN_TESTS {
        if undecided.is_empty() {
            break;
        }
        for offset in 0..DIGITS_BETWEEN_TESTS {
            let place = group * DIGITS_BETWEEN_TESTS + offset;
            let differs = Lanes::from_words(
                #[inline(always)]
                |at| random.word((place * WORDS + at) as u64),
            );
            below |= undecided & differs & Lanes::all_if((digits << place) >> 63 == 1);
            undecided &= !differs;
        }
    }
    below
}

pub(super) struct Values<'a> {
    program: &'a GroundProgram,
    shares: &'a [u64],
    lanes: Vec<Lanes>,
    is_outcome: Vec<bool>,
    is_undrawn: Vec<bool>,
    random: Stream,
    pub settled: Option<Settled>,
}

impl<'a> Values<'a> {
    pub(super) fn new(program: &'a GroundProgram, shares: &'a [u64]) -> Self {
        let is_outcome: Vec<_> = program.atoms().map(|a| program.outcome(a).is_some()).collect();
        Self {
            program,
            shares,
            lanes: vec![Lanes::NONE; is_outcome.len()],
            is_undrawn: is_outcome.clone(),
            is_outcome,
            random: Stream::default(),
            settled: None,
        }
    }

    /// Forgets all draws. The next come from `random`.
    pub(super) fn start(&mut self, random: Stream) {
        self.is_undrawn.copy_from_slice(&self.is_outcome);
        self.random = random;
    }

    /// Takes the place of an outcome's draw. Its siblings have to be set too.
    pub(super) fn set(&mut self, atom: Atom, lanes: Lanes) {
        if std::mem::take(&mut self.is_undrawn[atom.index()]) {
            self.lanes[atom.index()] = lanes;
        }
    }

    /// The lanes of an atom that rules define.
    #[inline(always)]
    pub(super) fn derived(&mut self, atom: Atom) -> &mut Lanes {
        &mut self.lanes[atom.index()]
    }

    /// Those of `lanes` in which every literal holds.
    #[inline(always)]
    pub(super) fn all(&mut self, literals: &[Literal], mut lanes: Lanes) -> Lanes {
        for literal in literals {
            let atom = literal.atom();
            if self.is_undrawn[atom.index()] {
                if lanes.is_empty() {
                    break;
                }
                self.draw(atom);
            }
            lanes &= self.lanes[atom.index()].negated_if(literal.is_negated());
        }
        lanes
    }

    /// Draws every lane, wanted or not, so that a world does not depend on what is asked of it.
    #[inline(always)]
    fn draw(&mut self, outcome: Atom) {
        let Some(outcome) = self.program.outcome(outcome) else { return };
        let mut open = match &self.settled {
            Some(settled) => !settled.choices[outcome.choice.index()],
            None => Lanes::ALL,
        };
        for atom in self.program.outcomes(outcome.choice).map(Atom::index) {
            let mut chosen = below(self.shares[atom], self.random.branch(atom as u64), open);
            open &= !chosen;
            if let Some(settled) = &self.settled {
                chosen |= settled.outcomes[atom];
            }
            self.lanes[atom] = chosen;
            self.is_undrawn[atom] = false;
        }
    }
}
