//! Arranging bundles in a line that cuts few junctions, by beam search.
//!
//! A junction is *open* at a point of the line if it has bundles on both sides. A diagram has to
//! remember something about each open junction, so its width grows exponentially with their number.
//! The search reaches one junction at a time, and places a bundle once all its junctions are reached.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::{BddError, Limits};

/// About how much wider a diagram gets with each open junction.
const GROWTH: f64 = 2.5;

/// For how many more bundles a line is expected to stay as wide as it is.
const LOOKAHEAD: f64 = 4.0;

const MAX_BEAM: usize = 64;

/// The beam narrows so that it makes about this many steps in all.
const STEPS: usize = 1 << 14;

/// Copying a prefix handles about this many junctions in the time of one look at a bundle.
const COPIES_PER_VISIT: usize = 32;

pub(super) struct Sweep {
    junctions_of: Vec<Vec<u32>>,
    bundles_at: Vec<Vec<u32>>,
}

/// The beginning of a line.
#[derive(Clone)]
struct Prefix {
    placed: Vec<u32>,
    reached: Vec<bool>,
    /// How many bundles each junction still waits for.
    waiting: Vec<u32>,
    open: Vec<u32>,
    score: Score,
}

#[derive(Clone, Copy, Default)]
struct Score {
    width: i32,
    /// An estimate of the diagram's nodes so far.
    nodes: f64,
    /// A hash of the reached set: prefixes that agree on it have the same future.
    key: u64,
}

impl Score {
    fn promise(&self) -> f64 {
        self.nodes + LOOKAHEAD * GROWTH.powi(self.width)
    }
}

impl Sweep {
    pub(super) fn new(junctions_of: Vec<Vec<u32>>, junctions: usize) -> Self {
        let mut bundles_at = vec![Vec::new(); junctions];
        for (bundle, junctions) in (0..).zip(&junctions_of) {
            junctions.iter().for_each(|&junction| bundles_at[junction as usize].push(bundle));
        }
        Self { junctions_of, bundles_at }
    }

    /// All bundles in a good order, beginning at the junction `start` if there is one.
    ///
    /// The beam narrows to look at about `effort` bundles in all. If even one prefix is too many,
    /// the last junctions are taken by number.
    pub(super) fn line(
        &self,
        start: Option<u32>,
        mut effort: usize,
        limits: &Limits,
    ) -> Result<Vec<u32>, BddError> {
        let junctions = self.bundles_at.len();
        let loose = (0..).zip(&self.junctions_of).filter(|(_, junctions)| junctions.is_empty());
        let mut beam = vec![Prefix {
            placed: loose.map(|(bundle, _)| bundle).collect(),
            reached: vec![false; junctions],
            waiting: self.bundles_at.iter().map(|bundles| bundles.len() as u32).collect(),
            open: Vec::new(),
            score: Score::default(),
        }];
        for step in 0..junctions {
            limits.poll()?;
            let (mut moves, mut work) = (Vec::new(), 0);
            for (index, prefix) in beam.iter_mut().enumerate() {
                let choices = match (step, start) {
                    (0, Some(start)) => vec![start],
                    (0, None) => (0..junctions as u32).collect(),
                    _ => self.choices(prefix),
                };
                let visited = prefix.open.iter().chain(&choices);
                work += visited.map(|&at| self.bundles_at[at as usize].len()).sum::<usize>();
                work += 1 + junctions / COPIES_PER_VISIT;
                for junction in choices {
                    let score = self.score_after(prefix, junction);
                    moves.push((score.promise(), score.key, index, junction));
                }
            }
            moves.sort_by(|left, right| left.0.total_cmp(&right.0));
            let mut seen = FxHashSet::default();
            moves.retain(|&(_, key, ..)| seen.insert(key));
            effort = effort.saturating_sub(work);
            let affordable = effort / (junctions - step) / work.div_ceil(beam.len());
            moves.truncate((STEPS / junctions).min(affordable).clamp(1, MAX_BEAM));
            let extended = moves.into_iter().map(|(_, _, index, junction)| {
                let mut prefix = beam[index].clone();
                self.reach(&mut prefix, junction);
                prefix.open.push(junction);
                prefix.open.retain(|&junction| prefix.waiting[junction as usize] > 0);
                prefix
            });
            beam = extended.collect();
            if effort == 0 {
                break;
            }
        }
        let mut best = beam.swap_remove(0);
        for junction in 0..junctions {
            if !best.reached[junction] {
                self.reach(&mut best, junction as u32);
            }
        }
        Ok(best.placed)
    }

    /// The unreached junctions next to open ones, or failing that the first unreached one.
    fn choices(&self, prefix: &Prefix) -> Vec<u32> {
        let unreached = |&junction: &u32| !prefix.reached[junction as usize];
        let bundles = prefix.open.iter().flat_map(|&junction| &self.bundles_at[junction as usize]);
        let near = bundles.flat_map(|&bundle| &self.junctions_of[bundle as usize]);
        let mut choices: Vec<u32> = near.copied().filter(unreached).collect();
        choices.sort_unstable();
        choices.dedup();
        if choices.is_empty() {
            choices.extend((0..self.bundles_at.len() as u32).find(unreached));
        }
        choices
    }

    /// Tries a move and takes it back, which is cheaper than a copy.
    fn score_after(&self, prefix: &mut Prefix, junction: u32) -> Score {
        let (before, placed) = (prefix.score, prefix.placed.len());
        self.reach(prefix, junction);
        prefix.reached[junction as usize] = false;
        for bundle in prefix.placed.drain(placed..) {
            for &junction in &self.junctions_of[bundle as usize] {
                prefix.waiting[junction as usize] += 1;
            }
        }
        std::mem::replace(&mut prefix.score, before)
    }

    fn reach(&self, prefix: &mut Prefix, junction: u32) {
        let Prefix { placed, reached, waiting, score, .. } = prefix;
        reached[junction as usize] = true;
        score.key ^= FxBuildHasher.hash_one((junction, junction));
        score.width += i32::from(waiting[junction as usize] > 0);
        score.nodes += GROWTH.powi(score.width);

        let first = placed.len();
        placed.extend(self.bundles_at[junction as usize].iter().filter(|&&bundle| {
            self.junctions_of[bundle as usize].iter().all(|&other| reached[other as usize])
        }));
        // Bundles that close a junction go first, then dead ends, then the rest.
        placed[first..].sort_by_key(|&bundle| {
            let others = self.junctions_of[bundle as usize].iter().filter(|&&at| at != junction);
            others.map(|&other| (waiting[other as usize], other)).min().unwrap_or((2, 0))
        });
        for &bundle in &placed[first..] {
            score.nodes += GROWTH.powi(score.width);
            for &other in &self.junctions_of[bundle as usize] {
                waiting[other as usize] -= 1;
                score.width -= i32::from(waiting[other as usize] == 0);
            }
        }
    }
}
