//! The chance of a part without a diagram, for many short proofs that cross in all directions.
//!
//! A diagram remembers everything across one cut of a line. Such proofs have no narrow line, but
//! most of their variables meet few others. So the part is [`expand`]ed into [`terms`], and its
//! variables are summed out in [`buckets`] by a [`plan`]. A [`problem`] whose tables would be too
//! large is first split into the cases of a variable, each of which simplifies and may fall apart.
//!
//! The costly cases are those in which most terms survive, and there some term is all but sure to
//! hold. It counts as sure if a [`bound`] proves that the difference is lost in [`rounding`].

mod bound;
mod buckets;
mod entry;
mod expand;
mod plan;
mod pool;
mod problem;
mod rounding;
mod table;
mod terms;
#[cfg(test)]
mod tests;

use self::entry::{Entry, Fails, Holds};
use self::plan::Plan;
use self::pool::Pool;
use self::problem::{Case, Problem};
use self::rounding::Rounding;
use super::graph::Graph;
use super::parts::Need;
use crate::probability::Chance;
use crate::{BddError, Limits, Scaled};

/// The tables of a plan that costs no more than this stay in the processor's cache.
const CHEAP: f64 = (1 << 21) as f64;

/// A plan up to this cost is still carried out if its cases would cost `DEARER` times as much.
const AFFORDABLE: f64 = (1 << 24) as f64;
const DEARER: f64 = 1.25;

/// The memory for each unit of a plan's cost: the largest kind of entry, in a few copies.
const BYTES_PER_COST: usize = 256;

/// Cases and their simplification often make the work this many times less than the first plan.
const SAVING: f64 = 64.0;

/// Each costly case of a problem that fails less often than this soon fails too seldom to count.
const NEARLY_SURE: f64 = 1e-2;

/// Bounds on the parts that are tried, which keep a hopeless attempt short.
const MAX_STEPS: usize = 1 << 22;
const MAX_VARIABLES: usize = 1 << 14;

/// The memory for each step of an expansion, while its terms are simplified.
const BYTES_PER_STEP: usize = 64;

/// A search that can stop when its budget is spent, and go on when given more.
pub(super) struct Elimination {
    frames: Vec<Frame>,
    /// Whether the terms are the ways for the part to be false.
    is_complement: bool,
    /// Absent if the probability that no term holds needs its own relative precision.
    rounding: Option<Rounding>,
    /// Whether the last tables had a likely result, as the next then tend to.
    was_likely: bool,
    pools: (Pool<Fails>, Pool<Holds>),
    cheap: f64,
    affordable: f64,
    first_cost: f64,
    work: u64,
}

/// A problem that is being solved, one component after another.
struct Frame {
    /// The cases left of the component at hand. Weights include those of the frames below.
    cases: Vec<Case>,
    components: Vec<Problem>,
    /// The weight of the worlds in which a term was found to hold, and of those in which the
    /// component at hand was found to fail. Only the latter go on to the next component.
    sum: Chance,
    /// The memory of this frame and those below.
    bytes: usize,
}

impl Elimination {
    /// None if the part has too many terms, or they are far too entangled.
    pub(super) fn new(part: &Graph, need: Need, limits: &Limits) -> Result<Option<Self>, BddError> {
        let max_steps = MAX_STEPS.min(limits.bytes() / BYTES_PER_STEP);
        let Some((terms, value)) = expand::expand(part, max_steps) else { return Ok(None) };
        limits.poll()?;
        let terms = terms.simplified().renumbered();
        let variables = terms.variables.len();
        if variables > MAX_VARIABLES || Plan::bytes(variables) > limits.bytes() {
            return Ok(None);
        }
        let mut work = 0;
        let Some(plan) = Plan::min_fill(&terms, 0, limits, &mut work)? else { return Ok(None) };
        let first_cost = plan.cost;
        let cases = vec![(Scaled::ONE, Problem { terms, plan })];
        let sum = Chance { holds: Scaled::ZERO, fails: Scaled::ZERO };
        let affordable = AFFORDABLE.min((limits.bytes() / BYTES_PER_COST) as f64);
        Ok(Some(Self {
            frames: vec![Frame { cases, components: Vec::new(), sum, bytes: 0 }],
            is_complement: !value,
            rounding: (value && need == Need::Holds).then(Rounding::new),
            was_likely: true,
            pools: (Pool::new(), Pool::new()),
            cheap: CHEAP.min(affordable),
            affordable,
            first_cost,
            work,
        }))
    }

    /// Whether the search can be expected to end within `budget`.
    pub(super) fn is_within_reach(&self, budget: u64) -> bool {
        self.first_cost <= SAVING * budget as f64
    }

    /// Whether the costliest case that waits is so sure to hold that rounding may absorb most of it.
    pub(super) fn is_nearly_sure(&mut self, limits: &Limits) -> Result<bool, BddError> {
        let waiting = self.frames.iter().flat_map(|frame| &frame.cases).map(|(_, problem)| problem);
        match waiting.max_by(|left, right| left.plan.cost.total_cmp(&right.plan.cost)) {
            Some(problem) if self.rounding.is_some() => {
                let fails = bound::fails_at_most(problem, limits, &mut self.work)?;
                Ok(fails.to_f64() < NEARLY_SURE)
            }
            _ => Ok(false),
        }
    }

    /// Goes on until done, or out of memory, or all the work so far exceeds `budget`. A unit of
    /// work is about one entry of a table.
    pub(super) fn run(&mut self, budget: u64, limits: &Limits) -> Result<Option<Chance>, BddError> {
        let result = self.search(budget, limits);
        // A build needs the memory until the next turn.
        self.pools = (Pool::new(), Pool::new());
        result
    }

    fn search(&mut self, budget: u64, limits: &Limits) -> Result<Option<Chance>, BddError> {
        while self.work <= budget
            && let Some(mut frame) = self.frames.pop_if(|frame| frame.bytes <= limits.bytes())
        {
            limits.poll()?;
            let mut inner = None;
            if let Some(case) = frame.cases.pop() {
                inner = self.solve_case(case, &mut frame, limits)?;
            } else if let Some(component) = frame.components.pop() {
                self.open_component(component, &mut frame, limits)?;
            } else if let Some(outer) = self.frames.last_mut() {
                outer.add(frame.sum);
                continue;
            } else {
                return Ok(Some(if self.is_complement {
                    frame.sum.complement()
                } else {
                    frame.sum
                }));
            }
            self.frames.push(frame);
            self.frames.extend(inner);
        }
        Ok(None)
    }

    /// Adds a case to `frame`, or returns a frame that will.
    fn solve_case(
        &mut self,
        (weight, problem): Case,
        frame: &mut Frame,
        limits: &Limits,
    ) -> Result<Option<Frame>, BddError> {
        let chance = if problem.plan.cost <= self.cheap {
            self.by_tables(&problem, limits)?
        } else if let Some(rounding) = &mut self.rounding
            && rounding.absorbs(weight * bound::fails_at_most(&problem, limits, &mut self.work)?)
        {
            Chance::ALWAYS
        } else {
            return Ok(Some(Frame {
                cases: Vec::new(),
                components: problem.components(&mut self.work),
                sum: Chance { holds: Scaled::ZERO, fails: weight },
                bytes: frame.bytes + 2 * problem.terms.bytes(),
            }));
        };
        self.record(weight, chance, frame);
        Ok(None)
    }

    /// Adds a component to `frame`, or gives it the component's cases.
    fn open_component(
        &mut self,
        mut problem: Problem,
        frame: &mut Frame,
        limits: &Limits,
    ) -> Result<(), BddError> {
        let weight = std::mem::replace(&mut frame.sum.fails, Scaled::ZERO);
        problem.replan(limits, &mut self.work)?;
        let cost = problem.plan.cost;
        if cost > self.cheap {
            let cases = problem.cases(limits, &mut self.work)?;
            if !cases.is_empty()
                && (cost > self.affordable || problem::cost(&cases) < DEARER * cost)
            {
                frame.cases.extend(cases.into_iter().map(|(share, case)| (weight * share, case)));
                return Ok(());
            }
        }
        let chance = self.by_tables(&problem, limits)?;
        self.record(weight, chance, frame);
        Ok(())
    }

    fn record(&mut self, weight: Scaled, chance: Chance, frame: &mut Frame) {
        let holds = weight * chance.holds;
        frame.add(Chance { holds, fails: weight * chance.fails });
        if let Some(rounding) = &mut self.rounding {
            rounding.found(holds);
        }
    }

    /// Uses the fastest kind of entry that keeps the precision.
    fn by_tables(&mut self, problem: &Problem, limits: &Limits) -> Result<Chance, BddError> {
        let (terms, order, work) = (&problem.terms, &problem.plan.order, &mut self.work);
        for is_likely in [self.was_likely, !self.was_likely] {
            let chance = if is_likely {
                buckets::eliminate_all(terms, order, &mut self.pools.0, limits, work)?.chance()
            } else {
                buckets::eliminate_all(terms, order, &mut self.pools.1, limits, work)?.chance()
            };
            if let Some(chance) = chance {
                // The small components between two large ones say nothing about those.
                if problem.plan.cost > self.cheap / 16.0 {
                    self.was_likely = is_likely;
                }
                return Ok(chance);
            }
        }
        buckets::eliminate_all(terms, order, &mut Pool::new(), limits, work)
    }
}

impl Frame {
    fn add(&mut self, Chance { holds, fails }: Chance) {
        self.sum = Chance { holds: self.sum.holds + holds, fails: self.sum.fails + fails };
    }
}
