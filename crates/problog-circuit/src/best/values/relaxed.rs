//! Bounds on the likeliest values, from a circuit in which some sums are maxima.
//!
//! Where each term of a sum is zero unless some query has a value that rules out the other terms,
//! the greatest term bounds the sum under any values. The bound is exact if the circuit has summed
//! out all else first, and once every query has a value. The idea is that of Huang, Chavira and
//! Darwiche, *Solving MAP Exactly by Searching on Compiled Arithmetic Circuits* (2006).

use problog_bdd::internal::UnionFind;
use std::rc::Rc;

use problog_bdd::{Limits, Scaled};

use super::BestValues;
use crate::best::branching::{Branch, explore};
use crate::flat::{Flat, Id, Node, ONE, ZERO, heavier};
use crate::{CircuitError, Model, Setting};

/// To forget a need, or to leave a long sum as it is, only loosens the bound.
const MOST_NEEDS: usize = 1 << 8;
const MOST_TERMS: usize = 1 << 10;

const NODES_PER_POLL: usize = 1 << 12;

/// The values of queries without which a node is zero, sorted: twice the query, plus one for true.
type Needs = Rc<[usize]>;

pub(super) struct Relaxed {
    flat: Flat,
    weights: Vec<f64>,
    /// For each query, the alternatives for its being false and true.
    observed: Vec<[usize; 2]>,
    /// For each of those alternatives, its value as a need.
    codes: Vec<Option<usize>>,
    evidence: Scaled,
}

fn conflict(left: &[usize], right: &[usize]) -> bool {
    left.iter().any(|need| right.binary_search(&(need ^ 1)).is_ok())
}

fn union(left: &Needs, right: &Needs) -> Needs {
    if left.is_empty() || right.is_empty() {
        return Rc::clone(if left.is_empty() { right } else { left });
    }
    let mut all = [&left[..], right].concat();
    all.sort_unstable();
    all[..all.len().min(MOST_NEEDS)].into()
}

/// Adds the greatest of the sums of the groups of terms that can be above zero together.
fn add_relaxed_sum(flat: &mut Flat, terms: &[(Id, Needs)]) -> (Id, Needs) {
    let mut groups = UnionFind::new(terms.len());
    for (at, (_, needs)) in (0..).zip(terms.iter()) {
        for (other, (_, others)) in (0..at).zip(terms.iter()) {
            if groups.find(at) != groups.find(other) && !conflict(needs, others) {
                groups.union(at, other);
            }
        }
    }
    let mut sums = vec![None; terms.len()];
    for (at, &(term, _)) in (0..).zip(terms.iter()) {
        let sum = &mut sums[groups.find(at) as usize];
        *sum = Some(sum.map_or(term, |sum| flat.push(Node::Sum(sum, term))));
    }
    let greatest = sums.into_iter().flatten().reduce(|a, b| flat.push(Node::Max(a, b)));
    let is_common = |need: &usize| terms.iter().all(|(_, of)| of.binary_search(need).is_ok());
    (greatest.unwrap_or(ZERO), terms[0].1.iter().copied().filter(is_common).collect())
}

fn relax(exact: &Flat, codes: &[Option<usize>], limits: &Limits) -> Result<Flat, CircuitError> {
    let (mut uses, mut is_met) = (vec![0_u32; exact.nodes.len()], vec![false; 2 * codes.len()]);
    let mut is_term = vec![false; exact.nodes.len()];
    for &node in &exact.nodes {
        node.operands().for_each(|operand| uses[operand] += 1);
        match node {
            Node::Sum(..) => node.operands().for_each(|operand| is_term[operand] = true),
            Node::Input(at) => codes[at as usize].into_iter().for_each(|code| is_met[code] = true),
            _ => {}
        }
    }
    // A node's image is a list of terms, which only a sum within one other sum leaves open.
    let (mut flat, nothing) = (Flat::new(), Needs::from([]));
    let mut images: Vec<Vec<(Id, Needs)>> = Vec::with_capacity(exact.nodes.len());
    for (id, &node) in exact.nodes.iter().enumerate() {
        if id.is_multiple_of(NODES_PER_POLL) {
            limits.poll()?;
        }
        let mut terms = Vec::new();
        for operand in node.operands() {
            uses[operand] -= 1;
            match uses[operand] {
                0 if terms.is_empty() => terms = std::mem::take(&mut images[operand]),
                0 => terms.extend(std::mem::take(&mut images[operand])),
                _ => terms.extend_from_slice(&images[operand]),
            }
        }
        let is_open = uses[id] == 1 && is_term[id] && terms.len() < MOST_TERMS;
        images.push(match node {
            Node::Constant(is_one) => vec![(if is_one { ONE } else { ZERO }, nothing.clone())],
            Node::Input(at) => {
                let contested = codes[at as usize].filter(|code| is_met[code ^ 1]);
                vec![(flat.push(node), contested.into_iter().collect())]
            }
            Node::Product(..) => {
                let [(a, left), (b, right)] = [&terms[0], &terms[1]];
                vec![(flat.push(Node::Product(*a, *b)), union(left, right))]
            }
            Node::Sum(..) | Node::Max(..) if is_open => terms,
            Node::Sum(..) | Node::Max(..) => vec![add_relaxed_sum(&mut flat, &terms)],
        });
    }
    Ok(Flat { root: images[exact.root as usize].first().map_or(ZERO, |image| image.0), ..flat })
}

impl Relaxed {
    pub(super) fn new(model: &Model, limits: &Limits) -> Result<Self, CircuitError> {
        let setting = Setting::new(model.probabilities());
        let evidence = model.evaluate(setting)?.evidence;
        let observed = model.observation_alternatives();
        let mut weights = model.masses(setting.observing(&vec![Some(false); observed.len()]))?;
        let mut codes = vec![None; weights.len()];
        for (code, &alternative) in observed.as_flattened().iter().enumerate() {
            (weights[alternative], codes[alternative]) = (1.0, Some(code));
        }
        let flat = relax(&model.flatten(&weights)?, &codes, limits)?;
        Ok(Self { flat, weights, observed, codes, evidence })
    }

    pub(super) fn search(mut self, limits: &Limits) -> Result<BestValues, CircuitError> {
        let (mut best, root) = (BestValues::none(), self.flat.root as usize);
        explore(self.observed.len(), limits, |partial| {
            let values = self.values(partial);
            let bound = values[root] / self.evidence;
            if !best.may_be_beaten_by(bound) {
                return Ok(None);
            }
            let mut guess: Vec<_> = partial.iter().map(|value| value.or(Some(0))).collect();
            self.flat.descend(
                |_, a, b| heavier(&values, a, b),
                |at| self.codes[at].into_iter().for_each(|code| guess[code / 2] = Some(code % 2)),
            );
            let probability = self.values(&guess)[root] / self.evidence;
            if probability > best.probability {
                let queries = guess.iter().map(|&value| value == Some(1)).collect();
                best = BestValues { queries, probability };
            }
            Ok(best.may_be_beaten_by(bound).then(|| self.most_torn(partial, &values)).flatten())
        })?;
        Ok(best)
    }

    fn values(&mut self, partial: &[Option<usize>]) -> Vec<Scaled> {
        for (alternatives, value) in self.observed.iter().zip(partial) {
            for (own, &alternative) in alternatives.iter().enumerate() {
                self.weights[alternative] = f64::from(value.is_none_or(|value| value == own));
            }
        }
        self.flat.values(&self.weights)
    }

    /// The open query for which the most of the bound comes from its lesser value.
    fn most_torn(&self, partial: &[Option<usize>], values: &[Scaled]) -> Option<Branch> {
        let (mut flows, mut shares) = (vec![0.0; values.len()], vec![[0.0_f64; 2]; partial.len()]);
        flows[self.flat.root as usize] = 1.0;
        for (id, &node) in self.flat.nodes.iter().enumerate().rev() {
            let flow = flows[id];
            match node {
                _ if flow == 0.0 => {}
                Node::Constant(_) => {}
                Node::Input(at) => self.codes[at as usize]
                    .into_iter()
                    .for_each(|code| shares[code / 2][code % 2] += flow),
                Node::Product(..) => node.operands().for_each(|factor| flows[factor] += flow),
                Node::Sum(..) => node
                    .operands()
                    .for_each(|term| flows[term] += flow * (values[term] / values[id]).to_f64()),
                Node::Max(a, b) => flows[heavier(values, a, b) as usize] += flow,
            }
        }
        let lesser = |&query: &usize| shares[query][0].min(shares[query][1]);
        let open = (0..partial.len()).filter(|&query| partial[query].is_none());
        let query = open.max_by(|a, b| lesser(a).total_cmp(&lesser(b)))?;
        let greater = usize::from(shares[query][1] > shares[query][0]);
        Some((query, vec![greater, 1 - greater]))
    }
}
