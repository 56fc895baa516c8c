//! The best strategy by dynamic programming, where each utility depends on few decisions.
//!
//! Decisions get colours such that those of one utility differ. Trying each combination of options
//! for the colours then fills all tables at once, however many decisions there are.

use super::Search;
use super::problem::{Problem, beats};
use super::scopes::{self, Scope};
use crate::CircuitError;

/// So few evaluations are cheaper than any search.
const FEW_EVALUATIONS: f64 = 64.0;
const MOST_EVALUATIONS_IF_LOCAL: f64 = 256.0;
const MOST_ENTRIES: f64 = 3e7;

/// Bounds may well spare all but one strategy in so many.
const LEAST_SAVING: f64 = 32.0;

/// A number for each combination of the options of some decisions.
struct Table {
    scope: Scope,
    entries: Vec<f64>,
}

fn position(sizes: &[usize], scope: &Scope, options: &[usize]) -> usize {
    scope.iter().rfold(0, |higher, &decision| higher * sizes[decision] + options[decision])
}

fn combinations(sizes: &[usize], scope: &Scope) -> f64 {
    scope.iter().map(|&decision| sizes[decision] as f64).product()
}

/// Steps to the combination at the next position, and tells whether there was one.
fn advance(sizes: &[usize], scope: &Scope, options: &mut [usize]) -> bool {
    scope.iter().any(|&decision| {
        options[decision] = (options[decision] + 1) % sizes[decision];
        options[decision] > 0
    })
}

/// An option for each decision, unless tables are not the way.
pub(super) fn solve(problem: &Problem, search: Search) -> Result<Option<Vec<usize>>, CircuitError> {
    let sizes: Vec<usize> = problem.decisions.iter().map(|decision| decision.options()).collect();
    let Some(queries) = scopes::of_queries(problem) else { return Ok(None) };
    let Some(order) = scopes::elimination_order(sizes.len(), queries.keys()) else {
        return Ok(None);
    };
    let (colours, shades) = colour(&sizes, &order);
    let palette: Scope = (0..shades.len()).collect();
    let evaluations = combinations(&shades, &palette);
    let strategies = combinations(&sizes, &(0..sizes.len()).collect());
    let scopes = queries.keys().chain(order.iter().map(|(_, later)| later));
    let is_worth_it = match search {
        Search::Exact => evaluations <= FEW_EVALUATIONS.max(strategies / LEAST_SAVING),
        Search::Local => evaluations <= MOST_EVALUATIONS_IF_LOCAL,
    };
    if !is_worth_it || scopes.map(|scope| combinations(&sizes, scope)).sum::<f64>() > MOST_ENTRIES {
        return Ok(None);
    }

    let empty = |scope: &Scope| Table {
        scope: scope.clone(),
        entries: vec![0.0; combinations(&sizes, scope) as usize],
    };
    let mut tables: Vec<Table> = queries.keys().map(empty).collect();
    let mut digits = vec![0; shades.len()];
    loop {
        let options: Vec<usize> =
            colours.iter().zip(&sizes).map(|(&colour, size)| digits[colour] % size).collect();
        let gains = problem.gains(&problem.model, &problem.probabilities(&options))?;
        for (table, own) in tables.iter_mut().zip(queries.values()) {
            let sum = gains.as_ref().map(|gains| own.iter().map(|&query| gains[query]).sum());
            table.entries[position(&sizes, &table.scope, &options)] =
                sum.unwrap_or(f64::NEG_INFINITY);
        }
        if !advance(&shades, &palette, &mut digits) {
            return maximise(problem, &sizes, tables, order).map(Some);
        }
    }
}

/// The colour of each decision, and the most options that a decision of each colour has.
fn colour(sizes: &[usize], order: &[(usize, Scope)]) -> (Vec<usize>, Vec<usize>) {
    let (mut colours, mut shades) = (vec![0; sizes.len()], Vec::new());
    for (decision, later) in order.iter().rev() {
        let is_free = |colour: &usize| later.iter().all(|&other| colours[other] != *colour);
        let colour = (0..later.len()).find(is_free).unwrap_or(later.len());
        shades.resize(shades.len().max(colour + 1), 1);
        (colours[*decision], shades[colour]) = (colour, shades[colour].max(sizes[*decision]));
    }
    (colours, shades)
}

fn maximise(
    problem: &Problem,
    sizes: &[usize],
    tables: Vec<Table>,
    order: Vec<(usize, Scope)>,
) -> Result<Vec<usize>, CircuitError> {
    let mut turns = vec![0; sizes.len()];
    order.iter().enumerate().for_each(|(turn, (decision, _))| turns[*decision] = turn);
    let mut buckets: Vec<Vec<Table>> = order.iter().map(|_| Vec::new()).collect();
    let file = |buckets: &mut [Vec<Table>], table: Table| {
        if let Some(first) = table.scope.iter().map(|&decision| turns[decision]).min() {
            buckets[first].push(table);
        }
    };
    tables.into_iter().for_each(|table| file(&mut buckets, table));
    // Sets a decision to its best option, given those of the later ones.
    let decide = |decision: usize, bucket: &[Table], options: &mut [usize]| {
        let mut best = (0, f64::NEG_INFINITY);
        for option in 0..sizes[decision] {
            options[decision] = option;
            let entry = |table: &Table| table.entries[position(sizes, &table.scope, options)];
            let sum = bucket.iter().map(entry).sum();
            best = if beats(sum, best.1) { (option, sum) } else { best };
        }
        options[decision] = best.0;
        best.1
    };
    let mut options = vec![0; sizes.len()];
    for (turn, (decision, later)) in order.iter().enumerate() {
        problem.limits.poll()?;
        let mut entries = vec![decide(*decision, &buckets[turn], &mut options)];
        while advance(sizes, later, &mut options) {
            entries.push(decide(*decision, &buckets[turn], &mut options));
        }
        file(&mut buckets, Table { scope: later.clone(), entries });
    }
    for ((decision, _), bucket) in order.iter().zip(&buckets).rev() {
        decide(*decision, bucket, &mut options);
    }
    Ok(options)
}
