//! The zero-one trial of Karp and Luby (1983).
//!
//! It picks a proof in proportion to its probability, and a world in which that proof holds. It
//! succeeds if no earlier proof holds there, so each world counts for one of its proofs. The chance
//! of success is the probability that some proof holds, over the sum of their probabilities.

use problog_bdd::Scaled;
use problog_engine::{Error, Limits};
use problog_ground::{Choice, GroundProgram, Literal, Outcome};
use rustc_hash::FxHashMap;

use crate::sampling::{Cost, LANES, Lanes, Source, Stream, pick};

const NONE: u32 = u32::MAX;
const PROOFS_BETWEEN_CHECKS: usize = 1 << 14;
const STEPS_BETWEEN_CHECKS: usize = 1 << 18;

/// A node of the trie of proofs, whose literal follows those above it.
struct Node {
    choice: Choice,
    position: u32,
    is_negated: bool,
    /// The first proof that passes through here, and the first that ends here.
    first: u32,
    ends: u32,
    child: u32,
    /// Its first proof is a later one.
    sibling: u32,
}

pub(crate) struct Coverage<'a> {
    program: &'a GroundProgram,
    /// Likeliest first, and each sorted, which brings the outcomes of a choice together.
    proofs: Vec<Vec<Literal>>,
    /// The sum of the probabilities up to each proof, in multiples of the first.
    cumulative: Vec<f64>,
    nodes: Vec<Node>,
    pub likeliest: Scaled,
    pub sum: Scaled,
}

/// What a sorted proof says about each of its choices.
fn by_choice<'a>(
    program: &'a GroundProgram,
    proof: &'a [Literal],
) -> impl Iterator<Item = (Choice, Constraint<'a>)> {
    let choice = |literal: &Literal| program.outcome(literal.atom()).map(|outcome| outcome.choice);
    proof.chunk_by(move |a, b| choice(a) == choice(b)).filter_map(move |literals| {
        let chosen = literals.iter().find(|literal| !literal.is_negated());
        let chosen = chosen.and_then(|literal| program.outcome(literal.atom()));
        Some((
            choice(&literals[0])?,
            chosen.map_or(Constraint::Denied(literals), Constraint::Chosen),
        ))
    })
}

enum Constraint<'a> {
    Chosen(Outcome),
    Denied(&'a [Literal]),
}

/// The probability of each outcome, 0 if it is denied, and then of none.
fn masses(
    program: &GroundProgram,
    choice: Choice,
    denied: &[Literal],
) -> impl Iterator<Item = f64> + Clone {
    let first = program.outcomes(choice).next().map_or(0, |atom| atom.index());
    let is_denied = move |atom| denied.binary_search_by_key(&atom, |l| l.atom().index()).is_ok();
    let outcomes = (first..).zip(program.probabilities(choice));
    let open = outcomes.map(move |(atom, &mass)| if is_denied(atom) { 0.0 } else { mass });
    open.chain([program.rest(choice)])
}

impl<'a> Coverage<'a> {
    /// Each proof is a consistent list of outcomes and their negations, in order of first use.
    pub(crate) fn new(
        program: &'a GroundProgram,
        proofs: Vec<Vec<Literal>>,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let probability = |proof: &[Literal]| {
            let mut sorted = proof.to_vec();
            sorted.sort_unstable();
            by_choice(program, &sorted).fold(Scaled::ONE, |product, (choice, constraint)| {
                let factor = match constraint {
                    Constraint::Chosen(outcome) => outcome.probability,
                    Constraint::Denied(denied) => masses(program, choice, denied).sum(),
                };
                product * factor.into()
            })
        };
        let mut ranked: Vec<_> = proofs.into_iter().map(|p| (probability(&p), p)).collect();
        ranked.retain(|(probability, _)| !probability.is_zero());
        ranked.sort_by(|a, b| b.0.partial_cmp(&a.0).unwrap_or(std::cmp::Ordering::Equal));

        let likeliest = ranked.first().map_or(Scaled::ZERO, |&(probability, _)| probability);
        let (proofs, cumulative, nodes) = Default::default();
        let mut coverage = Self { program, proofs, cumulative, nodes, likeliest, sum: likeliest };
        let (mut trie, mut total) = (TrieIndex::default(), 0.0);
        for (number, (probability, mut proof)) in ranked.into_iter().enumerate() {
            if (number + 1).is_multiple_of(PROOFS_BETWEEN_CHECKS) {
                limits.check()?;
            }
            coverage.insert(&proof, &mut trie);
            proof.sort_unstable();
            total += (probability / likeliest).to_f64();
            coverage.proofs.push(proof);
            coverage.cumulative.push(total);
        }
        coverage.sum = likeliest * total.into();
        Ok(coverage)
    }

    fn insert(&mut self, proof: &[Literal], trie: &mut TrieIndex) {
        let (number, mut parent) = (self.proofs.len() as u32, NONE);
        for &literal in proof {
            let Some(outcome) = self.program.outcome(literal.atom()) else { continue };
            parent = *trie.children.entry((parent, literal)).or_insert_with(|| {
                let node = self.nodes.len() as u32;
                match trie.last_children.insert(parent, node) {
                    Some(previous) => self.nodes[previous as usize].sibling = node,
                    None if parent != NONE => self.nodes[parent as usize].child = node,
                    None => {}
                }
                self.nodes.push(Node {
                    choice: outcome.choice,
                    position: outcome.position as u32,
                    is_negated: literal.is_negated(),
                    first: number,
                    ends: NONE,
                    child: NONE,
                    sibling: NONE,
                });
                node
            });
        }
        if let Some(last) = self.nodes.get_mut(parent as usize) {
            last.ends = last.ends.min(number);
        }
    }

    /// The number of proofs that can hold.
    pub(crate) fn len(&self) -> usize {
        self.proofs.len()
    }

    pub(crate) fn cost(&self) -> Cost {
        // A trial reads little of a large trie.
        let work = LANES * (8 + self.nodes.len().isqrt());
        Cost { work, bytes: size_of::<(u64, u32)>() * self.program.choices().len() }
    }
}

#[derive(Default)]
struct TrieIndex {
    children: FxHashMap<(u32, Literal), u32>,
    last_children: FxHashMap<u32, u32>,
}

/// Runs trials. No proof may be empty.
pub(crate) struct Trials<'a> {
    coverage: &'a Coverage<'a>,
    random: Stream,
    /// For each choice, the last trial that made it, and the position of its outcome there.
    made: Vec<(u64, u32)>,
    pending: Vec<u32>,
    steps: usize,
}

impl<'a> Trials<'a> {
    pub(crate) fn new(coverage: &'a Coverage<'a>, random: Stream) -> Self {
        let made = vec![(u64::MAX, 0); coverage.program.choices().len()];
        Self { coverage, random, made, pending: Vec::new(), steps: 0 }
    }

    fn succeeds(&mut self, trial: u64) -> bool {
        let Coverage { program, proofs, cumulative, nodes, .. } = self.coverage;
        let random = self.random.branch(trial);
        let draw = |choice: Choice, denied: &[Literal]| {
            let fraction = random.fraction(1 + choice.index() as u64);
            match (program.probabilities(choice), denied) {
                (&[probability], []) => usize::from(fraction >= probability),
                _ => pick(masses(program, choice, denied), fraction),
            }
        };
        let mark = random.fraction(0) * cumulative[proofs.len() - 1];
        let picked = cumulative.partition_point(|&sum| sum <= mark).min(proofs.len() - 1);
        for (choice, constraint) in by_choice(program, &proofs[picked]) {
            let position = match constraint {
                Constraint::Chosen(outcome) => outcome.position,
                Constraint::Denied(denied) => draw(choice, denied),
            };
            self.made[choice.index()] = (trial, position as u32);
        }

        self.pending.clear();
        self.pending.push(0);
        while let Some(mut at) = self.pending.pop() {
            while let Some(node) = nodes.get(at as usize).filter(|node| node.first < picked as u32)
            {
                self.steps += 1;
                let made = &mut self.made[node.choice.index()];
                if made.0 != trial {
                    *made = (trial, draw(node.choice, &[]) as u32);
                }
                if (made.1 == node.position) == node.is_negated {
                    at = node.sibling;
                } else if node.ends < picked as u32 {
                    return false;
                } else {
                    self.pending.push(node.sibling);
                    at = node.child;
                }
            }
        }
        true
    }
}

impl Source for Trials<'_> {
    /// The trials that succeed.
    type Block = Lanes;

    fn block(&mut self, number: u64, limits: &Limits) -> Result<Lanes, Error> {
        let mut successes = Lanes::NONE;
        for lane in 0..LANES {
            if self.succeeds(number * LANES as u64 + lane as u64) {
                successes.insert(lane);
            }
            if self.steps >= STEPS_BETWEEN_CHECKS {
                self.steps = 0;
                limits.check_time()?;
            }
        }
        Ok(successes)
    }
}
