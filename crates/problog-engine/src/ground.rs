//! The ground program that a machine builds on the tabled route.

use std::ops::Range;

use problog_ground::{Atom, GroundProgram, Literal};
use rustc_hash::FxHashMap;

use crate::observer::ChoiceId;
use crate::tables::TableId;
use crate::term::Cell;

/// What an atom stands for. The rest are conjunctions and disjunctions made on the way.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    Choice(ChoiceId),
    Answer { table: TableId, bindings: Cell },
}

#[derive(Default)]
pub(crate) struct GroundBuilder {
    pub program: GroundProgram,
    origins: Vec<Option<Origin>>,
    outcomes: FxHashMap<ChoiceId, Atom>,
    /// Where each tunable instance makes its choice, by the number of its first head.
    bodies: FxHashMap<ChoiceId, Literal>,
    conjunctions: FxHashMap<Box<[Literal]>, Atom>,
    body: Vec<Literal>,
    /// The length of all bodies together.
    literals: usize,
}

impl GroundBuilder {
    fn name(&mut self, atom: Atom, origin: Origin) {
        self.origins.resize(self.origins.len().max(atom.index() + 1), None);
        self.origins[atom.index()] = Some(origin);
    }

    pub(crate) fn name_answer(&mut self, literal: Literal, table: TableId, bindings: Cell) {
        if literal != Literal::TRUE {
            self.name(literal.atom(), Origin::Answer { table, bindings });
        }
    }

    pub(crate) fn origin(&self, atom: Atom) -> Option<Origin> {
        self.origins.get(atom.index()).copied().flatten()
    }

    /// The origin of the atom, or of the first one that it is made of.
    pub(crate) fn first_origin(&self, atom: Atom) -> Option<Origin> {
        let first_part = |atom: &Atom| Some(self.program.rules(*atom).next()?.first()?.atom());
        std::iter::successors(Some(atom), first_part).find_map(|atom| self.origin(atom))
    }

    pub(crate) fn outcome(&self, id: ChoiceId) -> Option<Literal> {
        self.outcomes.get(&id).map(|&atom| atom.into())
    }

    pub(crate) fn add_body(&mut self, first: ChoiceId, body: &[u32]) {
        let either = self.derive(self.body_of(first).unwrap_or(Literal::FALSE), body);
        self.bodies.insert(first, either);
    }

    pub(crate) fn body_of(&self, first: ChoiceId) -> Option<Literal> {
        self.bodies.get(&first).copied()
    }

    /// That of the first outcome of each choice.
    pub(crate) fn choice_ids(&self) -> Vec<ChoiceId> {
        let id = |choice| match self.origin(self.program.outcomes(choice).next()?)? {
            Origin::Choice(id) => Some(id),
            Origin::Answer { .. } => None,
        };
        self.program.choices().filter_map(id).collect()
    }

    /// Adds one choice with an outcome for each of `ids`, and gives that for `wanted`.
    pub(crate) fn add_choice(
        &mut self,
        ids: Range<ChoiceId>,
        probability: impl Fn(ChoiceId) -> f64,
        wanted: ChoiceId,
    ) -> Literal {
        let choice = self.program.add_choice(&ids.clone().map(probability).collect::<Vec<_>>());
        for (id, atom) in ids.zip(self.program.outcomes(choice)) {
            self.outcomes.insert(id, atom);
            self.name(atom, Origin::Choice(id));
        }
        self.outcome(wanted).unwrap_or(Literal::FALSE)
    }

    /// Adds a rule to the atom of an answer, which is `FALSE` while it has none, and gives the
    /// literal that stands for the answer from now on.
    pub(crate) fn derive(&mut self, head: Literal, body: &[u32]) -> Literal {
        if head == Literal::TRUE || (head == Literal::FALSE && body.is_empty()) {
            return Literal::TRUE;
        }
        let atom = if head == Literal::FALSE { self.program.add_atom() } else { head.atom() };
        self.body.clear();
        self.body.extend(body.iter().copied().map(Literal::from_code));
        self.program.add_rule(atom, &self.body);
        self.literals += body.len();
        if body.is_empty() { Literal::TRUE } else { atom.into() }
    }

    /// One literal for all of these. Equal lists get the same one.
    pub(crate) fn conjunction(&mut self, codes: &[u32]) -> Literal {
        self.body.clear();
        self.body
            .extend(codes.iter().copied().map(Literal::from_code).filter(|&l| l != Literal::TRUE));
        match self.body[..] {
            [] => Literal::TRUE,
            [only] => only,
            _ if self.body.contains(&Literal::FALSE) => Literal::FALSE,
            _ => {
                Literal::from(*self.conjunctions.entry(self.body[..].into()).or_insert_with(|| {
                    let atom = self.program.add_atom();
                    self.program.add_rule(atom, &self.body);
                    self.literals += self.body.len();
                    atom
                }))
            }
        }
    }

    /// As [`Self::conjunction`], looking a little way through atoms that have one rule, so that
    /// conditions which are the same come out the same. The atoms must have all their rules.
    pub(crate) fn flat_conjunction(&mut self, codes: &[u32]) -> Literal {
        const MOST_UNFOLDED: usize = 16;
        let mut pending: Vec<Literal> = codes.iter().copied().map(Literal::from_code).collect();
        let (mut flat, mut unfolded) = (Vec::new(), 0);
        while let Some(literal) = pending.pop() {
            let mut rules = self.program.rules(literal.atom());
            match (rules.next(), rules.next()) {
                (Some(body), None)
                    if !literal.is_negated() && unfolded + body.len() < MOST_UNFOLDED =>
                {
                    unfolded += body.len();
                    pending.extend(body);
                }
                _ => flat.push(literal.code()),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        self.conjunction(&flat)
    }

    /// Roughly, with the spare room of the hash tables.
    pub(crate) fn bytes(&self) -> usize {
        16 * self.program.rule_count()
            + size_of::<Literal>() * self.literals
            + 40 * self.program.atoms().len()
            + 48 * self.outcomes.len()
            + 80 * self.conjunctions.len()
    }

    /// The literals that [`Self::conjunction`] made this one of, if it did.
    pub(crate) fn parts(&self, literal: Literal) -> &[Literal] {
        let body = self.program.rules(literal.atom()).next().unwrap_or_default();
        let is_conjunction =
            !literal.is_negated() && self.conjunctions.get(body) == Some(&literal.atom());
        if is_conjunction { body } else { &[] }
    }

    pub(crate) fn disjunction(&mut self, literals: &[Literal]) -> Literal {
        match literals {
            [only] => *only,
            _ if literals.contains(&Literal::TRUE) => Literal::TRUE,
            _ => literals
                .iter()
                .fold(Literal::FALSE, |head, literal| self.derive(head, &[literal.code()])),
        }
    }
}
