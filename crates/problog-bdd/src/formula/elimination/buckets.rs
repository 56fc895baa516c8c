//! Bucket elimination (Dechter 1999): summing out one variable after another.

use super::entry::Entry;
use super::pool::Pool;
use super::table::{self, Table};
use super::terms::{Literal, Term, Terms};
use crate::probability::Chance;
use crate::{BddError, Limits};

/// A table that waits in a bucket.
pub(super) struct Waiting<E> {
    /// The ranks of its variables, from the lowest bit of an index to the highest.
    pub(super) scope: Vec<usize>,
    pub(super) entries: Vec<E>,
}

/// The terms and tables of which one variable has the highest rank.
pub(super) struct Bucket<'a, E> {
    chance: Chance,
    pub(super) terms: Vec<Term<'a>>,
    pub(super) tables: Vec<Waiting<E>>,
}

/// The buckets that are left, by rank. The highest is eliminated first.
pub(super) struct Buckets<'a, E> {
    buckets: Vec<Bucket<'a, E>>,
    ranks: Vec<usize>,
    /// The bit of each rank within the bucket at hand.
    bits: Vec<u32>,
    /// The disjunction of all that has no variable left.
    pub(super) total: E,
}

/// The chance of `terms`, by an `order` in which no bucket has more than 31 variables.
pub(super) fn eliminate_all<E: Entry>(
    terms: &Terms,
    order: &[usize],
    pool: &mut Pool<E>,
    limits: &Limits,
    work: &mut u64,
) -> Result<E, BddError> {
    let mut buckets = Buckets::new(terms, order);
    while let Some(bucket) = buckets.pop() {
        buckets.eliminate(bucket, pool, limits, work)?;
    }
    Ok(buckets.total)
}

impl<'a, E: Entry> Buckets<'a, E> {
    pub(super) fn new(terms: &'a Terms, order: &[usize]) -> Self {
        let mut ranks = vec![0; terms.variables.len()];
        let mut buckets = Vec::with_capacity(order.len());
        for &variable in order.iter().rev() {
            ranks[variable] = buckets.len();
            let chance = terms.variables[variable];
            buckets.push(Bucket { chance, terms: Vec::new(), tables: Vec::new() });
        }
        let mut total = E::new(Chance::NEVER);
        for term in terms.iter() {
            match term.literals.iter().map(|literal| ranks[literal.variable()]).max() {
                Some(rank) => buckets[rank].terms.push(term),
                None => total = total.or(E::new(term.weight)),
            }
        }
        Self { buckets, ranks, bits: vec![0; order.len()], total }
    }

    pub(super) fn rank(&self, literal: Literal) -> usize {
        self.ranks[literal.variable()]
    }

    pub(super) fn pop(&mut self) -> Option<Bucket<'a, E>> {
        self.buckets.pop()
    }

    pub(super) fn push(&mut self, table: Waiting<E>) {
        match table.scope.last() {
            Some(&rank) => self.buckets[rank].tables.push(table),
            None => self.total = self.total.or(table.entries[0]),
        }
    }

    /// Sums out the variable of the bucket last popped, and passes the result on.
    pub(super) fn eliminate(
        &mut self,
        bucket: Bucket<'a, E>,
        pool: &mut Pool<E>,
        limits: &Limits,
        work: &mut u64,
    ) -> Result<(), BddError> {
        let literals = bucket.terms.iter().flat_map(|term| term.literals);
        let mut scope: Vec<_> = literals.map(|&literal| self.rank(literal)).collect();
        bucket.tables.iter().for_each(|table| scope.extend(&table.scope));
        scope.sort_unstable();
        scope.dedup();
        scope.iter().enumerate().for_each(|(bit, &rank)| self.bits[rank] = 1 << bit);

        let mut tables = Vec::with_capacity(bucket.tables.len() + bucket.terms.len());
        for Waiting { scope, entries } in bucket.tables {
            tables.push(Table { scope: scope.iter().map(|&rank| self.bits[rank]).sum(), entries });
        }
        for term in bucket.terms {
            let values = term.literals.iter().map(|&l| (self.bits[self.rank(l)], l.value()));
            tables.push(Table::of_term(values, term.weight));
        }
        if let Some(entries) = table::sum_out(tables, bucket.chance, pool, limits, work)? {
            scope.pop();
            self.push(Waiting { scope, entries });
        }
        Ok(())
    }
}
