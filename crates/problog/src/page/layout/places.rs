//! Coordinates, along the flow of the drawing and across it. Edges pull on their slots as springs do.

use super::layers::Layers;
use super::{Point, ROOM};

const ROUNDS: usize = 60;
/// Between neighbours in a layer, if both are nodes and otherwise.
const NODE_GAP: f64 = 16.0;
const GAP: f64 = 11.0;
/// Between layers. It grows with the distance that edges must go across, so that none is too steep.
const LEAST_STEP: f64 = 15.0;
const STEP_PER_SHIFT: f64 = 0.14;
const MOST_STEP: f64 = 110.0;
/// A narrow drawing is spread out.
const MOST_STRETCH: f64 = 1.5;

pub(super) struct Places {
    /// The middle and the thickness of each layer.
    pub bands: Vec<(f64, f64)>,
    pub across: Vec<f64>,
    pub size: Point,
}

impl Places {
    pub(super) fn centre(&self, layers: &Layers, slot: usize) -> Point {
        [self.bands[layers.slots[slot].layer].0, self.across[slot]]
    }
}

/// The flow is along x if `axis` is 0, and along y if it is 1.
pub(super) fn find(layers: &Layers, axis: usize) -> Places {
    let Layers { slots, rows, .. } = layers;
    let mut across = vec![0.0; slots.len()];
    for row in (0..ROUNDS).flat_map(|_| rows.iter().chain(rows.iter().rev())) {
        settle(layers, row, 1 - axis, &mut across);
    }
    let extent = |across: &[f64]| {
        let sides = |sign: f64| {
            across.iter().zip(slots).map(move |(at, slot)| at + sign * slot.size[1 - axis] / 2.0)
        };
        (sides(-1.0).fold(f64::MAX, f64::min), sides(1.0).fold(f64::MIN, f64::max))
    };
    let (least, most) = extent(&across);
    let stretch = (0.8 * ROOM[1 - axis] / (most - least)).clamp(1.0, MOST_STRETCH);
    across.iter_mut().for_each(|at| *at *= stretch);
    let (least, most) = extent(&across);
    across.iter_mut().for_each(|at| *at -= least);

    let (mut bands, mut end) = (Vec::new(), 0.0);
    for row in rows {
        let shifts = row.iter().flat_map(|&slot| {
            let across = &across;
            slots[slot].neighbours[0]
                .iter()
                .map(move |other| (across[slot] - across[other.0]).abs())
        });
        let step = |shift: f64| (LEAST_STEP + STEP_PER_SHIFT * shift).min(MOST_STEP);
        end += shifts.map(step).fold(0.0, f64::max);
        let thickness = row.iter().map(|&slot| slots[slot].size[axis]).fold(0.0, f64::max);
        bands.push((end + thickness / 2.0, thickness));
        end += thickness;
    }
    Places { bands, across, size: [end, (most - least).max(0.0)] }
}

/// Moves a row's slots as near to their neighbours as their order and sizes allow. Less the room that
/// the slots before it need, that is isotonic regression, which pooling adjacent violators solves.
fn settle(layers: &Layers, row: &[usize], axis: usize, across: &mut [f64]) {
    struct Pool {
        count: usize,
        weight: f64,
        place: f64,
    }
    let mut offsets = vec![0.0];
    for pair in row.windows(2) {
        let gap = if pair.iter().all(|&slot| slot < layers.node_count) { NODE_GAP } else { GAP };
        let halves: f64 = pair.iter().map(|&slot| layers.slots[slot].size[axis] / 2.0).sum();
        offsets.push(offsets[offsets.len() - 1] + halves + gap);
    }
    let mut pools: Vec<Pool> = Vec::new();
    for (&slot, offset) in row.iter().zip(&offsets) {
        let neighbours = layers.slots[slot].neighbours.iter().flatten();
        let weight = neighbours.clone().map(|neighbour| neighbour.1).sum::<f64>().max(1e-9);
        let pull: f64 = neighbours.map(|&(other, weight)| weight * across[other]).sum();
        let mut pool = Pool { count: 1, weight, place: pull / weight - offset };
        while let Some(before) = pools.pop_if(|before| before.place > pool.place) {
            let weight = before.weight + pool.weight;
            let place = (before.place * before.weight + pool.place * pool.weight) / weight;
            pool = Pool { count: before.count + pool.count, weight, place };
        }
        pools.push(pool);
    }
    let places = pools.iter().flat_map(|pool| std::iter::repeat_n(pool.place, pool.count));
    for ((&slot, offset), place) in row.iter().zip(offsets).zip(places) {
        across[slot] = place + offset;
    }
}
