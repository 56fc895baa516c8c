//! Samples of a ground program, a block at a time.

use std::collections::VecDeque;
use std::sync::Arc;

use problog_engine::{Error, Limits};
use problog_ground::{Literal, Restriction};
use problog_syntax::Term;

use super::Request;
use super::ahead::{Ahead, Share};
use super::posterior::Posterior;
use super::reach::{Reach, Reached};
use super::sample::{Numbering, Sample};
use crate::Solver;
use crate::diagrams::negative_cycle;
use crate::grounding::Grounded;
use crate::sampling::{Cost, LANES, Lanes, Plan, Source, Stream, Worlds};

const SHARE: Share = Share { work: 1 << 17, blocks: 64 };

/// All that the threads share.
pub(super) struct Ground {
    /// Its queries are the answers, and then the outcomes if their reach is followed.
    pub plan: Plan,
    pub evidence: Vec<Literal>,
    /// Draws the choices that the evidence depends on, unless worlds are rejected instead.
    pub posterior: Option<Posterior>,
    reach: Option<Reach>,
    /// The answers come first.
    terms: Arc<[Term]>,
    answers: usize,
    pub random: Stream,
}

impl Ground {
    pub(super) fn new(mut grounded: Grounded, request: Request) -> Result<Self, Error> {
        let (mut terms, mut roots) = (Numbering::default(), grounded.evidence.clone());
        for (answer, literal) in grounded.answers.into_iter().zip(grounded.queries) {
            roots.extend(terms.number_if_new(answer).map(|_| literal));
        }
        // The draws follow the numbers of this program's atoms, which no flag may change.
        let Restriction { program, roots: mut evidence, outcomes, .. } =
            Restriction::new(grounded.grounder.program(), &roots).map_err(negative_cycle)?;
        let mut queries = evidence.split_off(grounded.evidence.len());
        let (answers, mut reach) = (queries.len(), None);
        if request.follows_choices() {
            queries.extend(outcomes.iter().map(|&(_, image)| image));
            reach = Some(Reach::new(&mut grounded.grounder, &roots, request, &mut terms)?);
        }
        let (plan, terms) = (Plan::new(program, &evidence, &queries), terms.into_terms());
        let random = Stream::new(request.seed);
        Ok(Self { plan, evidence, posterior: None, reach, terms, answers, random })
    }

    fn cost(&self) -> Cost {
        let (reach, posterior) = (self.reach.as_ref(), self.posterior.as_ref());
        let work = reach.map_or(0, Reach::size) + posterior.map_or(0, Posterior::work_of_block);
        let bytes = reach.map_or(0, |reach| 2 * Worlds::bytes(&reach.plan));
        Cost { work: self.plan.size() + work, bytes: Worlds::bytes(&self.plan) + bytes }
    }
}

struct Drawn {
    /// The lanes that agree with the evidence, and have not been given yet.
    left: Lanes,
    answers: Vec<Lanes>,
    reached: Reached,
}

struct Drawer<'a> {
    ground: &'a Ground,
    worlds: Worlds<'a>,
    reach: Option<(&'a Reach, Worlds<'a>)>,
}

impl<'a> Drawer<'a> {
    fn new(ground: &'a Ground) -> Self {
        let worlds = |plan| Worlds::unweighted(plan, ground.random.branch(1));
        let reach = ground.reach.as_ref().map(|reach| (reach, worlds(&reach.plan)));
        Self { ground, worlds: worlds(&ground.plan), reach }
    }
}

impl Source for Drawer<'_> {
    type Block = Option<Drawn>;

    fn block(&mut self, number: u64, limits: &Limits) -> Result<Option<Drawn>, Error> {
        let block = match &self.ground.posterior {
            None => self.worlds.block(number, limits)?,
            Some(posterior) => {
                let outcomes = posterior.block(number, self.ground.random.branch(2), limits)?;
                self.worlds.given(number, outcomes, Lanes::range(0..posterior.width(number)))
            }
        };
        if block.agreeing.is_empty() {
            return Ok(None);
        }
        let (left, mut answers) = (block.agreeing, block.queries);
        let outcomes = answers.split_off(self.ground.answers);
        let reached = match &mut self.reach {
            Some((reach, worlds)) => reach.block(worlds, &outcomes, left, limits)?,
            None => Reached::default(),
        };
        Ok(Some(Drawn { left, answers, reached }))
    }
}

pub(super) struct GroundStream {
    ground: Ground,
    ahead: Ahead,
    blocks: VecDeque<Drawn>,
    /// The samples in those.
    pub ready: u64,
}

impl GroundStream {
    pub(super) fn new(ground: Ground) -> Self {
        Self { ground, ahead: Ahead::from(0), blocks: VecDeque::new(), ready: 0 }
    }

    pub(super) fn answers(&self) -> &[Term] {
        &self.ground.terms[..self.ground.answers]
    }

    pub(super) fn draw_ahead(&mut self, solver: &Solver, wanted: u64) -> Result<(), Error> {
        let ground = &self.ground;
        let wanted = match &ground.posterior {
            Some(posterior) => wanted.div_ceil(posterior.width(self.ahead.next) as u64),
            None if ground.evidence.is_empty() => wanted.div_ceil(LANES as u64),
            None => u64::MAX,
        };
        let sizes = (ground.cost(), SHARE);
        let batch = self.ahead.batch(solver, sizes, wanted, || Drawer::new(ground))?;
        for block in batch.into_iter().flatten() {
            self.ready += block.left.count();
            self.blocks.push_back(block);
        }
        Ok(())
    }

    pub(super) fn take(&mut self) -> Option<Sample> {
        let Drawn { left, answers, reached } = self.blocks.front()?;
        let lane = left.iter().next()?;
        let facts = reached.heads.iter().filter(|head| head.reached.contains(lane));
        let answers = answers.iter().enumerate();
        let sample = Sample {
            terms: Arc::clone(&self.ground.terms),
            shares_terms: true,
            answers: answers.map(|(at, lanes)| (at as u32, lanes.contains(lane))).collect(),
            facts: facts.map(|head| (head.number, head.holds.contains(lane))).collect(),
            probability: reached.probabilities.get(lane).copied(),
            output: String::new(),
        };
        let mut taken = Lanes::NONE;
        taken.insert(lane);
        self.discard(taken);
        Some(sample)
    }

    /// Takes at most `most` samples of one block, adds to the count of each answer those in which it
    /// holds, and gives their number.
    pub(super) fn count(&mut self, most: u64, counts: &mut [u64]) -> u64 {
        let Some(Drawn { left, answers, .. }) = self.blocks.front() else { return 0 };
        let end = (most < left.count()).then(|| left.iter().nth(most as usize)).flatten();
        let taken = end.map_or(*left, |end| *left & Lanes::range(0..end));
        for (count, &lanes) in counts.iter_mut().zip(answers) {
            *count += (lanes & taken).count();
        }
        self.discard(taken)
    }

    fn discard(&mut self, taken: Lanes) -> u64 {
        if let Some(block) = self.blocks.front_mut() {
            block.left &= !taken;
            if block.left.is_empty() {
                self.blocks.pop_front();
            }
        }
        self.ready -= taken.count();
        taken.count()
    }
}
