//! Likelihood weighting (Fung and Chang, 1989), for ground programs.
//!
//! The evidence demands literals, and their rules demand others. A demanded outcome is not drawn but
//! set, and the world's weight is multiplied by its probability. Where several rules could meet a
//! demand, their bodies are sampled first. Only worlds that contradict the evidence are ever ruled
//! out, and every departure from the program's probabilities enters the weight. So the estimate is
//! consistent whatever is left undemanded, provided that the finished world is checked.
//!
//! Demands differ from world to world, so they are followed one lane at a time. The other choices,
//! the check and the queries are left to the block.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use problog_bdd::Scaled;
use problog_engine::{Error, Limits};
use problog_ground::{Atom, Literal};

use super::demands::{Case, Demands};
use super::lanes::{LANES, Lanes};
use super::partial_world::PartialWorld;
use super::random::{Stream, pick};
use super::values::Settled;

const WORK_BETWEEN_CHECKS: usize = 1 << 16;

pub(super) struct Weighed {
    /// The lanes that met no contradiction.
    pub possible: Lanes,
    pub weights: Vec<Scaled>,
    pub settled: Settled,
}

/// No way to complete the world agrees with the evidence.
struct Contradiction;

pub(super) struct Weigher<'a> {
    demands: &'a Demands<'a>,
    world: PartialWorld<'a>,
    /// Literals that must hold. They are all set before anything more is drawn.
    demanded: Vec<Literal>,
    /// Demands that need their rules sampled. The lowest comes first, as parents before children.
    deferred: BinaryHeap<Reverse<(usize, Literal)>>,
    cases: Vec<&'a Case>,
    /// For each of `cases`, the probability that it is the first to hold.
    firsts: Vec<f64>,
}

impl<'a> Weigher<'a> {
    pub(super) fn new(demands: &'a Demands<'a>) -> Self {
        let (demanded, deferred, cases, firsts) = Default::default();
        Self { demands, world: PartialWorld::new(demands), demanded, deferred, cases, firsts }
    }

    pub(super) fn block(&mut self, random: Stream, limits: &Limits) -> Result<Weighed, Error> {
        let program = self.demands.program;
        let mut settled = Settled {
            choices: vec![Lanes::NONE; program.choices().len()],
            outcomes: vec![Lanes::NONE; program.atoms().len()],
        };
        let (mut possible, mut weights) = (Lanes::NONE, vec![Scaled::ZERO; LANES]);
        let lanes_between_checks = 1 + WORK_BETWEEN_CHECKS / (1 + self.demands.size);
        for (lane, weight) in weights.iter_mut().enumerate() {
            if lane.is_multiple_of(lanes_between_checks) {
                limits.check_time()?;
            }
            self.world.start(random.branch(lane as u64));
            if self.meet_evidence().is_ok() {
                *weight = self.world.finish(&mut settled, lane);
            }
            if !weight.is_zero() {
                possible.insert(lane);
            }
        }
        Ok(Weighed { possible, weights, settled })
    }

    fn meet_evidence(&mut self) -> Result<(), Contradiction> {
        self.deferred.clear();
        self.demanded.clear();
        self.demanded.extend(self.demands.evidence);
        loop {
            while let Some(literal) = self.demanded.pop() {
                self.demand(literal)?;
            }
            match self.deferred.pop() {
                None => return Ok(()),
                Some(Reverse((_, literal))) if literal.is_negated() => {
                    self.refute(literal.atom())?
                }
                Some(Reverse((_, literal))) => self.prove(literal.atom())?,
            }
        }
    }

    /// Makes a literal hold, and demands what follows without drawing anything.
    fn demand(&mut self, literal: Literal) -> Result<(), Contradiction> {
        let (program, atom) = (self.demands.program, literal.atom());
        if let Some(holds) = self.world.value(literal) {
            return if holds { Ok(()) } else { Err(Contradiction) };
        }
        let definition = self.demands.of(atom);
        if program.outcome(atom).is_some() {
            let chance = self.world.chance(literal);
            if chance == 0.0 {
                return Err(Contradiction);
            }
            self.world.weigh(chance);
        } else if literal.is_negated() {
            let alone = program.rules(atom).filter(|body| body.len() == 1);
            self.demanded.extend(alone.map(|body| !body[0]));
            self.deferred.push(Reverse((definition.height, literal)));
        } else {
            self.demanded.extend(&definition.common);
            if definition.cases.len() != 1 {
                self.deferred.push(Reverse((definition.height, literal)));
            }
        }
        self.world.assume(literal);
        Ok(())
    }

    /// Turns off the switch of each rule whose other literals hold.
    fn refute(&mut self, atom: Atom) -> Result<(), Contradiction> {
        for case in &self.demands.of(atom).cases {
            if self.world.sample(&case.selectors) && self.world.sample(&case.conditions) {
                self.demand(!case.switch.ok_or(Contradiction)?)?;
            }
        }
        Ok(())
    }

    /// Makes some rule hold. All are sampled equally far: to force whichever came last would hide
    /// the others, if they are rare.
    fn prove(&mut self, atom: Atom) -> Result<(), Contradiction> {
        let Self { world, cases, firsts, demanded, .. } = self;
        cases.clear();
        cases.extend(
            self.demands.of(atom).cases.iter().filter(|case| world.sample(&case.selectors)),
        );
        if let [only] = cases[..] {
            demanded.extend(only.conditions.iter().chain(&only.switch));
            return Ok(());
        }
        cases.retain(|case| world.sample(&case.conditions));
        // On a cycle a rule may hold only through the atom itself, and forcing that one would hide
        // the rare rules that really start it.
        if self.demands.members(atom).len() > 1 {
            cases.iter().for_each(|case| _ = world.sample(case.switch.as_slice()));
            return Ok(());
        }
        if cases.iter().any(|case| case.switch.is_none()) {
            return Ok(());
        }
        // A noisy or. Its switches are independent, and are drawn given that one of them is on.
        let switches = cases.iter().filter_map(|case| case.switch);
        let mut none_yet = 1.0;
        firsts.clear();
        for switch in switches.clone() {
            firsts.push(none_yet * world.chance(switch));
            none_yet *= world.chance(!switch);
        }
        let some: f64 = firsts.iter().sum();
        if some == 0.0 {
            return Err(Contradiction);
        }
        world.weigh(some);
        let first = pick(firsts.iter().copied(), world.fraction());
        for (at, switch) in switches.enumerate().take(first + 1) {
            world.assume(if at == first { switch } else { !switch });
        }
        Ok(())
    }
}
