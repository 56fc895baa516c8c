//! The choices of the ground instances of probabilistic clauses, numbered as they are met.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::error::{Error, ErrorKind};
use crate::exception::{Exception, Outcome};
use crate::observer::{Choice, ChoiceId};
use crate::program::{Definitions, Tuning, labels};
use crate::term::{Cell, Heap, Pool, names};

/// One head of one instance.
#[derive(Clone)]
pub(super) struct Grounding {
    pub fact: Cell,
    pub label: Cell,
    pub choice: Choice,
    /// The number of its clause, if a learner has given the instance its probabilities.
    pub tunable: Option<usize>,
    /// The choices of all the heads of the instance, which exclude each other.
    pub siblings: Range<ChoiceId>,
}

#[derive(Clone)]
pub(super) struct Groundings {
    first_id: ChoiceId,
    groundings: Vec<Grounding>,
    /// The first grounding of each instance, by its clause's number, its heads and its variables.
    /// The number is not enough, as each goal and each sample numbers what it asserts afresh.
    instances: FxHashMap<[Cell; 3], usize>,
    tuning: Option<Arc<Tuning>>,
}

/// FNV-1a. Atoms are numbered differently from machine to machine, so a key comes from the text.
fn stable_hash(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3)
    })
}

impl Groundings {
    pub(super) fn new(definitions: &Definitions) -> Self {
        let first_id = definitions.first_choices.last().copied().unwrap_or(0);
        let tuning = definitions.tuning.clone();
        Self { first_id, groundings: Vec::new(), instances: FxHashMap::default(), tuning }
    }

    /// Roughly, with the spare room of the hash table.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.groundings.as_slice()) + 64 * self.instances.len()
    }

    /// `None` for the choice of a row.
    pub(super) fn get(&self, id: ChoiceId) -> Option<&Grounding> {
        self.groundings.get(id.checked_sub(self.first_id)? as usize)
    }

    pub(super) fn get_mut(&mut self, id: ChoiceId) -> Option<&mut Grounding> {
        self.groundings.get_mut(id.checked_sub(self.first_id)? as usize)
    }

    /// The clause and the variables of each instance, by the choice of its first head.
    pub(super) fn instances(&self) -> FxHashMap<ChoiceId, [Cell; 2]> {
        let by_choice = |(&[clause, _, variables], &first): (&[Cell; 3], &usize)| {
            (self.first_id + first as ChoiceId, [clause, variables])
        };
        self.instances.iter().map(by_choice).collect()
    }

    pub(super) fn fact(
        &self,
        id: ChoiceId,
        definitions: &Definitions,
        pool: &mut Pool,
    ) -> Option<Cell> {
        if let Some(grounding) = self.get(id) {
            return Some(grounding.fact);
        }
        let (table, row) = definitions.row_of_choice(id)?;
        Some(pool.compound(table.name, &table.row(row).collect::<Vec<_>>()))
    }

    pub(super) fn probability(&self, id: ChoiceId, definitions: &Definitions) -> Option<f64> {
        match self.get(id) {
            Some(grounding) => Some(grounding.choice.probability),
            None => definitions.row_of_choice(id).and_then(|(table, row)| table.probability(row)),
        }
    }

    /// The choice for `'$choice'(Clause, Position, LabelledHeads, Variables)`. Only a sampler reads
    /// its key, which costs more than all the rest.
    pub(super) fn find(
        &mut self,
        heap: &mut Heap,
        [clause, position, heads, variables]: [Cell; 4],
        needs_key: bool,
        has_open_labels: bool,
    ) -> Outcome<Option<&Grounding>> {
        let instance = [heap.freeze(clause)?, heap.freeze(heads)?, heap.freeze(variables)?];
        let first = match self.instances.get(&instance) {
            Some(&first) => first,
            None => {
                let first = self.groundings.len();
                let text = |&part: &Cell| Outcome::Ok(format!("{} ", heap.export(part)?));
                let parts = instance.iter().filter(|_| needs_key);
                let key = stable_hash(&parts.map(text).collect::<Outcome<String>>()?);
                self.add(heap, [instance[0], heads], key, has_open_labels)?;
                self.instances.insert(instance, first);
                first
            }
        };
        let position = position.as_small().and_then(|position| usize::try_from(position).ok());
        Ok(position.and_then(|position| self.groundings.get(first + position)))
    }

    fn add(
        &mut self,
        heap: &mut Heap,
        [clause, heads]: [Cell; 2],
        key: u64,
        may_be_open: bool,
    ) -> Outcome<()> {
        let (mut labels, mut facts) = (Vec::new(), Vec::new());
        for labelled in heap.list_items(heads)? {
            let labelled = heap.freeze(labelled)?;
            let parts = heap.unpack(labelled, names::ANNOTATION);
            let [label, fact] =
                parts.ok_or_else(|| Exception::wrong_type("labelled_head", labelled))?;
            if !(fact.is_constant() && labels::is_instantiated(heap, label)) {
                let message = format!("{} is not ground", heap.quote(labelled));
                return Err(Error::new(ErrorKind::NonGroundProbabilisticClause, message)
                    .with_help(
                        "the call or the body must bind every variable of a probabilistic head",
                    )
                    .into());
            }
            labels.push(label);
            facts.push(fact);
        }
        let is_tunable = |label: &Cell| self.tuning.is_some() && labels::is_tunable(heap, *label);
        let number = clause.as_small().and_then(|number| usize::try_from(number).ok());
        let tunable = labels.iter().any(is_tunable).then(|| number.unwrap_or(usize::MAX));
        if !may_be_open {
            let others = labels.iter().zip(&facts).filter(|(label, _)| !is_tunable(label));
            let (labels, facts): (Vec<Cell>, Vec<Cell>) = others.unzip();
            labels::refuse_open(heap, &labels, &facts)?;
        }
        let first = self.first_id + self.groundings.len() as ChoiceId;
        let siblings = first..first + facts.len() as ChoiceId;
        let mut offset = 0.0;
        let probabilities = match self.tuning.as_ref().zip(tunable) {
            Some((tuning, clause)) => tuning.distribution(heap, clause, &labels)?,
            None => labels::distribution(heap, &labels)?,
        };
        for ((id, (fact, label)), probability) in
            siblings.clone().zip(facts.into_iter().zip(labels)).zip(probabilities)
        {
            let choice = Choice { id, probability, key, offset };
            self.groundings.push(Grounding {
                fact,
                label,
                choice,
                tunable,
                siblings: siblings.clone(),
            });
            offset += probability;
        }
        Ok(())
    }
}
