//! Random programs with one clause on each line, and their worlds and proofs by enumeration.

use std::collections::BTreeSet;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

/// Atoms come in strata of this size. A rule negates only lower ones.
const STRATUM: usize = 3;
pub(super) const ATOMS: usize = 3 * STRATUM;
const CLAUSES: usize = 14;
const MOST_CHOICES: usize = 6;

pub(super) struct Clause {
    /// A plain rule has one head and no labels.
    pub heads: Vec<usize>,
    pub labels: Vec<f64>,
    pub body: Vec<(usize, bool)>,
}

/// A clause and the position of one of its heads.
pub(super) type Fact = (usize, usize);
/// Facts that hold or fail. With one that holds, its siblings are there as failing.
pub(super) type Facts = BTreeSet<(Fact, bool)>;

pub(super) struct Model {
    pub clauses: Vec<Clause>,
    pub evidence: Vec<(usize, bool)>,
}

pub(super) fn name(atom: usize) -> String {
    format!("s{}({})", atom / STRATUM, atom % STRATUM)
}

impl Model {
    /// A `plain` one has no negation, cycle or annotated disjunction, and so suits both routes.
    pub(super) fn new(seed: u64, is_plain: bool) -> Self {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let (mut clauses, mut choices) = (Vec::new(), 0);
        for number in 0..CLAUSES {
            let head = if number < ATOMS { number } else { random.random_range(1..ATOMS) };
            let stratum = head / STRATUM * STRATUM;
            let labels: &[f64] = match random.random_range(0..10) {
                _ if choices == MOST_CHOICES => &[],
                0 if !is_plain => &[0.2, 0.5],
                1 if !is_plain => &[0.25, 0.75],
                2 => [&[0.0], &[1.0], &[1e-7]].choose(random).unwrap().as_slice(),
                3..=4 => [&[0.3], &[0.6], &[0.85]].choose(random).unwrap().as_slice(),
                _ if number < STRATUM => [&[0.4], &[0.7]].choose(random).unwrap().as_slice(),
                _ => &[],
            };
            choices += usize::from(!labels.is_empty());
            let heads =
                (0..labels.len().max(1)).map(|at| stratum + (head + at) % STRATUM).collect();
            let mut below: Vec<usize> =
                (0..if is_plain { head } else { stratum + STRATUM }).collect();
            below.shuffle(random);
            below.truncate(if number < STRATUM { 0 } else { random.random_range(1..=2) });
            let sign = |atom| (atom, is_plain || atom >= stratum || random.random_bool(0.7));
            clauses.push(Clause {
                heads,
                labels: labels.into(),
                body: below.into_iter().map(sign).collect(),
            });
        }
        let observation = |_| (random.random_range(0..ATOMS), random.random_bool(0.6));
        Self { clauses, evidence: (0..seed % 3).map(observation).collect() }
    }

    pub(super) fn text(&self) -> String {
        let clause = |Clause { heads, labels, body }: &Clause| {
            let label = |at: usize| labels.get(at).map_or(String::new(), |p| format!("{p:.7}::"));
            let heads: Vec<_> =
                (0..).zip(heads).map(|(at, &head)| label(at) + &name(head)).collect();
            let literal =
                |&(atom, holds)| format!("{}{}", if holds { "" } else { "\\+" }, name(atom));
            let body: Vec<String> = body.iter().map(literal).collect();
            let neck = if body.is_empty() { "" } else { " :- " };
            format!("{}{neck}{}.\n", heads.join("; "), body.join(", "))
        };
        let evidence =
            |&(atom, holds): &(usize, bool)| format!("evidence({},{holds}).\n", name(atom));
        self.clauses.iter().map(clause).chain(self.evidence.iter().map(evidence)).collect()
    }

    pub(super) fn facts(&self) -> impl Iterator<Item = Fact> {
        let heads = |(at, clause): (usize, &Clause)| (0..clause.labels.len()).map(move |h| (at, h));
        self.clauses.iter().enumerate().flat_map(heads)
    }

    pub(super) fn with_siblings(&self, facts: impl Iterator<Item = (Fact, bool)>) -> Facts {
        let mut all = Facts::new();
        for (fact, holds) in facts {
            let siblings =
                self.facts().filter(|other| holds && other.0 == fact.0 && *other != fact);
            all.extend(siblings.map(|sibling| (sibling, false)).chain([(fact, holds)]));
        }
        all
    }

    /// What is known of each atom from some facts, in three values.
    pub(super) fn values(&self, facts: &Facts) -> [Option<bool>; ATOMS] {
        // What is sure, and what is possible.
        let mut bounds = [[false; ATOMS]; 2];
        for stratum in (0..ATOMS).map(|round| round / STRATUM) {
            for (at, Clause { heads, labels, body }) in self.clauses.iter().enumerate() {
                for (position, &head) in
                    heads.iter().enumerate().filter(|(_, h)| *h / STRATUM == stratum)
                {
                    let is = |holds| facts.contains(&((at, position), holds));
                    for (bound, is_chosen) in [is(true), !is(false)].into_iter().enumerate() {
                        let passes = |&(atom, holds): &(usize, bool)| match holds {
                            true => bounds[bound][atom],
                            false => !bounds[1 - bound][atom],
                        };
                        bounds[bound][head] |=
                            (labels.is_empty() || is_chosen) && body.iter().all(passes);
                    }
                }
            }
        }
        std::array::from_fn(|atom| (bounds[0][atom] == bounds[1][atom]).then_some(bounds[0][atom]))
    }

    /// Every way to pick one of the options of each probabilistic clause.
    fn assignments(&self, options: impl Fn(usize, usize) -> Vec<Vec<(Fact, bool)>>) -> Vec<Facts> {
        let mut all = vec![Facts::new()];
        for (at, clause) in self.clauses.iter().enumerate().filter(|(_, c)| !c.labels.is_empty()) {
            let mut options = options(at, clause.labels.len());
            options.extend((0..clause.labels.len()).map(|head| vec![((at, head), true)]));
            let extended = |facts: &Facts, option: &Vec<_>| {
                facts | &self.with_siblings(option.iter().copied())
            };
            all =
                all.iter().flat_map(|facts| options.iter().map(|it| extended(facts, it))).collect();
        }
        all
    }

    /// The worlds that agree with the evidence, each with its atoms.
    pub(super) fn worlds(&self) -> Vec<(Facts, [Option<bool>; ATOMS])> {
        let all =
            self.assignments(|at, heads| vec![(0..heads).map(|h| ((at, h), false)).collect()]);
        let valued = all.into_iter().map(|world| (self.values(&world), world));
        let agrees =
            |values: &[_; ATOMS]| self.evidence.iter().all(|&(a, is)| values[a] == Some(is));
        valued.filter(|(values, _)| agrees(values)).map(|(values, world)| (world, values)).collect()
    }

    /// The probability of some facts, where one may have another than it was written with.
    pub(super) fn weight(&self, facts: &Facts, changed: Option<(Fact, f64)>) -> f64 {
        let label = |fact: Fact| match changed {
            Some((changed, label)) if changed == fact => label,
            _ => self.clauses[fact.0].labels[fact.1],
        };
        let (mut chosen, mut left) = ([None; CLAUSES], [1.0; CLAUSES]);
        for &(fact, holds) in facts {
            if holds {
                chosen[fact.0] = Some(label(fact));
            } else {
                left[fact.0] -= label(fact);
            }
        }
        chosen.iter().zip(left).map(|(chosen, left)| chosen.unwrap_or(left)).product()
    }

    /// For each atom, the least sets of facts that make it true.
    pub(super) fn proofs(&self) -> [Vec<Facts>; ATOMS] {
        let denials = |at, heads: usize| {
            let subset = |bits: usize| (0..heads).filter(move |h| bits >> h & 1 == 1);
            (0..1 << heads).map(|bits| subset(bits).map(|h| ((at, h), false)).collect()).collect()
        };
        let mut all = self.assignments(denials);
        all.sort_by_key(Facts::len);
        let mut proofs: [Vec<Facts>; ATOMS] = Default::default();
        for facts in all {
            for (proofs, value) in proofs.iter_mut().zip(self.values(&facts)) {
                if value == Some(true) && !proofs.iter().any(|proof| proof.is_subset(&facts)) {
                    proofs.push(facts.clone());
                }
            }
        }
        proofs
    }
}
