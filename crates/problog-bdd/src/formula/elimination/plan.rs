//! Orders in which to eliminate variables, and what they cost.

use super::terms::Terms;
use crate::{BddError, Limits};

/// Planning gives up at a table over more variables than this.
const MAX_WIDTH: u32 = 96;

/// Multiplying by this scatters consecutive numbers over the high bits.
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

/// An order of elimination. Eliminating a variable makes a table over its neighbours, which are
/// the variables that share a term or an earlier table with it.
pub(super) struct Plan {
    pub(super) order: Vec<usize>,
    /// The entries of all tables, with those of the terms.
    pub(super) cost: f64,
    /// For each variable, the entries of the tables over it.
    pub(super) burdens: Vec<f64>,
}

impl Plan {
    /// Follows `order`, which must have every variable of `terms`.
    pub(super) fn following(terms: &Terms, order: &[usize], work: &mut u64) -> Self {
        let mut planner = Planner::new(terms);
        let counts = terms.occurrences();
        for &variable in order.iter().filter(|&&variable| counts[variable] > 0) {
            planner.eliminate(variable);
        }
        *work += planner.work;
        planner.plan
    }

    /// Always takes the variable that makes the fewest new neighbours, as blurred by `seed`. None if
    /// a table would be far too wide.
    pub(super) fn min_fill(
        terms: &Terms,
        seed: u64,
        limits: &Limits,
        work: &mut u64,
    ) -> Result<Option<Self>, BddError> {
        if terms.iter().any(|term| term.literals.len() > MAX_WIDTH as usize) {
            return Ok(None);
        }
        let mut planner = Planner::new(terms);
        let score = |planner: &mut Planner, variable: usize| {
            let noise = (variable as u64 * seed).wrapping_mul(GOLDEN_RATIO) >> 58;
            planner.fill(variable).map_or(u32::MAX, |fill| fill * (128 + noise as u32))
        };
        let counts = terms.occurrences();
        let mut left: Vec<_> = (0..counts.len()).filter(|&variable| counts[variable] > 0).collect();
        let mut scores: Vec<_> = left.iter().map(|&v| score(&mut planner, v)).collect();
        let mut places = vec![0; counts.len()];
        left.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);
        let mut neighbours = Vec::new();
        while let Some(&least) = scores.iter().min() {
            *work += scores.len() as u64 / 2 + std::mem::take(&mut planner.work);
            let place = scores.iter().position(|&score| score == least && score < u32::MAX);
            let Some(place) = place else { return Ok(None) };
            if left.len().is_multiple_of(64) {
                limits.poll()?;
            }
            scores.swap_remove(place);
            places[left[left.len() - 1]] = place;
            planner.eliminate(left.swap_remove(place));
            neighbours.clone_from(&planner.neighbours);
            for &neighbour in &neighbours {
                scores[places[neighbour]] = score(&mut planner, neighbour);
            }
        }
        Ok(Some(planner.plan))
    }

    /// The memory that planning takes.
    pub(super) fn bytes(variables: usize) -> usize {
        variables.saturating_mul(variables) / 8
    }
}

struct Planner {
    /// A row of bits for each variable: itself and its neighbours.
    rows: Vec<u64>,
    words: usize,
    /// Those of the variable last eliminated.
    neighbours: Vec<usize>,
    plan: Plan,
    work: u64,
}

impl Planner {
    fn new(terms: &Terms) -> Self {
        let count = terms.variables.len();
        let words = count.div_ceil(64);
        let mut rows = vec![0; count * words];
        let mut work = rows.len() as u64;
        for term in terms.iter() {
            let variables = || term.literals.iter().map(|literal| literal.variable());
            for row in variables() {
                variables().for_each(|bit| rows[row * words + bit / 64] |= 1 << (bit % 64));
            }
            work += 2 * (term.literals.len() as u64).pow(2);
        }
        let cost = terms.iter().map(|term| entries(term.literals.len())).sum();
        let plan = Plan { order: Vec::new(), cost, burdens: vec![0.0; count] };
        Self { rows, words, neighbours: Vec::new(), plan, work }
    }

    fn row(&self, variable: usize) -> &[u64] {
        &self.rows[variable * self.words..][..self.words]
    }

    /// Twice the pairs of the variable's neighbours that are not yet neighbours, if it has few.
    fn fill(&mut self, variable: usize) -> Option<u32> {
        let row = self.row(variable);
        let degree: u32 = row.iter().map(|word| word.count_ones()).sum();
        let mut work = self.words as u64;
        let fill = (degree <= MAX_WIDTH).then(|| {
            let mut fill = 0;
            for neighbour in members(row) {
                let other = self.row(neighbour);
                fill += row.iter().zip(other).map(|(a, b)| (a & !b).count_ones()).sum::<u32>();
            }
            work += 2 * u64::from(degree) * self.words as u64;
            fill
        });
        self.work += work;
        fill
    }

    fn eliminate(&mut self, variable: usize) {
        let words = self.words;
        let row = &self.rows[variable * words..][..words];
        self.neighbours.clear();
        self.neighbours.extend(members(row).filter(|&member| member != variable));
        let entries = entries(self.neighbours.len());
        for &neighbour in &self.neighbours {
            for word in 0..words {
                self.rows[neighbour * words + word] |= self.rows[variable * words + word];
            }
            self.rows[neighbour * words + variable / 64] &= !(1 << (variable % 64));
            self.plan.burdens[neighbour] += entries;
        }
        self.plan.order.push(variable);
        self.plan.cost += entries;
        self.work += (2 * words * (self.neighbours.len() + 1)) as u64;
    }
}

/// The size of a table over this many variables, or enough to rule it out.
fn entries(variables: usize) -> f64 {
    // A power of two is its exponent alone.
    f64::from_bits(1f64.to_bits() + ((variables.min(255) as u64) << (f64::MANTISSA_DIGITS - 1)))
}

fn members(row: &[u64]) -> impl Iterator<Item = usize> {
    row.iter().enumerate().flat_map(|(position, &word)| {
        let mut rest = word;
        std::iter::from_fn(move || {
            let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(position * 64 + bit)
        })
    })
}
