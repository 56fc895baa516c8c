//! An upper bound on the probability that no term holds, by mini-buckets (Dechter and Rish 2003).

use super::buckets::Buckets;
use super::entry::{Fails, SAFE_FROM_UNDERFLOW};
use super::pool::Pool;
use super::problem::Problem;
use crate::{BddError, Limits, Scaled};

/// The most variables in one bucket.
const MAX_SCOPE: usize = 10;

pub(super) fn fails_at_most(
    Problem { terms, plan }: &Problem,
    limits: &Limits,
    work: &mut u64,
) -> Result<Scaled, BddError> {
    let mut buckets = Buckets::<Fails>::new(terms, &plan.order);
    let mut pool = Pool::new();
    while let Some(mut bucket) = buckets.pop() {
        let mut scope: Vec<usize> = Vec::new();
        let mut admit = |ranks: &mut dyn Iterator<Item = usize>| {
            let len = scope.len();
            for rank in ranks {
                if !scope[..len].contains(&rank) {
                    scope.push(rank);
                }
            }
            let fits = scope.len() <= MAX_SCOPE;
            if !fits {
                scope.truncate(len);
            }
            fits
        };
        // What does not fit is taken at its worst: a table for the worse value, a term as false.
        bucket.tables.sort_by_key(|table| std::cmp::Reverse(table.scope.len()));
        for mut table in
            bucket.tables.extract_if(.., |table| !admit(&mut table.scope.iter().copied()))
        {
            let (low, high) = table.entries.split_at(table.entries.len() / 2);
            table.entries = low.iter().zip(high).map(|(a, b)| Fails(a.0.max(b.0))).collect();
            table.scope.pop();
            buckets.push(table);
        }
        bucket.terms.retain(|term| admit(&mut term.literals.iter().map(|&l| buckets.rank(l))));
        buckets.eliminate(bucket, &mut pool, limits, work)?;
    }
    Ok(buckets.total.0.max(SAFE_FROM_UNDERFLOW).into())
}
