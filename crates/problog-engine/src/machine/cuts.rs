//! Cuts and collections over probabilistic goals.
//!
//! The worlds in which an assumption is false are covered by backtracking over it, so a cut may not
//! simply remove a choice point that is older than an assumption. A search for proofs refuses such a
//! cut. Grounding keeps the choice point, and resumes it under a guard: a literal saying that the
//! cut was not reached. Negation, if-then-else and `once/1` get their meaning from this alone.

use problog_ground::Literal;
use rustc_hash::FxHashMap;

use super::Machine;
use crate::compile::stubs;
use crate::exception::Outcome;
use crate::ground::GroundBuilder;
use crate::observer::Observer;

/// A choice point that has been cut in some worlds.
struct Spared {
    alternative: u32,
    /// Each holds where some cut was reached.
    cuts: Vec<Literal>,
    /// The highest level that one of them cut back to.
    cut_level: usize,
}

#[derive(Default)]
pub(super) struct Guards {
    /// By the level of the choice point.
    spared: FxHashMap<usize, Spared>,
    /// The position of each guard in the proof, and its cut level.
    in_proof: Vec<(usize, usize)>,
}

impl Guards {
    /// Call it before the proof grows at `position`.
    #[inline]
    pub(super) fn forget_from(&mut self, position: usize) {
        while self.in_proof.pop_if(|(at, _)| *at >= position).is_some() {}
    }

    fn cut_level_at(&self, position: usize) -> Option<usize> {
        let found = self.in_proof.binary_search_by_key(&position, |&(at, _)| at);
        found.ok().map(|index| self.in_proof[index].1)
    }
}

impl<O: Observer> Machine<'_, O> {
    fn depends_on_world(&self, level: usize) -> bool {
        let oldest = self.choice_points.get(level);
        oldest.is_some_and(|oldest| (oldest.marks.proof as usize) < self.proof.len())
    }

    #[inline]
    pub(super) fn cut(&mut self, level: usize) -> Outcome<()> {
        if self.depends_on_world(level) {
            return self.cut_in_some_worlds(level, usize::MAX);
        }
        self.discard(level);
        Ok(())
    }

    pub(super) fn soft_cut(&mut self, level: usize) -> Outcome<()> {
        let is_uncertain = self.depends_on_world(level);
        match self.choice_points.get_mut(level) {
            Some(point) if point.alternative == stubs::FAIL => {}
            Some(_) if is_uncertain => return self.cut_in_some_worlds(level, level + 1),
            Some(point) => point.alternative = stubs::FAIL,
            None => {}
        }
        Ok(())
    }

    /// Cuts the choice points from `level` up to `end`.
    #[inline(never)]
    fn cut_in_some_worlds(&mut self, level: usize, end: usize) -> Outcome<()> {
        if self.context.ground.is_none() {
            let length = self.choice_points[level].marks.proof as usize;
            return self.require_proof_length(length, "a cut, a condition or a negation");
        }
        if end == usize::MAX {
            self.discard_extensions();
        }
        self.guards.forget_from(self.proof.len());
        let (mut reached, mut covered_from) = (Literal::TRUE, self.proof.len());
        for index in (level..end.min(self.choice_points.len())).rev() {
            let point = self.choice_points[index];
            if matches!(point.alternative, stubs::FAIL | stubs::CATCH_MARK) {
                continue;
            }
            // The guard of an earlier cut to this level is implied, as that cut spared these too.
            let is_needed = |&position: &usize| {
                self.guards.cut_level_at(position).is_none_or(|cut| cut > level)
            };
            let start = point.marks.proof as usize;
            let mut codes: Vec<u32> = (start..covered_from)
                .filter(is_needed)
                .map(|at| self.proof.as_slice()[at])
                .collect();
            codes.push(reached.code());
            (reached, covered_from) = (self.conjunction(&codes), start);

            if point.alternative != stubs::UNLESS_CUT {
                let spared =
                    Spared { alternative: point.alternative, cuts: Vec::new(), cut_level: 0 };
                self.guards.spared.insert(index, spared);
                self.choice_points[index].alternative = stubs::UNLESS_CUT;
            }
            if let Some(spared) = self.guards.spared.get_mut(&index) {
                spared.cuts.push(reached);
                spared.cut_level = spared.cut_level.max(level);
            }
        }
        Ok(())
    }

    fn conjunction(&mut self, codes: &[u32]) -> Literal {
        self.context.ground.as_mut().map_or(Literal::TRUE, |ground| ground.conjunction(codes))
    }

    /// Resumes a spared choice point, in the worlds where no cut reached it.
    pub(super) fn unless_cut(&mut self) -> u32 {
        let level = self.choice_points.len();
        let Some(Spared { alternative, cuts, cut_level }) = self.guards.spared.remove(&level)
        else {
            return stubs::FAIL;
        };
        let mut codes: Vec<u32> = cuts.iter().map(|&cut| (!cut).code()).collect();
        // A scan that is cut at each of its answers would otherwise pile up a guard for each.
        self.guards.forget_from(self.proof.len());
        let shared = self.choice_points.last().map_or(0, |older| older.marks.proof as usize);
        if let Some(last) = self.proof.len().checked_sub(1).filter(|&last| last >= shared)
            && self.guards.cut_level_at(last) == Some(cut_level)
        {
            codes.push(self.proof.as_slice()[last]);
            self.proof.truncate(last);
        }
        let (guard, position) = (self.conjunction(&codes), self.proof.len());
        if !self.assume(guard) {
            self.context.close_cursors(level);
            return stubs::FAIL;
        }
        if self.proof.len() > position {
            self.guards.in_proof.push((position, cut_level));
        }
        alternative
    }

    /// `'$assume'(Code)`, for the condition of a collected solution or its negation. The conditions
    /// of one collection share literals, so seeing into them rules out many lists.
    pub(super) fn assume_condition(&mut self) -> bool {
        let code = self.context.heap.deref(self.registers[0]).as_small();
        let Some(condition) =
            code.and_then(|code| u32::try_from(code).ok()).map(Literal::from_code)
        else {
            return false;
        };
        let is_known =
            |ground: &&GroundBuilder| condition.atom().index() < ground.program.atoms().len();
        let Some(ground) =
            self.context.ground.as_ref().filter(is_known).filter(|_| condition != Literal::TRUE)
        else {
            return condition == Literal::TRUE;
        };
        let parts = ground.parts(condition).to_vec();
        if !parts.into_iter().chain([condition]).all(|literal| self.assume(literal)) {
            return false;
        }
        let is_assumed = |literal: &Literal| self.proof.contains(literal.code(), self.rule_start);
        let is_violated = |&code: &u32| {
            let parts = self
                .context
                .ground
                .as_ref()
                .map_or(&[][..], |g| g.parts(!Literal::from_code(code)));
            !parts.is_empty() && parts.iter().all(is_assumed)
        };
        const RECENT: usize = 64;
        !self.proof.as_slice()[self.rule_start as usize..]
            .iter()
            .rev()
            .take(RECENT)
            .any(is_violated)
    }

    /// The code of the literal for all that has been assumed since the proof had this length.
    pub(super) fn condition_since(&mut self, length: usize) -> Outcome<u32> {
        let assumed = self.proof.as_slice().get(length..).unwrap_or_default();
        match &mut self.context.ground {
            Some(ground) => Ok(ground.flat_conjunction(assumed).code()),
            None => self
                .require_proof_length(length, "collecting solutions")
                .map(|()| Literal::TRUE.code()),
        }
    }
}
