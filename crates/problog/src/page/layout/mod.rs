//! A layered drawing of a graph, after Sugiyama, Tagawa and Toda (1981).
//!
//! Nodes stand in the even layers. A link has a slot in each layer that it crosses, and its label
//! takes one in an odd layer, so that nothing overlaps. `layers` assigns the slots, `order` reduces
//! crossings, and `places` straightens the links.

mod curves;
mod layers;
mod order;
mod places;

use self::layers::Layers;

/// An x and a y, or a width and a height.
pub(super) type Point = [f64; 2];

/// About the room that the page has for the drawing.
const ROOM: Point = [860.0, 680.0];
const MARGIN: f64 = 14.0;

pub(super) struct Edge {
    /// It leads with the flow of the drawing, unless that closes a cycle of earlier edges.
    pub ends: [usize; 2],
    pub label_size: Point,
    /// How much it matters that the edge be straight and uncrossed.
    pub weight: f64,
}

pub(super) struct Route {
    /// From the first end to the second: a point, and three more for each cubic Bézier curve.
    pub curve: Vec<Point>,
    pub label_centre: Point,
}

pub(super) struct Layout {
    pub size: Point,
    pub centres: Vec<Point>,
    pub routes: Vec<Route>,
}

impl Layout {
    /// From left to right or from top to bottom, whichever shows larger.
    pub(super) fn new(node_sizes: &[Point], edges: &[Edge]) -> Self {
        let mut layers = Layers::new(node_sizes, edges);
        order::reduce_crossings(&mut layers);
        let [rightwards, downwards] = [0, 1].map(|axis| Self::along(axis, &layers));
        // Nodes are wider than high, so their tops and bottoms have more room for edges.
        let has_hub =
            layers.slots.iter().flat_map(|slot| &slot.neighbours).any(|side| side.len() > 2);
        let handicap = if has_hub { 0.9 } else { 1.05 };
        if downwards.scale() > handicap * rightwards.scale() { downwards } else { rightwards }
    }

    fn along(axis: usize, layers: &Layers) -> Self {
        let places = places::find(layers, axis);
        let point = |[along, across]: Point| {
            let point = if axis == 0 { [along, across] } else { [across, along] };
            point.map(|coordinate| coordinate + MARGIN)
        };
        let centre = |slot: usize| point(places.centre(layers, slot));
        let routes = layers.chains.iter().zip(curves::find(layers, &places, axis));
        let routes = routes.map(|(chain, curve)| Route {
            curve: curve.into_iter().map(point).collect(),
            label_centre: centre(chain.label),
        });
        Self {
            size: point(places.size).map(|length| length + MARGIN),
            centres: (0..layers.node_count).map(centre).collect(),
            routes: routes.collect(),
        }
    }

    /// A page scrolls down more readily than sideways.
    fn scale(&self) -> f64 {
        (ROOM[0] / self.size[0]).min((ROOM[1] / self.size[1]).sqrt()).min(1.0)
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn edge(ends: [usize; 2]) -> Edge {
        Edge { ends, label_size: [30.0, 16.0], weight: 1.0 }
    }

    #[test]
    fn nothing_overlaps_in_graphs_with_cycles_and_parallel_edges() {
        for seed in 0..60 {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
            let count = random.random_range(2..14);
            let size = |_| [random.random_range(25.0..150.0), random.random_range(25.0..60.0)];
            let sizes: Vec<Point> = (0..count).map(size).collect();
            let ends = (0..2 * count).map(|_| [(); 2].map(|()| random.random_range(0..count)));
            let edges: Vec<_> = ends.filter(|[from, to]| from != to).map(edge).collect();
            let layout = Layout::new(&sizes, &edges);

            let labels = layout.routes.iter().map(|route| (route.label_centre, [30.0, 16.0]));
            let boxes: Vec<_> = layout.centres.iter().copied().zip(sizes).chain(labels).collect();
            let meet = |(a, a_size): (Point, Point), (b, b_size): (Point, Point)| {
                (0..2).all(|i| 2.0 * (a[i] - b[i]).abs() < a_size[i] + b_size[i])
            };
            for (position, &(centre, size)) in boxes.iter().enumerate() {
                assert!(
                    (0..2)
                        .all(|i| (size[i] / 2.0..layout.size[i] - size[i] / 2.0)
                            .contains(&centre[i]))
                );
                assert!(
                    !boxes[..position].iter().any(|&other| meet(other, (centre, size))),
                    "{seed}"
                );
            }
            for (edge, Route { curve, .. }) in edges.iter().zip(&layout.routes) {
                assert!(meet(boxes[edge.ends[0]], (curve[0], [1.0; 2])), "{seed}");
                assert!(meet(boxes[edge.ends[1]], (curve[curve.len() - 1], [1.0; 2])), "{seed}");
            }
        }
    }

    #[test]
    fn separate_paths_do_not_cross() {
        let edges =
            [[0, 1], [0, 2], [0, 3], [1, 6], [2, 5], [3, 4], [4, 7], [5, 7], [6, 7]].map(edge);
        let Layout { centres, .. } = Layout::new(&[[60.0, 30.0]; 8], &edges);
        let across = usize::from(centres[1][0] == centres[2][0]);
        let is_before = |a: usize, b: usize| centres[a][across] < centres[b][across];
        for (a, b) in [(1, 2), (1, 3), (2, 3)] {
            assert_eq!(is_before(a, b), is_before(7 - a, 7 - b));
        }
    }
}
