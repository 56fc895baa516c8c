//! Trying ways to compile a part under a growing budget, until one succeeds.
//!
//! Elimination wins where the treewidth is low, cuts where a program is long and its states are few,
//! and uncut diagrams where it is dense but its atoms are simple functions. A wrong guess costs
//! exponentially more than a right one, whereas trying all ways costs a constant factor.

use std::cell::OnceCell;
use std::iter;

use problog_bdd::BddError;
use problog_bdd::internal::Layout;

use crate::circuit::Circuit;
use crate::compile::Diagrams;
use crate::eliminate::{Elimination, Levelled};
use crate::error::Stop;
use crate::parts::Part;
use crate::plan::{Line, Order, Stage, chained};
use crate::{Technique, sweep};

/// A part of at most this many atoms is usually solved sooner than a plan is made for it.
const FEW_ATOMS: usize = 32;

/// Cuts this narrow cost little even if they come before a hard stage.
const NARROW: usize = 4;

/// A circuit that is reused is worth another search if it has more operations than this, and that
/// search may do as much work as it has operations, up to a limit. That is about ten evaluations.
const FEW_OPERATIONS: f64 = 2048.0;
const MOST_WORK_TO_IMPROVE: usize = 1 << 22;

enum Way {
    Uncut(Order),
    /// With a cut wherever at most this many bits cross it.
    Cut(usize, Order),
    /// Of the part with its wide atoms as chains.
    ChainedElimination(Elimination),
    Elimination(Elimination),
}

/// A way, and what its budget is divided by.
type Runner = (Way, usize);

/// The ways that are still in the running for one part.
pub(crate) struct Race {
    runners: Vec<Runner>,
    chained: OnceCell<Option<Part>>,
    line: OnceCell<Line>,
    /// Why the last runner dropped out.
    failure: BddError,
}

fn diagram_runners(is_cyclic: bool) -> Vec<Runner> {
    let [free, anchored, reversed] =
        [Layout::Free, Layout::Anchored, Layout::Reversed].map(Order::Arranged);
    if is_cyclic {
        return vec![
            (Way::Cut(NARROW, free), 2),
            (Way::Uncut(anchored), 1),
            (Way::Uncut(reversed), 2),
            (Way::Uncut(Order::FirstUse), 4),
            (Way::Cut(usize::MAX, free), 4),
        ];
    }
    vec![
        (Way::Cut(usize::MAX, Order::FirstUse), 1),
        (Way::Uncut(Order::FirstUse), 2),
        (Way::Uncut(anchored), 4),
        (Way::Cut(NARROW, Order::FirstUse), 4),
    ]
}

impl Race {
    pub(crate) fn new(part: &Part, technique: Technique, may_subtract: bool) -> Self {
        let is_cyclic = part.components.iter().any(|component| component.len() > 1);
        let cycles = if may_subtract { Levelled::Cycles } else { Levelled::None };
        let mut runners = diagram_runners(is_cyclic);
        // Without cycles, the first way meets only the states that can occur, and tables have all.
        runners.insert(
            usize::from(!is_cyclic),
            (Way::ChainedElimination(Elimination::new(cycles)), 1),
        );
        if may_subtract {
            runners.push((Way::Elimination(Elimination::new(Levelled::CyclesAndWideAtoms)), 4));
        }
        runners.retain(|(way, _)| match way {
            _ if technique == Technique::Auto => true,
            Way::Uncut(_) => technique == Technique::Diagrams,
            Way::Cut(..) => technique == Technique::Stages,
            Way::ChainedElimination(_) => technique == Technique::Elimination,
            Way::Elimination(_) => technique == Technique::Levels,
        });
        if technique == Technique::Auto && part.program.atoms().len() <= FEW_ATOMS {
            runners.insert(0, (Way::Uncut(Order::FirstUse), 4));
        }
        let (chained, line) = Default::default();
        Self { runners, chained, line, failure: BddError::OutOfMemory }
    }

    /// Why there will be no circuit, if every way has failed for good.
    pub(crate) fn failure(&self) -> Option<&BddError> {
        self.runners.is_empty().then_some(&self.failure)
    }

    /// Gives each way one more attempt.
    pub(crate) fn run(
        &mut self,
        part: &Part,
        budget: usize,
        diagrams: &Diagrams,
    ) -> Result<Option<Circuit>, BddError> {
        let mut waiting = std::mem::take(&mut self.runners).into_iter();
        while let Some((mut way, handicap)) = waiting.next() {
            diagrams.allow(budget / handicap);
            match self.attempt(&mut way, part, diagrams) {
                Ok(circuit) => {
                    self.runners.extend(waiting);
                    return Ok(Some(circuit));
                }
                Err(Stop::OverBudget) if budget < usize::MAX => self.runners.push((way, handicap)),
                Err(Stop::OverBudget | Stop::Failed(BddError::OutOfMemory)) => {
                    self.failure = BddError::OutOfMemory;
                }
                Err(Stop::Failed(error @ BddError::TooManyVariables { .. })) => {
                    self.failure = error
                }
                Err(Stop::Failed(error)) => return Err(error),
            }
        }
        Ok(None)
    }

    /// Tables are quick to plan but may be slow to fill, so the diagrams get a chance to be smaller.
    pub(crate) fn improve(
        &mut self,
        mut best: Circuit,
        part: &Part,
        diagrams: &Diagrams,
    ) -> Result<Circuit, BddError> {
        for (mut way, handicap) in std::mem::take(&mut self.runners) {
            let operations = best.operations();
            if operations <= FEW_OPERATIONS || !matches!(way, Way::Uncut(_) | Way::Cut(..)) {
                continue;
            }
            diagrams.allow((operations as usize).min(MOST_WORK_TO_IMPROVE) / handicap);
            match self.attempt(&mut way, part, diagrams) {
                Ok(circuit) if circuit.operations() < operations => best = circuit,
                _ => diagrams.limits.poll()?,
            }
        }
        Ok(best)
    }

    fn attempt(&self, way: &mut Way, part: &Part, diagrams: &Diagrams) -> Result<Circuit, Stop> {
        diagrams.limits.poll()?;
        let chained = || self.chained.get_or_init(|| chained(part)).as_ref().unwrap_or(part);
        match way {
            Way::Uncut(order) => sweep::run(part, iter::once(Stage::whole(part)), *order, diagrams),
            Way::Cut(max_width, order) => {
                let line = self.line.get_or_init(|| Line::new(chained()));
                sweep::run(chained(), line.stages(chained(), *max_width), *order, diagrams)
            }
            Way::ChainedElimination(elimination) => elimination.attempt(chained(), diagrams),
            Way::Elimination(elimination) => elimination.attempt(part, diagrams),
        }
    }
}
