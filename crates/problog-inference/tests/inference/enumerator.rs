//! Possible worlds, one by one. This shares no code with inference, or with the engine.

/// A world is a set of facts, one bit each.
pub(crate) type World = u32;

pub(crate) struct Worlds<'a> {
    pub probabilities: &'a [f64],
}

fn contains(world: World, part: World) -> bool {
    world & part == part
}

impl Worlds<'_> {
    fn all(&self) -> std::ops::Range<World> {
        0..1 << self.probabilities.len()
    }

    pub(crate) fn probability(&self, holds: impl Fn(World) -> bool) -> f64 {
        let weight = |world: World| -> f64 {
            let factor =
                |(fact, p): (usize, &f64)| if world >> fact & 1 == 1 { *p } else { 1.0 - p };
            self.probabilities.iter().enumerate().map(factor).product()
        };
        self.all().filter(|&world| holds(world)).map(weight).sum()
    }

    /// The minimal worlds of a monotone query that can occur, most likely first.
    pub(crate) fn explanations(&self, holds: impl Fn(World) -> bool) -> Vec<(f64, World)> {
        let facts =
            |world: World| (0..self.probabilities.len()).filter(move |fact| world >> fact & 1 == 1);
        let is_minimal =
            |&world: &World| holds(world) && facts(world).all(|f| !holds(world ^ 1 << f));
        let weighed = |world| (facts(world).map(|fact| self.probabilities[fact]).product(), world);
        let mut explanations: Vec<(f64, World)> =
            self.all().filter(is_minimal).map(weighed).collect();
        explanations.retain(|(probability, _)| *probability > 0.0);
        explanations.sort_by(|a, b| b.0.total_cmp(&a.0));
        explanations
    }

    /// The k-probability, and the number of explanations in it.
    pub(crate) fn k_best(&self, explanations: &[(f64, World)], k: usize) -> (f64, usize) {
        let least =
            explanations.get(k - 1).map_or(0.0, |(probability, _)| probability * (1.0 - 1e-10));
        let best: Vec<World> =
            explanations.iter().filter(|(p, _)| *p >= least).map(|e| e.1).collect();
        (self.probability(|world| best.iter().any(|&part| contains(world, part))), best.len())
    }
}
