//! Running a plan on one block of worlds, with the widest instructions that the processor has.

use problog_bdd::Scaled;
use problog_engine::{Error, Limits};
use problog_ground::{Atom, Literal};
use pulp::{Arch, Simd, WithSimd};

use super::blocks::Source;
use super::demands::Demands;
use super::fixpoint::Fixpoint;
use super::lanes::Lanes;
use super::plan::{Plan, Step};
use super::random::Stream;
use super::values::Values;
use super::weighting::Weigher;

#[derive(Debug, PartialEq)]
pub(crate) struct Block {
    /// The worlds that agree with the evidence.
    pub agreeing: Lanes,
    /// Those of them in which each query holds.
    pub queries: Vec<Lanes>,
    /// The weight of each world, unless all are 1.
    pub weights: Option<Vec<Scaled>>,
}

pub(crate) struct Worlds<'a> {
    plan: &'a Plan,
    random: Stream,
    pub instructions: Arch,
    values: Values<'a>,
    fixpoint: Fixpoint,
    weigher: Option<Weigher<'a>>,
}

impl<'a> Worlds<'a> {
    /// With `demands`, the worlds are weighted.
    pub(super) fn new(plan: &'a Plan, demands: Option<&'a Demands<'a>>, random: Stream) -> Self {
        Self {
            plan,
            random,
            instructions: Arch::new(),
            values: Values::new(&plan.program, &plan.shares),
            fixpoint: Fixpoint::new(&plan.cycles),
            weigher: demands.map(Weigher::new),
        }
    }

    pub(crate) fn unweighted(plan: &'a Plan, random: Stream) -> Self {
        Self::new(plan, None, random)
    }

    /// The `open` lanes of a block in which some choices are made already: `outcomes` has the lanes
    /// of each of their outcomes. Constants among them are passed over.
    pub(crate) fn given(
        &mut self,
        number: u64,
        outcomes: impl Iterator<Item = (Literal, Lanes)>,
        open: Lanes,
    ) -> Block {
        self.values.start(self.random.branch(number).branch(0));
        outcomes.for_each(|(outcome, lanes)| self.values.set(outcome.atom(), lanes));
        self.evaluate(open)
    }

    fn evaluate(&mut self, open: Lanes) -> Block {
        let Self { plan, values, fixpoint, .. } = self;
        let (agreeing, queries) =
            self.instructions.dispatch(Evaluation { plan, values, fixpoint, open });
        Block { agreeing, queries, weights: None }
    }

    /// The most that one of these holds.
    pub(crate) fn bytes(plan: &Plan) -> usize {
        const LANES_PER_ATOM: usize = 7;
        LANES_PER_ATOM * size_of::<Lanes>() * plan.program.atoms().len()
    }
}

impl Source for Worlds<'_> {
    type Block = Block;

    fn block(&mut self, number: u64, limits: &Limits) -> Result<Block, Error> {
        let random = self.random.branch(number);
        self.values.start(random.branch(0));
        let (mut possible, mut weights) = (Lanes::ALL, None);
        if let Some(weigher) = &mut self.weigher {
            let weighed = weigher.block(random.branch(1), limits)?;
            (possible, weights) = (weighed.possible, Some(weighed.weights));
            self.values.settled = Some(weighed.settled);
        }
        let block = self.evaluate(possible);
        self.values.settled = None;
        Ok(Block { weights, ..block })
    }
}

struct Evaluation<'a, 'b> {
    plan: &'a Plan,
    values: &'a mut Values<'b>,
    fixpoint: &'a mut Fixpoint,
    /// The lanes that may still agree with the evidence. Atoms are right only in these.
    open: Lanes,
}

impl WithSimd for Evaluation<'_, '_> {
    type Output = (Lanes, Vec<Lanes>);

    /// It is compiled once for each instruction set, with all that it calls inlined.
    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        let Self { plan, values, fixpoint, mut open } = self;
        *values.derived(Atom::TRUE) = Lanes::ALL;
        for step in &plan.steps {
            match step {
                Step::Rule { head, body, is_first } => {
                    let known = *values.derived(*head) & Lanes::all_if(!is_first);
                    let new = values.all(plan.bodies.get(body), open & !known);
                    *values.derived(*head) = known | new;
                }
                Step::Search { head, cycle, goals } => {
                    let (network, unknown) = (&plan.cycles[*cycle], open & !*values.derived(*head));
                    let new = fixpoint.search(network, goals, unknown, &plan.bodies, values);
                    *values.derived(*head) |= new;
                }
                Step::Flood { cycle, exits } => {
                    fixpoint.flood(&plan.cycles[*cycle], exits, open, &plan.bodies, values);
                }
                Step::Observe(literal) => {
                    open = values.all(&[*literal], open);
                    if open.is_empty() {
                        break;
                    }
                }
            }
        }
        let mut queries = Vec::with_capacity(plan.queries.len());
        for &query in &plan.queries {
            queries.push(values.all(&[query], open));
        }
        (open, queries)
    }
}
