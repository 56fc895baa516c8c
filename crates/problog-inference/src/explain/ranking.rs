//! The proofs that are most likely given the evidence.
//!
//! That probability is no product, so proofs are listed by products that bound it from above, and
//! scored one by one, until a bound falls under the last score that is wanted. Where the first lists do
//! not settle it, [`branches`] gets a turn.

use problog_circuit::CircuitError;
use problog_ground::{Choice, GroundProgram, Literal};
use rustc_hash::FxHashSet;

use super::branches;
use super::cone::Cone;
use super::given::{Given, factors, narrowed};
use crate::ground::{Resources, best_proofs_within};
use crate::threshold::tolerance;

/// How many times more proofs each round lists.
const GROWTH: usize = 4;
/// About how many products may go into making the order of the proofs certain.
pub(super) const RANKING_WORK: usize = 1 << 30;
const BRANCHING_WORK: f64 = RANKING_WORK as f64;
/// What a step of a listing costs.
const PRODUCTS_PER_STEP: usize = 512;
/// What it costs to list one literal of a proof, in products.
const PRODUCTS_PER_LITERAL: f64 = 512.0;

pub(super) struct Scored {
    /// In order of first use.
    pub literals: Vec<Literal>,
    pub prior: f64,
    pub probability: f64,
    /// The logarithm of `probability`, which may underflow.
    pub score: f64,
}

pub(super) struct Ranked {
    /// The best first. Those past the number that was to be certain are only the best that were seen.
    pub proofs: Vec<Scored>,
    /// False if the budget ended before the order was certain.
    pub is_certain: bool,
}

/// A way to list proofs.
pub(super) struct Listing {
    pub program: GroundProgram,
    pub query: Literal,
    /// What to add to the logarithm of a proof's price for a bound on its score.
    slack: f64,
}

fn listings(cone: &Cone, given: &Given) -> Vec<Listing> {
    let program = &cone.program;
    let listing = |slack, prices: &dyn Fn(Choice) -> Vec<f64>| {
        let (program, query) = cone.priced(prices);
        Listing { program, query, slack }
    };
    // Given only what the evidence forces, a proof gains at most what the evidence then still costs.
    let forced = |choice| narrowed(program, choice, &given.forced(program, choice));
    let ln_forced: f64 = program.choices().map(|choice| forced(choice).0.ln()).sum();
    let slack = (ln_forced - given.ln_evidence).max(0.0);
    let mut listings = vec![listing(slack, &|choice| forced(choice).1)];
    if slack > tolerance(-given.ln_evidence) {
        // What the evidence reaches costs nothing. A spare outcome makes denials free as well.
        listings.push(listing(0.0, &|choice| match given.posteriors.get(&choice) {
            None => forced(choice).1,
            Some(posteriors) => {
                let may_fail = posteriors.iter().all(|[_, fails]| *fails > 0.0);
                let possible = posteriors.iter().map(|[holds, _]| *holds > 0.0);
                possible.chain([may_fail]).map(f64::from).collect()
            }
        }));
        // The marginals bound nothing, but point to good proofs.
        listings.push(listing(f64::INFINITY, &|choice| match given.posteriors.get(&choice) {
            None => forced(choice).1,
            Some(posteriors) => posteriors.iter().map(|[holds, _]| *holds).collect(),
        }));
    }
    listings
}

impl Listing {
    /// The logarithm of the price of some of its literals.
    pub(super) fn price(&self, literals: &[Literal]) -> f64 {
        factors(&self.program, literals).iter().map(|factor| factor.ln()).sum()
    }
}

/// The proofs that have been scored.
pub(super) struct Ranker<'a> {
    cone: &'a Cone,
    choices: Vec<Choice>,
    given: &'a mut Given,
    seen: FxHashSet<Vec<Literal>>,
    proofs: Vec<Scored>,
    certain: usize,
    wanted: usize,
    /// In products, scoring aside.
    pub work: f64,
    /// How many one listing may take.
    pub steps: usize,
    pub resources: &'a Resources<'a>,
}

impl Ranker<'_> {
    pub(super) fn spent(&self) -> f64 {
        self.work + self.given.work
    }

    /// The cone's literals for a listing's.
    fn originals(&self, listing: &Listing, literals: &[Literal]) -> Vec<Literal> {
        let original = |literal: &Literal| {
            let outcome = listing.program.outcome(literal.atom())?;
            let mut outcomes = self.cone.program.outcomes(self.choices[outcome.choice.index()]);
            Some(literal.with_atom(outcomes.nth(outcome.position)?))
        };
        literals.iter().filter_map(original).collect()
    }

    pub(super) fn add(&mut self, listing: &Listing, proof: &[Literal]) -> Result<(), CircuitError> {
        self.resources.limits.poll()?;
        self.work += PRODUCTS_PER_LITERAL * (1 + proof.len()) as f64;
        let literals = self.originals(listing, proof);
        let mut set = literals.clone();
        set.sort_unstable();
        if self.seen.insert(set) {
            self.proofs.extend(scored(&self.cone.program, self.given, literals)?);
        }
        Ok(())
    }

    /// The score of those of a listing's literals that the evidence reaches.
    pub(super) fn score_of_reached(
        &mut self,
        listing: &Listing,
        literals: &[Literal],
    ) -> Result<f64, CircuitError> {
        let (program, mut reached) = (&self.cone.program, self.originals(listing, literals));
        reached.retain(|&literal| self.given.reaches(program, literal));
        Ok(scored(program, self.given, reached)?.map_or(f64::NEG_INFINITY, |it| it.score))
    }

    /// Keeps the wanted proofs. Of those that tie up to rounding, the shorter comes first.
    pub(super) fn sort(&mut self) {
        self.proofs.sort_by(|one, other| other.score.total_cmp(&one.score));
        let tie =
            |one: &Scored, next: &Scored| one.score - next.score <= tolerance(-one.score) / 16.0;
        for ties in self.proofs.chunk_by_mut(tie) {
            ties.sort_by(|one, other| {
                (one.literals.len(), &one.literals).cmp(&(other.literals.len(), &other.literals))
            });
        }
        self.proofs.truncate(self.wanted);
    }

    /// Whether proofs that score at most `bound` are of no more use.
    pub(super) fn beats(&self, bound: f64) -> bool {
        self.proofs.len() >= self.wanted && beats(&self.proofs, self.certain, bound)
    }

    /// Tells whether the order became certain.
    fn run(&mut self, most_work: f64) -> Result<bool, CircuitError> {
        let (mut listings, mut count) = (listings(self.cone, self.given), self.wanted);
        while listings.iter().any(|listing| listing.slack.is_finite()) {
            let mut kept = Vec::new();
            for listing in listings {
                // Without the first list there would be nothing to show.
                let is_first = count == self.wanted && kept.is_empty();
                let steps = if is_first { usize::MAX } else { self.steps };
                let Listing { program, query, slack } = &listing;
                let all = &FxHashSet::default();
                let listed =
                    best_proofs_within(program, *query, count, all, steps, self.resources)?;
                let Some(listed) = listed else { continue };
                for proof in &listed {
                    self.add(&listing, &proof.literals)?;
                    if !is_first && self.spent() > most_work {
                        return Ok(false);
                    }
                }
                self.sort();
                let unseen =
                    listed.last().map_or(0.0, |last| listing.price(&last.literals)) + slack;
                if (listed.len() < count && slack.is_finite()) || self.beats(unseen) {
                    return Ok(true);
                }
                kept.push(listing);
            }
            // Its share is finite even where the work is not, since the lists may do better.
            let share =
                self.spent() + most_work.min(BRANCHING_WORK * (count / self.wanted) as f64) / 2.0;
            if let [_, free, ..] = &kept[..]
                && free.slack == 0.0
                && (count == self.wanted || most_work > BRANCHING_WORK)
                && branches::search(self, free, share)?
            {
                return Ok(true);
            }
            (listings, count) = (kept, count.saturating_mul(GROWTH));
        }
        Ok(false)
    }
}

/// The `wanted` best proofs that are found, of which the first `certain` are the very best.
pub(super) fn rank(
    cone: &Cone,
    given: &mut Given,
    [certain, wanted]: [usize; 2],
    most_work: usize,
    resources: &Resources,
) -> Result<Ranked, CircuitError> {
    let steps = if most_work == usize::MAX { most_work } else { most_work / PRODUCTS_PER_STEP };
    let (choices, seen, proofs) =
        (cone.program.choices().collect(), FxHashSet::default(), Vec::new());
    let mut ranker =
        Ranker { cone, choices, given, seen, proofs, certain, wanted, work: 0.0, steps, resources };
    let is_certain = ranker.run(most_work as f64)?;
    ranker.sort();
    Ok(Ranked { proofs: ranker.proofs, is_certain })
}

/// Whether the first `count` proofs score at least `bound`, up to rounding.
pub(super) fn beats(proofs: &[Scored], count: usize, bound: f64) -> bool {
    let Some(last) = count.checked_sub(1) else { return true };
    proofs.get(last).is_some_and(|last| last.score + tolerance(-last.score) >= bound.min(0.0))
}

fn scored(
    program: &GroundProgram,
    given: &mut Given,
    literals: Vec<Literal>,
) -> Result<Option<Scored>, CircuitError> {
    let factors = factors(program, &literals);
    let (prior, ln_prior): (f64, f64) =
        (factors.iter().product(), factors.iter().map(|p| p.ln()).sum());
    let gain = if ln_prior.is_finite() { given.gain(program, &literals)? } else { 0.0 };
    let score = (ln_prior + gain).min(0.0);
    let probability = if gain == 0.0 { prior } else { score.exp() };
    Ok(score.is_finite().then_some(Scored { literals, prior, probability, score }))
}
