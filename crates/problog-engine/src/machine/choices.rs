//! Probabilistic choices: numbering them, keeping the current proof, and refusing the constructs
//! whose meaning a set of proofs cannot give.
//!
//! The worlds in which an assumed fact is false are covered by backtracking over it. A cut that
//! removes a choice point older than that assumption would lose them, and so would collecting
//! solutions or changing the database under it.

use rustc_hash::FxHashMap;

use super::Machine;
use crate::compile::stubs;
use crate::error::{Error, ErrorKind};
use crate::exception::{Exception, Outcome};
use crate::observer::{Choice, ChoiceId, Decision, Derivation, Observer};
use crate::program::{Definitions, expand};
use crate::term::{Cell, Pool};

/// One ground instance of a fact that is not in a table.
struct Grounding {
    fact: Cell,
    choice: Choice,
}

pub(super) struct Choices {
    proof: Vec<ChoiceId>,
    /// Where each choice last stood in the proof. It is there now if the proof agrees, so
    /// backtracking has nothing to undo here.
    positions: Vec<u32>,
    first_grounding: ChoiceId,
    groundings: Vec<Grounding>,
    /// By the clause's number, the frozen fact and the bits of its probability.
    grounding_numbers: FxHashMap<(Cell, Cell, u64), usize>,
}

impl Choices {
    pub(super) fn new(definitions: &Definitions) -> Self {
        Self {
            proof: Vec::new(),
            positions: Vec::new(),
            first_grounding: definitions.first_choices.last().copied().unwrap_or(0),
            groundings: Vec::new(),
            grounding_numbers: FxHashMap::default(),
        }
    }

    #[inline(always)]
    pub(super) fn proof(&self) -> &[ChoiceId] {
        &self.proof
    }

    #[inline(always)]
    pub(super) fn truncate(&mut self, length: usize) {
        self.proof.truncate(length);
    }

    #[inline(always)]
    fn is_assumed(&self, id: ChoiceId) -> bool {
        let position = self.positions.get(id as usize);
        position.is_some_and(|&position| self.proof.get(position as usize) == Some(&id))
    }

    #[inline(always)]
    fn assume(&mut self, id: ChoiceId) {
        if id as usize >= self.positions.len() {
            self.make_room(id);
        }
        self.positions[id as usize] = self.proof.len() as u32;
        self.proof.push(id);
    }

    #[cold]
    fn make_room(&mut self, id: ChoiceId) {
        if self.positions.is_empty() {
            // Zeroed memory costs nothing until it is touched, and most facts never are.
            self.positions = vec![0; self.first_grounding as usize];
        }
        self.positions.resize(self.positions.len().max(id as usize + 1), 0);
    }

    fn grounding(&self, id: ChoiceId) -> Option<&Grounding> {
        self.groundings.get(id.checked_sub(self.first_grounding)? as usize)
    }

    pub(super) fn fact(
        &self,
        id: ChoiceId,
        definitions: &Definitions,
        pool: &mut Pool,
    ) -> Option<Cell> {
        if let Some(grounding) = self.grounding(id) {
            return Some(grounding.fact);
        }
        let (table, row) = definitions.row_of_choice(id)?;
        Some(pool.compound(table.functor.name, &table.row(row).collect::<Vec<_>>()))
    }

    pub(super) fn probability(&self, id: ChoiceId, definitions: &Definitions) -> Option<f64> {
        match self.grounding(id) {
            Some(grounding) => Some(grounding.choice.probability),
            None => definitions.row_of_choice(id).and_then(|(table, row)| table.probability(row)),
        }
    }
}

/// FNV-1a. Atoms are numbered differently from machine to machine, so a key comes from the text.
fn stable_hash(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3)
    })
}

impl<O: Observer> Machine<'_, O> {
    /// Gives `Holds`, `Fails` or `Abandon`.
    #[inline(always)]
    pub(super) fn choose(&mut self, choice: Choice) -> Outcome<Decision> {
        if self.choices.is_assumed(choice.id) {
            return Ok(Decision::Holds);
        }
        let derivation = Derivation { proof: &self.choices.proof, may_prune: self.guards == 0 };
        match self.observer.decide(choice, derivation) {
            Decision::Assume => self.choices.assume(choice.id),
            Decision::Holds => {}
            Decision::Fails => return Ok(Decision::Fails),
            Decision::Abandon => {
                self.discard_extensions();
                return Ok(Decision::Abandon);
            }
            Decision::Unexpected => return Err(self.unexpected(choice.id)),
        }
        Ok(Decision::Holds)
    }

    /// `'$choice'(Clause, Probability, Instance)`.
    pub(super) fn choose_instance(&mut self) -> Outcome {
        let heap = &mut self.context.heap;
        let [clause, label, instance] =
            [0, 1, 2].map(|register| heap.deref(self.registers[register]));
        let fact = heap.freeze(instance)?;
        if !fact.is_constant() || !heap.is_ground(label)? {
            let message = format!("{}::{} is not ground", heap.quote(label), heap.quote(fact));
            return Err(Error::new(ErrorKind::NonGroundProbabilisticClause, message)
                .with_help("bind the variables of a probabilistic fact before calling it")
                .into());
        }
        let probability = expand::probability(heap, label)?;
        let identity = (clause, fact, probability.to_bits());
        let choices = &mut self.choices;
        let number = match choices.grounding_numbers.get(&identity) {
            Some(&number) => number,
            None => {
                let number = choices.groundings.len();
                let text = format!("{} {probability} {}", heap.export(clause)?, heap.export(fact)?);
                let id = choices.first_grounding + number as ChoiceId;
                let choice = Choice { id, probability, key: stable_hash(&text) };
                choices.groundings.push(Grounding { fact, choice });
                choices.grounding_numbers.insert(identity, number);
                number
            }
        };
        Ok(self.choose(self.choices.groundings[number].choice)? == Decision::Holds)
    }

    fn quote_choice(&mut self, id: ChoiceId) -> String {
        self.choice_fact(id).map(|fact| self.context.heap.quote(fact)).unwrap_or_default()
    }

    #[cold]
    fn unexpected(&mut self, id: ChoiceId) -> Box<Exception> {
        let message =
            format!("{} is probabilistic, so it cannot be run here", self.quote_choice(id));
        Error::new(ErrorKind::Unsupported, message).with_help("ask for it in a query").into()
    }

    /// Refuses `construct` unless it happens in all the worlds of the first `length` assumptions.
    #[inline(always)]
    pub(super) fn require_proof_length(&mut self, length: usize, construct: &str) -> Outcome<()> {
        match self.choices.proof.get(length) {
            None => Ok(()),
            Some(&id) => Err(self.refusal(construct, id).into()),
        }
    }

    #[cold]
    pub(super) fn refusal(&mut self, construct: &str, id: ChoiceId) -> Error {
        let fact = self.quote_choice(id);
        let message = format!(
            "{construct} depends on the probabilistic fact {fact}, so proofs cannot give its meaning"
        );
        Error::new(ErrorKind::Unsupported, message)
            .with_help("Monte Carlo can run any program: use --method montecarlo")
    }

    fn require_same_worlds(&mut self, level: usize) -> Outcome<()> {
        match self.choice_points.get(level) {
            Some(oldest) => {
                let length = oldest.marks.proof as usize;
                self.require_proof_length(length, "a cut, a condition or a negation")
            }
            None => Ok(()),
        }
    }

    #[inline]
    pub(super) fn cut(&mut self, level: usize) -> Outcome<()> {
        self.require_same_worlds(level)?;
        self.discard(level);
        Ok(())
    }

    pub(super) fn soft_cut(&mut self, level: usize) -> Outcome<()> {
        let is_live = |alternative| alternative != stubs::FAIL;
        if self.choice_points.get(level).is_some_and(|point| is_live(point.alternative)) {
            self.require_same_worlds(level)?;
            self.choice_points[level].alternative = stubs::FAIL;
        }
        Ok(())
    }
}
