//! A smooth curve through the slots of each edge, which runs straight past any node that is near.

use super::Point;
use super::layers::{Chain, Layers};
use super::places::Places;

/// Between the edges on one side of a node, if it is large enough.
const PORT_GAP: f64 = 13.0;
/// The part of a node's side that its round corners take.
const CORNERS: f64 = 18.0;
const CLEARANCE: f64 = 22.0;

/// For each edge, from its first end: a point, and three more for each cubic Bézier curve.
pub(super) fn find(layers: &Layers, places: &Places, axis: usize) -> Vec<Vec<Point>> {
    let curve = |chain: &Chain| {
        let last = chain.slots.len() - 1;
        // Each point, and whether the curve must follow the flow there.
        let mut points: Vec<(Point, bool)> = Vec::new();
        for (position, &slot) in chain.slots.iter().enumerate() {
            let [middle, mut across] = places.centre(layers, slot);
            let layer = layers.slots[slot].layer;
            let (own, band) = (layers.slots[slot].size[axis] / 2.0, places.bands[layer].1 / 2.0);
            let is_end = position == 0 || position == last;
            let is_straight =
                is_end || is_near_node(layers, places, axis, &chain.slots[position - 1..]);
            let mut offsets = if position == 0 {
                across += port(layers, places, axis, slot, chain.slots[1]);
                vec![own, band]
            } else if position == last {
                across += port(layers, places, axis, slot, chain.slots[last - 1]);
                vec![-band, -own]
            } else if is_straight {
                vec![-band, band]
            } else {
                vec![0.0]
            };
            offsets.dedup();
            points.extend(offsets.iter().map(|offset| ([middle + offset, across], is_straight)));
        }
        let mut curve = through(&points);
        if chain.is_reversed {
            curve.reverse();
        }
        curve
    };
    layers.chains.iter().map(curve).collect()
}

/// Whether an edge that went on at its slant through the second of these slots might touch a node.
fn is_near_node(layers: &Layers, places: &Places, axis: usize, slots: &[usize]) -> bool {
    let [before, here, after] = [0, 1, 2].map(|at| places.centre(layers, slots[at]));
    let layer = layers.slots[slots[1]].layer;
    let slant = |other: Point| ((other[1] - here[1]) / (other[0] - here[0])).abs();
    let reach = slant(before).max(slant(after)) * places.bands[layer].1 / 2.0 + CLEARANCE;
    layers.rows[layer].iter().filter(|&&slot| slot < layers.node_count).any(|&node| {
        (places.across[node] - here[1]).abs() < layers.slots[node].size[1 - axis] / 2.0 + reach
    })
}

/// How far from the middle of a node's side its edge to the slot `next` begins.
fn port(layers: &Layers, places: &Places, axis: usize, node: usize, next: usize) -> f64 {
    let slot = &layers.slots[node];
    let edges = &slot.neighbours[usize::from(layers.slots[next].layer > slot.layer)];
    let before = edges.iter().filter(|other| places.across[other.0] < places.across[next]).count();
    let gaps = (edges.len() - 1) as f64;
    let gap = PORT_GAP.min((slot.size[1 - axis] - CORNERS).max(0.0) / gaps.max(1.0));
    (before as f64 - gaps / 2.0) * gap
}

/// Where the slope is free, it is the harmonic mean of those on both sides, or a little steeper to
/// make up for flat ends. That never overshoots.
fn through(points: &[(Point, bool)]) -> Vec<Point> {
    let secant = |from: usize| {
        let (a, b) = (points[from].0, points[from + 1].0);
        (b[1] - a[1]) / (b[0] - a[0])
    };
    let slope = |at: usize| match points[at].1 {
        false if secant(at - 1) * secant(at) > 0.0 => {
            let flat_ends = u8::from(points[at - 1].1) + u8::from(points[at + 1].1);
            (2.0 + 0.3 * f64::from(flat_ends)) / (secant(at - 1).recip() + secant(at).recip())
        }
        _ => 0.0,
    };
    let mut curve = vec![points[0].0];
    for at in 1..points.len() {
        let (from, to) = (points[at - 1].0, points[at].0);
        let reach = (to[0] - from[0]) * 0.38;
        curve.push([from[0] + reach, from[1] + reach * slope(at - 1)]);
        curve.extend([[to[0] - reach, to[1] - reach * slope(at)], to]);
    }
    curve
}
