//! Meeting a probabilistic choice, and refusing what depends on one in a way that has no answer here.

use problog_ground::Literal;

use super::Machine;
use crate::compile::Scope;
use crate::error::{Error, ErrorKind};
use crate::exception::Outcome;
use crate::ground::Origin;
use crate::observer::{Choice, ChoiceId, Decision, Derivation, Observer};
use crate::tables::NO_TABLE;

impl<O: Observer> Machine<'_, O> {
    /// Gives `Holds`, or the way in which the choice was refused.
    #[inline(always)]
    pub(super) fn choose(&mut self, choice: Choice) -> Outcome<Decision> {
        if !O::ONE_WORLD {
            if self.context.ground.is_some() || self.table != NO_TABLE {
                return self.choose_for_table(choice);
            }
            if self.proof.contains(choice.id, 0) {
                return Ok(Decision::Holds);
            }
        }
        let may_prune = self.may_prune();
        match self.observer.decide(choice, Derivation { proof: self.proof.as_slice(), may_prune }) {
            Decision::Assume => self.proof.push(choice.id),
            Decision::Holds => {}
            refusal @ (Decision::Fails | Decision::TooUnlikely) => return Ok(refusal),
            Decision::Abandon => {
                self.discard_extensions();
                return Ok(Decision::Abandon);
            }
            Decision::Unexpected => return Err(self.unexpected(choice.id).into()),
        }
        Ok(Decision::Holds)
    }

    #[inline(always)]
    pub(super) fn may_prune(&self) -> bool {
        self.scope == Scope::Free && self.goal.may_prune
    }

    #[inline(never)]
    fn choose_for_table(&mut self, choice: Choice) -> Outcome<Decision> {
        let Some(ground) = &mut self.context.ground else {
            return Err(self.refusal("a tabled predicate", choice.id).into());
        };
        if self.log.forbids(choice.id) {
            return Ok(Decision::Fails);
        }
        let literal = ground.outcome(choice.id).unwrap_or_else(|| {
            let siblings =
                self.groundings.get(choice.id).map(|grounding| grounding.siblings.clone());
            let probability =
                |id| self.groundings.get(id).map_or(choice.probability, |g| g.choice.probability);
            ground.add_choice(siblings.unwrap_or(choice.id..choice.id + 1), probability, choice.id)
        });
        Ok(if self.assume(literal) { Decision::Holds } else { Decision::Fails })
    }

    /// Adds a literal to the body of the rule being derived. It fails if the body denies it.
    #[inline]
    pub(super) fn assume(&mut self, literal: Literal) -> bool {
        if literal == Literal::TRUE || self.proof.contains(literal.code(), self.rule_start) {
            return true;
        }
        if literal == Literal::FALSE || self.proof.contains((!literal).code(), self.rule_start) {
            return false;
        }
        self.guards.forget_from(self.proof.len());
        self.proof.push(literal.code());
        true
    }

    /// `'$choice'(Clause, Position, LabelledHeads, Variables)`.
    pub(super) fn choose_instance(&mut self) -> Outcome {
        let heap = &mut self.context.heap;
        let arguments = [0, 1, 2, 3].map(|register| heap.deref(self.registers[register]));
        let is_open = self.context.database.has_open_labels;
        let Some(grounding) = self.groundings.find(heap, arguments, O::ONE_WORLD, is_open)? else {
            return Ok(false);
        };
        let choice = grounding.choice;
        if let Some(ground) = self.context.ground.as_mut().filter(|_| grounding.tunable.is_some()) {
            let body = self.proof.as_slice().get(self.rule_start as usize..).unwrap_or_default();
            ground.add_body(grounding.siblings.start, body);
        }
        if grounding.siblings.len() > 1 && !O::ONE_WORLD && self.context.ground.is_none() {
            let message =
                format!("{} is a head of an annotated disjunction", self.quote_choice(choice.id));
            return Err(self.unsupported(message).into());
        }
        Ok(self.choose(choice)? == Decision::Holds)
    }

    fn quote_choice(&mut self, id: ChoiceId) -> String {
        self.choice_fact(id).map(|fact| self.context.heap.quote(fact)).unwrap_or_default()
    }

    #[cold]
    fn unexpected(&mut self, id: ChoiceId) -> Error {
        let message = format!("{} is probabilistic", self.quote_choice(id));
        self.unsupported(message)
    }

    fn unsupported(&self, cause: String) -> Error {
        let (consequence, help) = if !O::EXPECTS_CHOICES {
            ("so it cannot be run here", "ask for it in a query, or through subquery/2")
        } else if self.context.ground.is_some() {
            (
                "so grounding cannot give its meaning",
                "Monte Carlo can run any program: use --method montecarlo",
            )
        } else {
            ("so proofs cannot give its meaning", "use --strategy tabled, or --method montecarlo")
        };
        Error::new(ErrorKind::Unsupported, format!("{cause}, {consequence}")).with_help(help)
    }

    /// Refuses `construct` unless it happens in all the worlds of the first `length` assumptions.
    #[inline(always)]
    pub(super) fn require_proof_length(&mut self, length: usize, construct: &str) -> Outcome<()> {
        match self.proof.as_slice().get(length) {
            None => Ok(()),
            Some(&entry) => Err(self.refusal(construct, entry).into()),
        }
    }

    /// `entry` is the part of the proof that `construct` depends on.
    #[cold]
    pub(super) fn refusal(&mut self, construct: &str, entry: u32) -> Error {
        let origin = match &self.context.ground {
            Some(ground) => ground.first_origin(Literal::from_code(entry).atom()),
            None => Some(Origin::Choice(entry)),
        };
        let cause = match origin {
            Some(Origin::Choice(id)) => format!("the probabilistic fact {}", self.quote_choice(id)),
            Some(Origin::Answer { table, .. }) => {
                format!(
                    "the probabilistic goal {}",
                    self.context.heap.quote(self.tables.get(table).call)
                )
            }
            None => "a probabilistic goal".to_owned(),
        };
        self.unsupported(format!("{construct} depends on {cause}"))
    }

    /// A side effect must happen in every world, and makes the tables out of date.
    #[inline]
    pub(super) fn before_side_effect(&mut self) -> Outcome<()> {
        self.require_proof_length(0, "a side effect")?;
        if !self.tables.is_evaluating() {
            self.tables.forget_calls();
            return Ok(());
        }
        let table = self.tables.get(self.table);
        if self.traits[table.predicate as usize].is_declared {
            return Ok(());
        }
        let message = format!(
            "a side effect happens while {} is tabled",
            self.context.heap.quote(table.call)
        );
        Err(Error::new(ErrorKind::Unsupported, message)
            .with_help("call the goal with the side effect directly, or use --strategy sld")
            .into())
    }
}
