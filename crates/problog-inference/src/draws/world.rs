//! Running the evidence and the goals in one world.

use problog_bdd::Scaled;
use problog_engine::{
    Choice, ChoiceId, Decision, Derivation, Error, ErrorKind, Evidence, Goal, Limits, Machine,
    Observer,
};
use problog_ground::internal::rest_of;
use problog_syntax::Term;
use rustc_hash::FxHashSet;

use super::Request;
use super::sample::{Entry, Numbering, Sample, is_listed};
use crate::recorder::{Recorded, Written};
use crate::sampling::{Sampler, Source};

/// A machine restarts its own goal much faster than it starts another. More goals take turns.
const MOST_MACHINES: usize = 64;

/// What is run in each world.
pub(super) struct Script {
    pub evidence: Vec<Evidence>,
    pub goals: Vec<Goal>,
    pub has_tables: bool,
    /// A world that asks about choices more often than this ends in an error.
    pub most_decisions: u64,
    pub request: Request,
}

pub(super) enum Verdict {
    Agrees(Sample),
    /// With the position of the observation.
    Contradicts(usize),
    Fails(Error),
}

pub(super) struct World {
    pub verdict: Verdict,
    pub written: Written,
    pub calls: u64,
}

/// A sampler that can note each choice that it is asked about, and whether it holds.
struct Witness {
    sampler: Sampler,
    decisions_left: u64,
    takes_notes: bool,
    noted: FxHashSet<ChoiceId>,
    notes: Vec<(Choice, bool)>,
}

impl Observer for Witness {
    const ONE_WORLD: bool = true;

    #[inline]
    fn decide(&mut self, choice: Choice, derivation: Derivation) -> Decision {
        let Some(left) = self.decisions_left.checked_sub(1) else { return Decision::Unexpected };
        self.decisions_left = left;
        let decision = self.sampler.decide(choice, derivation);
        if self.takes_notes && self.noted.insert(choice.id) {
            self.notes.push((choice, decision == Decision::Holds));
        }
        decision
    }
}

struct Slot<'a> {
    machine: Machine<'a, Witness>,
    /// The position in the script of the goal that it has been started on.
    goal: Option<usize>,
}

/// Machines that run one world after another.
struct Machines<'a> {
    script: &'a Script,
    recorded: &'a Recorded,
    limits: &'a Limits,
    has_tables: bool,
    slots: Vec<Slot<'a>>,
    world: u64,
    calls: u64,
    decisions_left: u64,
    /// The choices that this world has been asked about, some of them more than once.
    asked: Vec<(Choice, bool)>,
    heads: Vec<(Term, bool)>,
}

impl<'a> Machines<'a> {
    fn new(script: &'a Script, recorded: &'a Recorded, limits: &'a Limits, tables: bool) -> Self {
        let (slots, asked, heads) = Default::default();
        Self {
            script,
            recorded,
            limits,
            has_tables: tables,
            slots,
            world: 0,
            calls: 0,
            decisions_left: 0,
            asked,
            heads,
        }
    }

    /// Gives each answer of a goal, once. Only a goal of the script has a `position`.
    fn answers(&mut self, goal: &Goal, position: Option<usize>) -> Result<Vec<Term>, Error> {
        let request = self.script.request;
        let slot = position.map_or(0, |position| 1 + position % MOST_MACHINES);
        while self.slots.len() <= slot {
            let (sampler, (noted, notes)) = (Sampler::new(request.seed), Default::default());
            let witness = Witness { sampler, decisions_left: 0, takes_notes: false, noted, notes };
            let machine = Machine::new(&self.recorded.program, witness, self.limits);
            let machine = if self.has_tables { machine.with_tables() } else { machine };
            self.slots.push(Slot { machine, goal: None });
        }
        let Slot { machine, goal: started } = &mut self.slots[slot];
        match position.is_some() && std::mem::replace(started, position) == position {
            true => machine.restart(),
            false => machine.start(goal),
        }
        let witness = machine.observer();
        witness.sampler.enter_world(self.world);
        witness.decisions_left = self.decisions_left;
        witness.takes_notes = position.is_some() && request.follows_choices();
        witness.noted.clear();
        witness.notes.clear();

        let (calls, mut seen, mut answers) = (machine.calls(), FxHashSet::default(), Vec::new());
        while let Some(answer) = machine.next_answer().map_err(|error| error.at(goal.location()))? {
            if goal.has_one_answer() || seen.insert(answer) {
                answers.push(machine.answer_term(answer)?);
            }
            if goal.has_one_answer() {
                break;
            }
        }
        self.calls += 1 + machine.calls() - calls;
        self.decisions_left = machine.observer().decisions_left;
        let first = self.asked.len();
        self.asked.append(&mut machine.observer().notes);
        for &(choice, holds) in self.asked[first..].iter().filter(|_| request.lists_facts) {
            self.heads.push((machine.choice_term(choice.id)?, holds));
        }
        Ok(answers)
    }

    fn run(&mut self, world: u64) -> World {
        (self.world, self.calls, self.decisions_left) = (world, 0, self.script.most_decisions);
        self.asked.clear();
        self.heads.clear();
        let verdict = self.verdict().unwrap_or_else(Verdict::Fails);
        World { verdict, written: self.recorded.take(), calls: self.calls }
    }

    fn verdict(&mut self) -> Result<Verdict, Error> {
        let Script { evidence, goals, request, .. } = self.script;
        for (position, observed) in evidence.iter().enumerate() {
            if self.answers(&observed.goal, Some(position))?.is_empty() == observed.holds {
                return Ok(Verdict::Contradicts(position));
            }
        }
        let (mut terms, mut answers) = (Numbering::default(), Vec::new());
        for (position, goal) in (evidence.len()..).zip(goals) {
            let found = self.answers(goal, Some(position))?;
            let failed = found.is_empty().then(|| (goal.term().clone(), false));
            for (term, holds) in found.into_iter().map(|answer| (answer, true)).chain(failed) {
                answers.extend(terms.number_if_new(term).map(|number| (number, holds)));
            }
        }
        let probability = request.has_probability.then(|| probability(&mut self.asked));
        let recorded = self.recorded;
        let facts = recorded.silently(|| self.facts(&mut terms))?;
        let (terms, output) = (terms.into_terms(), String::new());
        Ok(Verdict::Agrees(Sample {
            terms,
            shares_terms: false,
            answers,
            facts,
            probability,
            output,
        }))
    }

    /// Other clauses have a say in whether a head holds, so it is run as a goal.
    fn facts(&mut self, terms: &mut Numbering) -> Result<Vec<Entry>, Error> {
        let heads = std::mem::take(&mut self.heads);
        let chosen = heads.iter().filter(|(_, is_chosen)| *is_chosen);
        let chosen: FxHashSet<&Term> = chosen.map(|(head, _)| head).collect();
        let (mut seen, mut facts) = (FxHashSet::default(), Vec::new());
        for (head, _) in heads.iter().filter(|(head, _)| is_listed(head) && seen.insert(head)) {
            let holds = match self.answers(&Goal::existential(head.clone()), None) {
                Ok(answers) => !answers.is_empty(),
                Err(error) if error.kind().is_limit() => return Err(error),
                // It is a selection from a list, or its clause was asserted by a goal that has ended.
                Err(_) => chosen.contains(head),
            };
            facts.push((terms.number(head.clone()), holds));
        }
        Ok(facts)
    }
}

fn probability(asked: &mut Vec<(Choice, bool)>) -> Scaled {
    let identity = |(choice, _): &(Choice, bool)| {
        (choice.key, choice.offset.to_bits(), choice.probability.to_bits())
    };
    asked.sort_unstable_by_key(identity);
    asked.dedup_by_key(|head| identity(head));
    let factor = |heads: &[(Choice, bool)]| match heads.iter().find(|(_, holds)| *holds) {
        Some((chosen, _)) => chosen.probability,
        None => rest_of(&heads.iter().map(|(head, _)| head.probability).collect::<Vec<_>>()),
    };
    let factors = asked.chunk_by(|left, right| left.0.key == right.0.key).map(factor);
    factors.fold(Scaled::ONE, |product, factor| product * Scaled::from(factor))
}

/// One thread's machines.
pub(super) struct Runner<'a> {
    first: Machines<'a>,
    /// For a world in which tables hold back a side effect.
    without_tables: Machines<'a>,
    has_failed: bool,
}

impl<'a> Runner<'a> {
    pub(super) fn new(script: &'a Script, recorded: &'a Recorded, limits: &'a Limits) -> Self {
        let [first, without_tables] = [script.has_tables, false]
            .map(|tables| Machines::new(script, recorded, limits, tables));
        Self { first, without_tables, has_failed: false }
    }
}

impl Source for Runner<'_> {
    /// There is none after a world that failed, where the stream ends.
    type Block = Option<World>;

    fn block(&mut self, number: u64, _: &Limits) -> Result<Option<World>, Error> {
        if self.has_failed {
            return Ok(None);
        }
        let mut world = self.first.run(number);
        if self.first.has_tables
            && matches!(&world.verdict, Verdict::Fails(e) if e.kind() == ErrorKind::Unsupported)
        {
            world = self.without_tables.run(number);
        }
        self.has_failed = matches!(world.verdict, Verdict::Fails(_));
        Ok(Some(world))
    }
}
