//! A growing set of the choices that matter most to an event.
//!
//! It draws worlds until one has the event although the choices so far do not decide it, and adds a
//! witness from that world. So each way for the event to hold is found about as soon as it is likely.

use problog_circuit::CircuitError;
use problog_ground::{Choice, GroundProgram, Literal};

use super::super::meter::{Meter, Stop};
use super::cone::Cone;
use super::witness::witness;
use super::worlds::{Observed, Worlds};

/// Once fair worlds show nothing new, tilted ones find what is too rare for them.
const TILTS: [i32; 15] = [0, 1, -1, 2, -2, 4, -4, 8, -8, 12, -12, 20, -20, 40, -40];
/// How many draws in a row may show nothing at one tilt, in each pass over the tilts.
const PATIENCE: [usize; 2] = [2, 16];
const STAGES: usize = TILTS.len() * PATIENCE.len();
const PATIENCE_FACTOR_WHEN_FAIR: usize = 8;
/// After this many draws, the caller gets what there is, and may turn to something more promising.
const DRAWS_PER_GROWTH: u64 = 12;

const NEVER: usize = usize::MAX;

/// The first witnesses decide the most, so each number of them is a selection of its own. Past the
/// last that can be found, every choice is kept.
pub(crate) struct Selection {
    pub(super) cone: Cone,
    observed: Observed,
    /// For each choice of the cone, the witness that added it.
    added_by: Vec<usize>,
    witnesses: usize,
    worlds: Worlds,
    /// Those of `worlds` that have the event and no witness yet.
    unexplained: u64,
    draws: u64,
    /// How many tilts have been given up, and how many draws have shown nothing since.
    stage: usize,
    idle_draws: usize,
}

impl Selection {
    /// For the event that all of `conjunction` holds or, without `holds`, that some of it does not.
    /// Worlds agree with those literals of `evidence` that are outcomes.
    pub(crate) fn new(
        program: &GroundProgram,
        conjunction: &[Literal],
        holds: bool,
        evidence: &[Literal],
    ) -> Self {
        let cone = Cone::new(program, conjunction, holds);
        let observed = evidence.iter().filter_map(|literal| {
            let outcome = program.outcome(literal.atom())?;
            Some(((outcome.choice, outcome.position), !literal.is_negated()))
        });
        Self {
            observed: observed.collect(),
            added_by: vec![NEVER; cone.choices.len()],
            cone,
            witnesses: 0,
            worlds: Worlds::default(),
            unexplained: 0,
            draws: 0,
            stage: 0,
            idle_draws: 0,
        }
    }

    fn is_exhausted(&self) -> bool {
        self.stage == STAGES
    }

    /// Ends the search for witnesses.
    pub(super) fn keep_all(&mut self) {
        self.stage = STAGES;
    }

    /// Whether the selection of this size has every choice.
    pub(crate) fn is_whole(&self, size: usize) -> bool {
        self.is_exhausted() && size > self.witnesses
    }

    pub(super) fn keeps(&self, size: usize, choice: usize) -> bool {
        self.added_by[choice] < size || self.is_whole(size)
    }

    /// The choices of the selection of this size.
    pub(crate) fn choices(&self, size: usize) -> impl Iterator<Item = Choice> {
        let all = self.cone.choices.iter().enumerate();
        all.filter(move |&(at, _)| self.keeps(size, at)).map(|(_, &(choice, _))| choice)
    }

    /// Looks for witnesses until there are `size`, for a while. Gives that size or a smaller one that
    /// is new, if it got that far.
    pub(crate) fn grow(
        &mut self,
        size: usize,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<Option<usize>, CircuitError> {
        let mut meter = Meter::unlimited(should_stop);
        let (witnesses, draws) = (self.witnesses, self.draws);
        while self.witnesses < size {
            let has_waited = self.is_exhausted() || self.draws - draws >= DRAWS_PER_GROWTH;
            if has_waited && self.witnesses > witnesses {
                return Ok(Some(self.witnesses));
            }
            if has_waited {
                return Ok(self.is_exhausted().then_some(size));
            }
            self.step(&mut meter)?;
        }
        Ok(Some(size))
    }

    fn step(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        meter.spend(self.cone.size())?;
        if self.unexplained == 0 {
            self.draw();
        } else {
            let world = self.unexplained.trailing_zeros();
            self.unexplained &= !(1 << world);
            let is_kept = |choice: usize| self.added_by[choice] != NEVER;
            for choice in witness(&self.cone, &self.worlds, world, &is_kept) {
                self.added_by[choice] = self.witnesses;
            }
            (self.witnesses, self.idle_draws) = (self.witnesses + 1, 0);
        }
        if self.unexplained != 0 {
            let is_kept = |choice: usize| self.added_by[choice] != NEVER;
            self.unexplained &= !self.worlds.decided(&self.cone, is_kept);
        }
        Ok(())
    }

    fn draw(&mut self) {
        let (tilt, patience) =
            (TILTS[self.stage % TILTS.len()], PATIENCE[self.stage / TILTS.len()]);
        if self.idle_draws == patience * if tilt == 0 { PATIENCE_FACTOR_WHEN_FAIR } else { 1 } {
            (self.stage, self.idle_draws) = (self.stage + 1, 0);
            return;
        }
        self.worlds = Worlds::draw(&self.cone, self.draws, tilt, &self.observed);
        self.unexplained = self.worlds.of(self.cone.root);
        (self.draws, self.idle_draws) = (self.draws + 1, self.idle_draws + 1);
    }
}
