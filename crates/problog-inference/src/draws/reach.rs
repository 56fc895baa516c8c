//! The outcomes that the goals reach in each world of a block: the facts of a sample.
//!
//! An atom that is reached reaches the literals of each of its rules, up to the first that fails, as
//! running the program would. The outcomes so reached decide every atom that is, so the
//! probabilities of the different samples add up to that of the evidence.

use std::collections::VecDeque;

use problog_bdd::Scaled;
use problog_engine::{Error, Grounder, Limits};
use problog_ground::{Atom, Components, GroundProgram, Literal, Restriction};
use problog_syntax::Term;
use rustc_hash::FxHashMap;

use super::Request;
use super::sample::{Numbering, is_listed};
use crate::diagrams::negative_cycle;
use crate::sampling::{LANES, Lanes, Plan, Worlds};

/// The outcomes that have one term.
struct Head {
    number: u32,
    outcomes: Vec<Atom>,
    /// The atom for all the clauses of the term, if grounding has made one.
    whole: Option<Atom>,
}

/// One head in a block.
pub(super) struct Listed {
    pub number: u32,
    pub reached: Lanes,
    pub holds: Lanes,
}

#[derive(Default)]
pub(super) struct Reached {
    pub heads: Vec<Listed>,
    /// One for each lane, if they are asked for.
    pub probabilities: Vec<Scaled>,
}

pub(super) struct Reach {
    /// As it was grounded, since simplifying reorders the bodies.
    program: GroundProgram,
    roots: Vec<Literal>,
    components: Components,
    /// Its queries are the atoms of the components.
    pub plan: Plan,
    outcomes: Vec<(Atom, Literal)>,
    heads: Vec<Head>,
    has_probability: bool,
}

impl Reach {
    pub(super) fn new(
        grounder: &mut Grounder,
        roots: &[Literal],
        request: Request,
        terms: &mut Numbering,
    ) -> Result<Self, Error> {
        let program = grounder.program().clone();
        let components = program.components(roots);
        let atoms: Vec<Literal> = components.atoms().iter().map(|&atom| atom.into()).collect();
        let Restriction { program: simple, roots: images, outcomes, .. } =
            Restriction::new(&program, &atoms).map_err(negative_cycle)?;
        let heads = match request.lists_facts {
            true => heads(grounder, &components, terms)?,
            false => Vec::new(),
        };
        let (plan, roots) = (Plan::new(simple, &[], &images), roots.to_vec());
        let has_probability = request.has_probability;
        Ok(Self { program, roots, components, plan, outcomes, heads, has_probability })
    }

    /// Roughly the operations on lanes that a block takes.
    pub(super) fn size(&self) -> usize {
        let weighing = if self.has_probability { LANES / 8 } else { 2 };
        2 * self.plan.size() + weighing * self.outcomes.len()
    }

    /// For the `open` lanes, given those of each outcome of a [`Restriction`] to the same roots.
    /// `worlds` is for this plan.
    pub(super) fn block(
        &self,
        worlds: &mut Worlds,
        outcomes: &[Lanes],
        open: Lanes,
        limits: &Limits,
    ) -> Result<Reached, Error> {
        let given = self.outcomes.iter().zip(outcomes).map(|(&(_, image), &lanes)| (image, lanes));
        let mut values = vec![Lanes::NONE; self.program.atoms().len()];
        let found = worlds.given(0, given, open).queries;
        for (atom, lanes) in self.components.atoms().iter().zip(found) {
            values[atom.index()] = lanes;
        }
        let reached = self.reached(&values, open, limits)?;
        let listed = |head: &Head| {
            let (mut asked, mut chosen) = (Lanes::NONE, Lanes::NONE);
            for at in head.outcomes.iter().map(|atom| atom.index()) {
                asked |= reached[at];
                chosen |= reached[at] & values[at];
            }
            let holds = head.whole.map_or(chosen, |atom| values[atom.index()]);
            Listed { number: head.number, reached: asked, holds }
        };
        let probabilities = self.has_probability.then(|| self.probabilities(&values, &reached));
        let heads = self.heads.iter().map(listed).collect();
        Ok(Reached { heads, probabilities: probabilities.unwrap_or_default() })
    }

    fn reached(&self, values: &[Lanes], open: Lanes, limits: &Limits) -> Result<Vec<Lanes>, Error> {
        const VISITS_BETWEEN_POLLS: usize = 1 << 16;
        let mut reached = vec![Lanes::NONE; values.len()];
        self.roots.iter().for_each(|root| reached[root.atom().index()] = open);
        let mut is_waiting = vec![true; values.len()];
        let (mut waiting, mut visits) = (VecDeque::new(), 0_usize);
        for members in self.components.iter().rev() {
            waiting.extend(members);
            while let Some(atom) = waiting.pop_front() {
                visits += 1;
                if visits.is_multiple_of(VISITS_BETWEEN_POLLS) {
                    limits.check_time()?;
                }
                is_waiting[Atom::index(atom)] = false;
                for body in self.program.rules(atom) {
                    let mut lanes = reached[atom.index()];
                    for literal in body {
                        let at = literal.atom().index();
                        let is_news = !(lanes & !reached[at]).is_empty();
                        reached[at] |= lanes;
                        // Only a member of this cycle can have had its turn.
                        if is_news && !std::mem::replace(&mut is_waiting[at], true) {
                            waiting.push_back(literal.atom());
                        }
                        lanes &= values[at].negated_if(literal.is_negated());
                    }
                }
            }
        }
        Ok(reached)
    }

    fn probabilities(&self, values: &[Lanes], reached: &[Lanes]) -> Vec<Scaled> {
        let mut products = vec![Scaled::ONE; LANES];
        let mut multiply = |lane: usize, factor| products[lane] = products[lane] * factor;
        for choice in self.program.choices() {
            let heads = || {
                let atoms = self.program.outcomes(choice).map(Atom::index);
                atoms.zip(self.program.probabilities(choice).iter().copied())
            };
            let (mut asked, mut chosen) = (Lanes::NONE, Lanes::NONE);
            for (at, probability) in heads() {
                let (lanes, factor) = (reached[at] & values[at], Scaled::from(probability));
                lanes.iter().for_each(|lane| multiply(lane, factor));
                asked |= reached[at];
                chosen |= lanes;
            }
            // Adding up the others keeps the precision that a subtraction would lose.
            let rest = self.program.rest(choice);
            for lane in (asked & !chosen).iter() {
                let others = heads().filter(|&(at, _)| !reached[at].contains(lane));
                multiply(lane, Scaled::from(others.fold(rest, |sum, (_, mass)| sum + mass)));
            }
        }
        products
    }
}

fn heads(
    grounder: &mut Grounder,
    components: &Components,
    terms: &mut Numbering,
) -> Result<Vec<Head>, Error> {
    let atoms = grounder.program().atoms().filter(|&atom| components.position(atom).is_some());
    let (outcomes, derived): (Vec<_>, Vec<_>) =
        atoms.partition(|&atom| grounder.program().outcome(atom).is_some());
    let (mut heads, mut positions) = (Vec::new(), FxHashMap::<Term, usize>::default());
    for atom in outcomes {
        let Some(term) = grounder.atom_term(atom)?.filter(is_listed) else { continue };
        let position = *positions.entry(term).or_insert_with_key(|term| {
            let number = terms.number(term.clone());
            heads.push(Head { number, outcomes: Vec::new(), whole: None });
            heads.len() - 1
        });
        heads[position].outcomes.push(atom);
    }
    for atom in derived {
        if let Some(&position) = grounder.atom_term(atom)?.and_then(|term| positions.get(&term)) {
            heads[position].whole = Some(atom);
        }
    }
    Ok(heads)
}
