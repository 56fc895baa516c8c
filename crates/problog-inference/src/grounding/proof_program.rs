//! Sets of proofs as the rules of a ground program.

use problog_engine::{ChoiceId, Machine, Observer};
use problog_ground::{GroundProgram, Literal};
use problog_trie::{Gate, ProofTrie};
use rustc_hash::FxHashMap;

/// A ground program whose choices are facts that one machine has met.
#[derive(Default)]
pub(crate) struct ProofProgram {
    pub program: GroundProgram,
    /// The machine's number for each choice.
    pub ids: Vec<ChoiceId>,
    facts: FxHashMap<ChoiceId, Literal>,
}

impl ProofProgram {
    pub(crate) fn fact<O: Observer>(&mut self, id: ChoiceId, machine: &Machine<O>) -> Literal {
        *self.facts.entry(id).or_insert_with(|| {
            self.ids.push(id);
            let choice = self.program.add_choice(&[machine.choice_probability(id)]);
            self.program.outcomes(choice).next().map_or(Literal::FALSE, Literal::from)
        })
    }

    /// A literal that holds where one of the proofs does.
    pub(crate) fn any_of<O: Observer>(
        &mut self,
        proofs: &ProofTrie,
        machine: &Machine<O>,
    ) -> Literal {
        proofs.translate().fold(|gate| match gate {
            Gate::Fact(id) => self.fact(id, machine),
            Gate::And([]) => Literal::TRUE,
            Gate::Or([]) => Literal::FALSE,
            Gate::And(body) => self.define([body]),
            Gate::Or(alternatives) => self.define(alternatives.chunks(1)),
        })
    }

    /// A new atom with these rules.
    pub(crate) fn define<'b>(
        &mut self,
        bodies: impl IntoIterator<Item = &'b [Literal]>,
    ) -> Literal {
        let head = self.program.add_atom();
        bodies.into_iter().for_each(|body| self.program.add_rule(head, body));
        head.into()
    }
}
