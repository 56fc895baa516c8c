//! Orders of the variables that are likely to give a small diagram.
//!
//! A diagram is narrow where few variables above are related to variables below. So [`junctions`]
//! finds which are related, [`bundles`] ties up those whose place is obvious, and [`sweep`] lines up
//! the rest.

mod bundles;
mod junctions;
mod sweep;

use rustc_hash::FxHashMap;

use self::bundles::Bundles;
use self::sweep::Sweep;
use super::graph::Graph;
use crate::{BddError, Limits};

/// The junction at which proofs start.
const START: u32 = 0;

/// A variable at more junctions than this belongs nowhere in particular, and goes to one end.
const MAX_JUNCTIONS: usize = 16;

/// A way to order the variables.
#[derive(Clone, Copy)]
pub(super) enum Heuristic {
    /// Depth first, as the formula mentions them.
    FirstUse,
    /// A line that cuts few junctions, and begins where the proofs do.
    Anchored,
    /// A line that cuts few junctions, and ends wherever is best.
    Free,
    /// A line that cuts few meetings, with no guess at which are the same junction.
    Literal,
}

impl Heuristic {
    /// The variables from top to bottom, where leaf `i` of `part` has become variable `merged[i]`.
    ///
    /// Junctions are found before twins are merged, when two seldom have two variables in common.
    pub(super) fn order(
        self,
        part: &Graph,
        merged: &[u32],
        limits: &Limits,
    ) -> Result<Vec<u32>, BddError> {
        let variables = merged.iter().max().map_or(0, |&last| last + 1);
        let junctions_of_leaves = match self {
            Self::FirstUse => return Ok((0..variables).collect()),
            Self::Anchored | Self::Free => junctions::pieced_together(part),
            Self::Literal => junctions::as_seen(part),
        };
        limits.poll()?;
        let mut junctions_of = vec![Vec::new(); variables as usize];
        for (junctions, &variable) in junctions_of_leaves.into_iter().zip(merged) {
            junctions_of[variable as usize].extend(junctions);
        }
        let layout = match self {
            Self::Anchored => Layout::Anchored,
            Self::Free => Layout::Reversed,
            _ => Layout::Free,
        };
        arrange(junctions_of, layout, usize::MAX, limits)
    }
}

/// Where a line made by [`arrange`] begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// At junction 0.
    Anchored,
    /// Wherever is best.
    Free,
    /// Where the free line ends.
    Reversed,
}

/// Lines up items so that few junctions have items on both sides of any point, which makes a good
/// variable order. Item `i` lies at `junctions_of[i]`, as an edge of a graph lies at its two ends.
///
/// The search settles for a worse line rather than look at many more than `effort` items.
///
/// # Errors
///
/// [`BddError::Interrupted`] if `limits` ask to stop.
pub fn arrange(
    mut junctions_of: Vec<Vec<u32>>,
    layout: Layout,
    effort: usize,
    limits: &Limits,
) -> Result<Vec<u32>, BddError> {
    prune(&mut junctions_of);
    let count = renumber(&mut junctions_of);
    let bundles = Bundles::new(junctions_of, count);

    let core = bundles.outermost();
    let mut junctions_of: Vec<_> = core.iter().map(|&id| bundles.junctions(id).to_vec()).collect();
    let count = renumber(&mut junctions_of);
    let start = (layout == Layout::Anchored).then_some(START);
    let mut line = Sweep::new(junctions_of, count).line(start, effort, limits)?;
    if layout == Layout::Reversed {
        line.reverse();
    }
    Ok(bundles.unpack(line.into_iter().map(|bundle| core[bundle as usize])))
}

/// Drops the junctions that say nothing about where a variable belongs.
fn prune(junctions_of: &mut [Vec<u32>]) {
    let mut sizes: FxHashMap<u32, usize> = FxHashMap::default();
    for junctions in junctions_of.iter_mut() {
        junctions.sort_unstable();
        junctions.dedup();
        junctions.iter().for_each(|&junction| *sizes.entry(junction).or_default() += 1);
    }
    for junctions in junctions_of {
        junctions.retain(|junction| *junction == START || sizes[junction] > 1);
        if junctions.len() > MAX_JUNCTIONS {
            junctions.clear();
        }
    }
}

/// Numbers the junctions without gaps, [`START`] staying first, and tells how many there are.
fn renumber(junctions_of: &mut [Vec<u32>]) -> usize {
    let mut numbers = FxHashMap::from_iter([(START, START)]);
    for junction in junctions_of.iter_mut().flatten() {
        let fresh = numbers.len() as u32;
        *junction = *numbers.entry(*junction).or_insert(fresh);
    }
    numbers.len()
}
