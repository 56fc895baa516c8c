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

/// A variable at more junctions than this belongs nowhere in particular, and goes to the top.
const MAX_JUNCTIONS: usize = 16;

/// Which variables of a part are related.
pub(super) struct Layout {
    bundles: Bundles,
    /// The bundles that are in no other, in the numbering of `sweep`.
    core: Vec<u32>,
    sweep: Sweep,
}

impl Layout {
    /// Leaf `i` of `part` has become variable `merged[i]`. Junctions are found before merging, when
    /// two of them seldom have more than one variable in common.
    pub(super) fn new(part: &Graph, merged: &[u32], variables: usize) -> Self {
        let mut junctions_of = vec![Vec::new(); variables];
        for (junctions, &variable) in junctions::of_leaves(part).into_iter().zip(merged) {
            junctions_of[variable as usize].extend(junctions);
        }
        let mut sizes: FxHashMap<u32, usize> = FxHashMap::default();
        for junctions in &mut junctions_of {
            junctions.sort_unstable();
            junctions.dedup();
            junctions.iter().for_each(|&junction| *sizes.entry(junction).or_default() += 1);
        }
        for junctions in &mut junctions_of {
            junctions.retain(|junction| *junction == START || sizes[junction] > 1);
            if junctions.len() > MAX_JUNCTIONS {
                junctions.clear();
            }
        }

        let count = renumber(&mut junctions_of);
        let bundles = Bundles::new(junctions_of, count);
        let core = bundles.outermost();
        let mut junctions_of: Vec<_> =
            core.iter().map(|&id| bundles.junctions(id).to_vec()).collect();
        let count = renumber(&mut junctions_of);
        Self { bundles, core, sweep: Sweep::new(junctions_of, count) }
    }

    /// The variables in a line that begins where the proofs do.
    pub(super) fn anchored_order(&self, limits: &Limits) -> Result<Vec<u32>, BddError> {
        let line = self.sweep.line(Some(START), limits)?;
        Ok(self.bundles.unpack(line.into_iter().map(|bundle| self.core[bundle as usize])))
    }

    /// The variables in a line that ends wherever it cuts least.
    pub(super) fn free_order(&self, limits: &Limits) -> Result<Vec<u32>, BddError> {
        let line = self.sweep.line(None, limits)?;
        Ok(self.bundles.unpack(line.into_iter().rev().map(|bundle| self.core[bundle as usize])))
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
