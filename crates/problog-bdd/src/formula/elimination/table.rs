//! Dense tables, and their disjunction.

use std::array::from_fn;

use super::entry::Entry;
use super::pool::Pool;
use crate::probability::Chance;
use crate::{BddError, Limits};

/// Tables are combined in runs of `1 << RUN_BITS` adjacent entries, which the compiler vectorises.
const RUN_BITS: u32 = 3;
const RUN: usize = 1 << RUN_BITS;

/// Among how many of the smallest tables a partner is sought.
const PARTNERS: usize = 48;

/// A smaller table is made in too little time to ask the interrupt.
const WORTH_POLLING: usize = 1 << 12;

/// What a table costs apart from its entries.
const WORK_PER_TABLE: u64 = 150;

/// For each assignment to some variables, the chance that one of some terms holds.
pub(super) struct Table<E> {
    /// A mask over the variables of a bucket. The lowest is the lowest bit of an index.
    pub(super) scope: u32,
    pub(super) entries: Vec<E>,
}

impl<E: Entry> Table<E> {
    /// The table that is `weight` where the variable of each bit has its value.
    pub(super) fn of_term(
        values: impl Iterator<Item = (u32, bool)> + Clone,
        weight: Chance,
    ) -> Self {
        let scope: u32 = values.clone().map(|(bit, _)| bit).sum();
        let index: usize = values.map(|(bit, value)| usize::from(value) * stride(scope, bit)).sum();
        let mut entries = vec![E::new(Chance::NEVER); 1 << scope.count_ones()];
        entries[index] = E::new(weight);
        Self { scope, entries }
    }
}

/// The disjunction of `tables`, averaged over their common highest variable, which has `chance`.
pub(super) fn sum_out<E: Entry>(
    mut tables: Vec<Table<E>>,
    chance: Chance,
    pool: &mut Pool<E>,
    limits: &Limits,
    work: &mut u64,
) -> Result<Option<Vec<E>>, BddError> {
    // Small tables are joined among themselves, so that few joins are as large as the last.
    tables.sort_by_key(|table| std::cmp::Reverse(table.entries.len()));
    let mut held: usize = tables.iter().map(|table| table.entries.len()).sum();
    let full = 1 << tables.iter().fold(0, |scope, table| scope | table.scope).count_ones();
    let max_held = held + 2 * full;
    while tables.len() > 2 {
        let Some(smallest) = tables.pop() else { break };
        let candidates = (0..tables.len()).rev().take(PARTNERS);
        let partner = candidates.min_by_key(|&i| (tables[i].scope | smallest.scope).count_ones());
        // Joining into the largest is slower, but takes no further memory.
        let partner = tables.remove(partner.filter(|_| held <= max_held).unwrap_or(0));
        held -= smallest.entries.len() + partner.entries.len();
        let Table { scope, entries } = join(smallest, partner, pool, work);
        if entries.len() >= WORTH_POLLING {
            limits.poll()?;
        }
        held += entries.len();
        let place = tables.partition_point(|table| table.entries.len() > entries.len());
        tables.insert(place, Table { scope, entries });
    }

    if full >= WORTH_POLLING {
        limits.poll()?;
    }
    let Some(left) = tables.pop() else { return Ok(None) };
    Ok(Some(average(left, tables.pop(), chance, pool, work)))
}

fn join<E: Entry>(left: Table<E>, right: Table<E>, pool: &mut Pool<E>, work: &mut u64) -> Table<E> {
    let scope = left.scope | right.scope;
    let (left, right) = (widen(left, scope, pool, work), widen(right, scope, pool, work));
    let mut entries = pool.take(scope);
    *work += WORK_PER_TABLE + entries.len() as u64;
    let (a, b) = (&left.entries[..], &right.entries[..]);
    if entries.len() < RUN {
        entries.iter_mut().enumerate().for_each(|(k, entry)| *entry = a[k].or(b[k]));
    }
    let (a, b) = (runs(a), runs(b));
    for (run, [i, j]) in
        entries.as_chunks_mut().0.iter_mut().zip(sources(scope, [left.scope, right.scope]))
    {
        *run = or_runs(&a[i], &b[j]);
    }
    pool.give(left.entries);
    pool.give(right.entries);
    Table { scope, entries }
}

/// Sums out the highest variable of a table, or of a join that is never stored.
fn average<E: Entry>(
    left: Table<E>,
    right: Option<Table<E>>,
    chance: Chance,
    pool: &mut Pool<E>,
    work: &mut u64,
) -> Vec<E> {
    let odds = [chance.holds.to_f64(), chance.fails.to_f64()];
    let choose = |high, low| E::choose(chance, odds, high, low);
    let scope =
        (left.scope | right.as_ref().map_or(0, |right| right.scope)) - (1 << left.scope.ilog2());
    let mut entries = pool.take(scope);
    *work += WORK_PER_TABLE + entries.len() as u64;
    let left = widen(left, scope, pool, work);
    let [a, c] = halves(&left.entries);
    if let Some(right) = right {
        let right = widen(right, scope, pool, work);
        let [b, d] = halves(&right.entries);
        if entries.len() < RUN {
            entries
                .iter_mut()
                .enumerate()
                .for_each(|(k, entry)| *entry = choose(c[k].or(d[k]), a[k].or(b[k])));
        }
        let [a, b, c, d] = [a, b, c, d].map(runs);
        for (run, [i, j]) in
            entries.as_chunks_mut().0.iter_mut().zip(sources(scope, [left.scope, right.scope]))
        {
            let (low, high) = (or_runs(&a[i], &b[j]), or_runs(&c[i], &d[j]));
            *run = from_fn::<_, RUN, _>(|k| choose(high[k], low[k]));
        }
        pool.give(right.entries);
    } else {
        entries.iter_mut().zip(c.iter().zip(a)).for_each(|(entry, (&c, &a))| *entry = choose(c, a));
    }
    pool.give(left.entries);
    entries
}

/// Adds to a table the variables that change within a run of a table over `scope`.
fn widen<E: Entry>(table: Table<E>, scope: u32, pool: &mut Pool<E>, work: &mut u64) -> Table<E> {
    let within = scope - above_run(scope);
    if within & !table.scope == 0 {
        return table;
    }
    let mut offsets = [0; RUN];
    for (position, bit) in bits_of(within).enumerate() {
        let stride = stride(table.scope, bit);
        for index in 0..1 << position {
            offsets[index + (1 << position)] = offsets[index] + stride;
        }
    }
    let mut entries = pool.take(table.scope | within);
    *work += WORK_PER_TABLE + entries.len() as u64;
    let sources = table.entries.chunks_exact(1 << (within & table.scope).count_ones());
    for (run, source) in entries.chunks_exact_mut(1 << within.count_ones()).zip(sources) {
        // The mask changes no offset, but spares the check of each.
        let mask = source.len() - 1;
        match <&mut [E; RUN]>::try_from(&mut *run) {
            Ok(run) => *run = from_fn(|k| source[offsets[k] & mask]),
            Err(_) => run.iter_mut().zip(offsets).for_each(|(entry, i)| *entry = source[i]),
        }
    }
    pool.give(table.entries);
    Table { scope: table.scope | within, entries }
}

/// For each run of a table over `scope`, the run that matches it in two widened operands.
fn sources(scope: u32, operands: [u32; 2]) -> impl Iterator<Item = [usize; 2]> {
    // How the two move when counting sets one bit and clears those below it.
    let mut moves = [[0; 2]; u32::BITS as usize];
    let mut below = [0usize; 2];
    for (moves, bit) in moves.iter_mut().zip(bits_of(above_run(scope))) {
        for side in 0..2 {
            // The strides below add up to one less than the next.
            let stride = if operands[side] & bit == 0 { 0 } else { below[side] + 1 };
            moves[side] = stride.wrapping_sub(below[side]);
            below[side] += stride;
        }
    }
    let mut next = [0usize; 2];
    (1u32..).map(move |count| {
        let (now, [left, right]) = (next, moves[count.trailing_zeros() as usize]);
        next = [now[0].wrapping_add(left), now[1].wrapping_add(right)];
        now
    })
}

fn or_runs<E: Entry>(left: &[E; RUN], right: &[E; RUN]) -> [E; RUN] {
    from_fn(|k| left[k].or(right[k]))
}

fn runs<E>(entries: &[E]) -> &[[E; RUN]] {
    entries.as_chunks().0
}

/// The entries in which the highest variable is false, and those in which it is true.
fn halves<E>(entries: &[E]) -> [&[E]; 2] {
    entries.split_at(entries.len() / 2).into()
}

/// How far apart two entries over `scope` are that differ only in `bit`.
fn stride(scope: u32, bit: u32) -> usize {
    usize::from(scope & bit != 0) << (scope & (bit - 1)).count_ones()
}

fn above_run(scope: u32) -> u32 {
    (0..RUN_BITS).fold(scope, |rest, _| rest & rest.wrapping_sub(1))
}

fn bits_of(mut mask: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = mask & mask.wrapping_neg();
        mask -= bit;
        (bit != 0).then_some(bit)
    })
}
