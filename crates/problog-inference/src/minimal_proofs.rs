//! The k most likely proofs among those found so far, where a proof is a minimal set of facts.

use problog_engine::ChoiceId;
use problog_trie::ProofTrie;
use rustc_hash::FxHashSet;

use crate::threshold::tolerance;

struct Proof {
    cost: f64,
    /// In order of first use, which is what lets proofs share their prefixes in a trie.
    facts: Box<[ChoiceId]>,
}

fn sorted(facts: &[ChoiceId]) -> Box<[ChoiceId]> {
    let mut set: Box<[ChoiceId]> = facts.into();
    set.sort_unstable();
    set
}

#[derive(Default)]
pub(crate) struct MinimalProofs {
    proofs: Vec<Proof>,
    sets: FxHashSet<Box<[ChoiceId]>>,
    /// How many proofs the last `select` kept.
    selected: usize,
}

impl MinimalProofs {
    pub(crate) fn add(&mut self, facts: &[ChoiceId], cost: f64) {
        if cost.is_finite() && self.sets.insert(sorted(facts)) {
            self.proofs.push(Proof { cost, facts: facts.into() });
        }
    }

    /// Whether enough have been added to pay for a `select`.
    pub(crate) fn is_due(&self, k: usize) -> bool {
        self.proofs.len() >= k.max(self.selected + self.selected / 2 + 1)
    }

    /// Drops the proofs that hold another, and those past the k-th and its ties. Gives the cost of
    /// the k-th, if there are that many.
    pub(crate) fn select(&mut self, k: usize) -> Option<f64> {
        self.proofs.sort_by_key(|proof| proof.facts.len());
        let mut minimal = ProofTrie::new();
        self.proofs.retain(|proof| {
            let set = sorted(&proof.facts);
            !minimal.contains_subset_of(&set) && minimal.insert(&set)
        });
        self.proofs.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let last_cost = self.proofs.get(k - 1).map(|proof| proof.cost);
        if let Some(cost) = last_cost {
            let kept = self.proofs.partition_point(|proof| proof.cost <= cost + tolerance(cost));
            // These may be needed again, if a shorter proof displaces several of those kept.
            for proof in self.proofs.drain(kept..) {
                self.sets.remove(&sorted(&proof.facts));
            }
        }
        self.selected = self.proofs.len();
        last_cost
    }

    pub(crate) fn count(&self) -> usize {
        self.proofs.len()
    }

    /// Keeps no more than k, even of proofs that tie.
    pub(crate) fn first(&mut self, k: usize) -> ProofTrie {
        self.select(k);
        self.proofs.truncate(k);
        self.to_trie()
    }

    pub(crate) fn to_trie(&self) -> ProofTrie {
        let mut trie = ProofTrie::new();
        for proof in &self.proofs {
            trie.insert(&proof.facts);
        }
        trie
    }
}
