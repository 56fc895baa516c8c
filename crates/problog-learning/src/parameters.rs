//! The numbers that are being learned.

use std::ops::Range;
use std::sync::Arc;

use problog_engine::internal::{self, Instance};
use problog_engine::{Error, ErrorKind, Program};
use problog_inference::internal::without_nested_inference;
use problog_syntax::{Term, TermRef};
use rustc_hash::FxHashMap;

use crate::clause::Clause;
use crate::start::{Start, learnable_part};

/// The instances of a clause that have the same labels, and so the same probabilities.
#[derive(Clone, Debug)]
pub(crate) struct Distribution {
    /// The position of its clause.
    pub clause: usize,
    pub labels: Vec<Term>,
    /// The positions of the heads to learn.
    pub heads: Vec<usize>,
    /// Where their probabilities are, followed by that of having no head if that is learned too.
    pub slots: Range<usize>,
    /// What the slots sum to.
    pub mass: f64,
    /// Whether the examples have had a say in it.
    pub is_reached: bool,
}

impl Distribution {
    pub(crate) fn rest(&self) -> Option<usize> {
        self.slots.clone().nth(self.heads.len())
    }
}

/// A clause's number, and the labels of an instance.
type Key = (usize, Vec<Term>);

fn key<'a>(clause: usize, labels: impl Iterator<Item = TermRef<'a>>) -> Key {
    (clause, labels.map(TermRef::to_term).collect())
}

#[derive(Clone, Debug)]
pub(crate) struct Parameters {
    pub clauses: Vec<Clause>,
    pub distributions: Vec<Distribution>,
    /// One for each slot.
    pub values: Vec<f64>,
    pub starts: Vec<f64>,
    start: Start,
    positions: Arc<FxHashMap<Key, usize>>,
}

impl Parameters {
    pub(crate) fn new(program: &Program, start: Start) -> Result<Self, Error> {
        let (distributions, values, starts, positions) = Default::default();
        let clauses = Clause::all_of(program)?;
        Ok(Self { clauses, distributions, values, starts, start, positions })
    }

    /// The program with the present values, and with start values for instances that are new.
    pub(crate) fn apply_to(&self, program: &Program) -> Result<Program, Error> {
        let (start, positions) = (self.start, Arc::clone(&self.positions));
        let values = self.values.clone();
        let slots: Vec<_> = self.distributions.iter().map(|known| known.slots.start).collect();
        internal::tuned(&without_nested_inference(program), move |clause, labels, written| {
            let mut all = start.of(clause, labels, written);
            if let Some(&known) = positions.get(&key(clause, labels.iter().map(Term::root))) {
                let heads = learnable_part(labels, &all).0.into_iter();
                heads.zip(&values[slots[known]..]).for_each(|(head, &value)| all[head] = value);
            }
            all
        })
    }

    /// The distribution of an instance that has these probabilities in such a program, unless it has
    /// nothing to learn.
    pub(crate) fn find(
        &mut self,
        instance: &Instance,
        probabilities: &[f64],
    ) -> Result<Option<usize>, Error> {
        let Some(number) = instance.tunable else { return Ok(None) };
        let clause = self.clauses.binary_search_by_key(&number, |clause| clause.number);
        let clause = clause.map_err(|_| {
            Error::new(
                ErrorKind::Unsupported,
                "a running goal asserts a clause that is to be learned",
            )
            .with_help("write the clause in the program, or assert it in a directive")
        })?;
        let key = key(number, instance.labels.iter().map(Term::root));
        let known = self.positions.get(&key).copied();
        Ok(Some(known.unwrap_or_else(|| self.add(clause, key, probabilities))))
    }

    /// Whether the instance of a clause to be learned has a distribution.
    pub(crate) fn has(&self, clause: usize, instance: &Instance) -> bool {
        self.positions.contains_key(&key(clause, instance.labels.iter().map(Term::root)))
    }

    fn add(&mut self, clause: usize, key: Key, probabilities: &[f64]) -> usize {
        let (heads, mass) = learnable_part(&key.1, probabilities);
        let mut values: Vec<f64> = heads.iter().map(|&head| probabilities[head]).collect();
        let rest = (mass - values.iter().sum::<f64>()).max(0.0);
        values.extend(self.start.has_rest(heads.len()).then_some(rest));
        let slots = self.values.len()..self.values.len() + values.len();
        self.starts.extend(&values);
        self.values.extend(values);
        let (labels, position) = (key.1.clone(), self.distributions.len());
        self.distributions.push(Distribution {
            clause,
            labels,
            heads,
            slots,
            mass,
            is_reached: false,
        });
        Arc::make_mut(&mut self.positions).insert(key, position);
        position
    }

    /// Gives each clause without an instance one distribution, for all that it could have.
    pub(crate) fn complete(&mut self) {
        let mut is_missing = vec![true; self.clauses.len()];
        self.distributions.iter().for_each(|known| is_missing[known.clause] = false);
        for position in (0..is_missing.len()).filter(|&position| is_missing[position]) {
            let clause = &self.clauses[position];
            let key = key(clause.number, clause.heads().into_iter().map(|(label, _)| label));
            let probabilities = self.start.of(clause.number, &key.1, &clause.written);
            self.add(position, key, &probabilities);
        }
    }

    /// Replaces the random start values that no example has reached, which would look like results.
    pub(crate) fn even_out_unreached(&mut self) {
        for Distribution { labels, heads, slots, mass, is_reached, .. } in &self.distributions {
            let is_open =
                |&head: &usize| labels[head].root().argument(0).is_some_and(|s| !s.is_ground());
            if !is_reached && heads.iter().all(is_open) {
                self.values[slots.clone()].fill(mass / slots.len() as f64);
            }
        }
    }
}
