//! The order within each layer: sweeps that sort by the mean place of the neighbours, each followed by
//! exchanges of adjacent slots.

use super::layers::Layers;

const SWEEPS: usize = 12;
/// Sweeps start anew from shuffled layers, as often as the drawing's slots go into the budget.
const MOST_STARTS: usize = 24;
const SLOT_BUDGET: usize = 8000;
const EXCHANGE_PASSES: usize = 4;

pub(super) fn reduce_crossings(layers: &mut Layers) {
    let mut places = vec![0; layers.slots.len()];
    layers.rows.iter().for_each(|row| record(row, &mut places));
    let mut best = (crossings(layers, &places), layers.rows.clone());
    let starts = (SLOT_BUDGET / layers.slots.len().max(1)).clamp(1, MOST_STARTS);
    for sweep in 0..starts * SWEEPS {
        if best.0 == 0.0 {
            break;
        }
        if sweep > 0 && sweep % SWEEPS == 0 {
            for row in &mut layers.rows {
                row.sort_by_key(|&slot| scattered(slot, sweep));
                record(row, &mut places);
            }
        }
        sort_rows(layers, (sweep + sweep / SWEEPS) % 2, &mut places);
        for _ in 0..EXCHANGE_PASSES {
            // Exchanges that gain nothing can free a long edge that is stuck on the wrong side.
            exchange(layers, sweep % 4 >= 2, &mut places);
        }
        let crossings = crossings(layers, &places);
        if crossings < best.0 {
            best = (crossings, layers.rows.clone());
        }
    }
    layers.rows = best.1;
}

/// A number that looks random, and is the same on every run.
fn scattered(slot: usize, sweep: usize) -> u64 {
    let mix = |bits: u64| (bits ^ (bits >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mix(mix(slot as u64 + 1) ^ sweep as u64)
}

fn record(row: &[usize], places: &mut [usize]) {
    row.iter().enumerate().for_each(|(place, &slot)| places[slot] = place);
}

/// Sorts each row by the one on the given side of it. A slot with no neighbour there stays in place.
fn sort_rows(Layers { slots, rows, .. }: &mut Layers, side: usize, places: &mut [usize]) {
    let count = rows.len();
    for step in 0..count {
        let row = &mut rows[if side == 0 { step } else { count - 1 - step }];
        let is_free = |slot: usize| !slots[slot].neighbours[side].is_empty();
        let mean = |slot: usize| {
            let neighbours = slots[slot].neighbours[side].iter();
            let total: f64 = neighbours.clone().map(|&(next, w)| w * places[next] as f64).sum();
            total / neighbours.map(|neighbour| neighbour.1).sum::<f64>()
        };
        let mut sorted: Vec<_> =
            row.iter().filter(|&&s| is_free(s)).map(|&s| (mean(s), s)).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (place, (_, slot)) in row.iter_mut().filter(|slot| is_free(**slot)).zip(sorted) {
            *place = slot;
        }
        record(row, places);
    }
}

fn exchange(Layers { slots, rows, .. }: &mut Layers, takes_ties: bool, places: &mut [usize]) {
    for row in rows {
        for place in 1..row.len() {
            let cost = |first: usize, second: usize| -> f64 {
                let sides = slots[first].neighbours.iter().zip(&slots[second].neighbours);
                sides.map(|(first, second)| crossings_between(first, second, places)).sum()
            };
            let (first, second) = (row[place - 1], row[place]);
            let (now, exchanged) = (cost(first, second), cost(second, first));
            if exchanged < now || (takes_ties && now > 0.0 && exchanged == now) {
                row.swap(place - 1, place);
                places.swap(first, second);
            }
        }
    }
}

/// Among the edges of two slots, of which the `first` stands before the `second`.
fn crossings_between(first: &[(usize, f64)], second: &[(usize, f64)], places: &[usize]) -> f64 {
    let crossed = |&(end, weight): &(usize, f64)| -> f64 {
        second.iter().filter(|other| places[other.0] < places[end]).map(|o| weight * o.1).sum()
    };
    first.iter().map(crossed).sum()
}

fn crossings(layers: &Layers, places: &[usize]) -> f64 {
    let mut total = 0.0;
    for pair in layers.rows.windows(2) {
        // The weight of the edges so far that end at each place of the next row.
        let mut arrived = vec![0.0; pair[1].len()];
        for edges in pair[0].iter().map(|&slot| &layers.slots[slot].neighbours[1]) {
            for &(end, weight) in edges {
                total += weight * arrived[places[end] + 1..].iter().sum::<f64>();
            }
            edges.iter().for_each(|&(end, weight)| arrived[places[end]] += weight);
        }
    }
    total
}
