//! One weighted world, of which only some atoms are known so far.

use problog_bdd::Scaled;
use problog_ground::{Atom, Choice, Literal};

use super::demands::Demands;
use super::random::{Stream, pick};
use super::values::Settled;

pub(super) struct PartialWorld<'a> {
    demands: &'a Demands<'a>,
    values: Vec<Option<bool>>,
    /// The atoms that have a value.
    known: Vec<Atom>,
    /// The probability of the outcomes so far, over the probability with which they were picked.
    weight: Scaled,
    random: Stream,
    draws: u64,
    /// The atoms to evaluate, and whether all that they depend on has been.
    pending: Vec<(Atom, bool)>,
    rules: Vec<(Atom, &'a [Literal])>,
}

impl<'a> PartialWorld<'a> {
    pub(super) fn new(demands: &'a Demands<'a>) -> Self {
        Self {
            demands,
            values: vec![None; demands.program.atoms().len()],
            known: Vec::new(),
            weight: Scaled::ONE,
            random: Stream::default(),
            draws: 0,
            pending: Vec::new(),
            rules: Vec::new(),
        }
    }

    pub(super) fn start(&mut self, random: Stream) {
        self.known.drain(..).for_each(|atom| self.values[atom.index()] = None);
        (self.weight, self.random, self.draws) = (Scaled::ONE, random, 0);
    }

    pub(super) fn fraction(&mut self) -> f64 {
        self.draws += 1;
        self.random.fraction(self.draws)
    }

    pub(super) fn weigh(&mut self, factor: f64) {
        self.weight = self.weight * Scaled::from(factor);
    }

    pub(super) fn value(&self, literal: Literal) -> Option<bool> {
        self.values[literal.atom().index()].map(|holds| holds != literal.is_negated())
    }

    fn set(&mut self, atom: Atom, holds: bool) {
        if self.values[atom.index()].is_none() {
            self.values[atom.index()] = Some(holds);
            self.known.push(atom);
        }
    }

    /// Makes a literal hold, if it has no value yet. The weight is up to the caller.
    pub(super) fn assume(&mut self, literal: Literal) {
        let program = self.demands.program;
        self.set(literal.atom(), !literal.is_negated());
        if let (Some(outcome), false) = (program.outcome(literal.atom()), literal.is_negated()) {
            program.outcomes(outcome.choice).for_each(|sibling| self.set(sibling, false));
        }
    }

    /// The probability of each outcome of an open choice, 0 if it is ruled out, and then of none.
    fn masses(&self, choice: Choice) -> impl Iterator<Item = f64> + Clone {
        let program = self.demands.program;
        let first = program.outcomes(choice).next().map_or(0, Atom::index);
        let outcomes = program.probabilities(choice).iter().zip(&self.values[first..]);
        let open = outcomes.map(|(&mass, value)| if value.is_none() { mass } else { 0.0 });
        open.chain([self.demands.rests[choice.index()]])
    }

    /// The probability of an outcome or its negation, given what is known of its choice.
    pub(super) fn chance(&self, literal: Literal) -> f64 {
        let outcome = self.demands.program.outcome(literal.atom());
        let (Some(outcome), None) = (outcome, self.value(literal)) else {
            return f64::from(self.value(literal) == Some(true));
        };
        let others =
            self.masses(outcome.choice).enumerate().filter(|&(at, _)| at != outcome.position);
        let others: f64 = others.map(|(_, mass)| mass).sum();
        let own = if literal.is_negated() { others } else { outcome.probability };
        own / (others + outcome.probability)
    }

    /// Makes an open choice, in which no possible outcome gets less than about `floor`.
    fn draw(&mut self, choice: Choice, floor: f64) {
        let fraction = self.fraction();
        let total: f64 = self.masses(choice).sum();
        let tilt = |mass: f64| if mass > 0.0 { mass.max(floor * total) } else { 0.0 };
        let picked = pick(self.masses(choice).map(tilt), fraction);
        let tilted_total: f64 = self.masses(choice).map(tilt).sum();
        let mass = self.masses(choice).nth(picked).unwrap_or(0.0);
        if tilted_total != total {
            self.weigh(mass / tilt(mass) * (tilted_total / total));
        }
        for (position, atom) in self.demands.program.outcomes(choice).enumerate() {
            self.set(atom, position == picked);
        }
    }

    /// Whether all the literals hold, drawing what they depend on until one does not.
    pub(super) fn sample(&mut self, literals: &[Literal]) -> bool {
        literals.iter().all(|&literal| {
            self.evaluate(literal.atom());
            self.value(literal) == Some(true)
        })
    }

    fn evaluate(&mut self, atom: Atom) {
        let Demands { program, components, floor, .. } = self.demands;
        self.pending.push((atom, false));
        while let Some((atom, is_ready)) = self.pending.pop() {
            if self.values[atom.index()].is_some() {
                continue;
            } else if let Some(outcome) = program.outcome(atom) {
                self.draw(outcome.choice, *floor);
            } else if is_ready {
                self.derive(self.demands.members(atom));
            } else {
                self.pending.push((atom, true));
                let bodies = self.demands.members(atom).iter().flat_map(|&a| program.rules(a));
                let parts = bodies.flatten().map(|literal| literal.atom());
                let below =
                    parts.filter(|&part| components.position(part) != components.position(atom));
                self.pending.extend(below.map(|part| (part, false)));
            }
        }
    }

    /// The least fixpoint of a component, once all that it depends on is known.
    fn derive(&mut self, members: &[Atom]) {
        let demands = self.demands;
        for &head in members {
            self.rules.extend(demands.program.rules(head).map(|body| (head, body)));
        }
        while let Some((head, body)) = self.rules.pop() {
            let holds = |&literal: &Literal| self.value(literal) == Some(true);
            if self.values[head.index()].is_none() && body.iter().all(holds) {
                self.set(head, true);
                self.rules.extend(&demands.of(head).readers);
            }
        }
        members.iter().for_each(|&member| self.set(member, false));
    }

    /// Completes the choices of which something is known, records them in a lane, and gives the weight.
    pub(super) fn finish(&mut self, settled: &mut Settled, lane: usize) -> Scaled {
        let program = self.demands.program;
        let mut at = 0;
        while let Some(&atom) = self.known.get(at) {
            at += 1;
            let Some(outcome) = program.outcome(atom) else { continue };
            let lanes = &mut settled.choices[outcome.choice.index()];
            if !lanes.contains(lane) {
                lanes.insert(lane);
                if program.outcomes(outcome.choice).any(|a| self.values[a.index()].is_none()) {
                    self.draw(outcome.choice, 0.0);
                }
            }
            if self.values[atom.index()] == Some(true) {
                settled.outcomes[atom.index()].insert(lane);
            }
        }
        self.weight
    }
}
