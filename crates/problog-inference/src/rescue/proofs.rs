//! What a short search for proofs shows of a goal that can be neither grounded nor searched in full.
//!
//! An answer surely holds where one of its proofs does. It possibly holds there too, and where a
//! derivation that a threshold stopped does. A walk through a network also needs its two ends to be
//! connected, which bounds it far better, and tells along which links to look for proofs.

use problog_engine::{Error, Goal, Machine, internal};
use problog_ground::{Atom, GroundProgram, Literal};
use problog_syntax::Term;
use problog_trie::ProofTrie;
use rustc_hash::FxHashMap;

use super::Case;
use crate::answers::Answers;
use crate::frontier::Frontier;
use crate::ground::{Bracket, Selection};
use crate::grounding::ProofProgram;
use crate::task::Task;

/// How many facts one round may assume: under a threshold, under one beside a network, and along
/// the selected links of a network.
const THRESHOLD_BUDGET: usize = 1 << 16;
const THRESHOLD_BUDGET_OF_A_WALK: usize = 1 << 11;
const SELECTION_BUDGET: usize = 1 << 13;
const MOST_WITNESSES: usize = 64;
/// Copying a larger network would take all of the grace.
const MOST_STEPS: usize = 1 << 19;
/// Storing this many facts of a proof takes about as long as assuming one.
const STORED_PER_ASSUMED: usize = 8;
const FIRST_COST: f64 = 0.01;
/// The threshold falls to e⁻²⁰ of the one that gave the first proof, and never out of a float's range.
const COST_PAST_FIRST_PROOF: f64 = 20.0;
const HIGHEST_COST: f64 = 700.0;

struct Search<'a, 't> {
    task: &'t mut Task<'a>,
    machine: Machine<'a, Frontier>,
    rules: ProofProgram,
}

#[derive(Default)]
struct Found {
    proofs: Answers<ProofTrie>,
    /// The derivations that the last whole round stopped. Any other proof extends one of them.
    stopped: Option<ProofTrie>,
}

pub(super) fn case(task: &mut Task, goal: &Goal) -> Result<Case, Error> {
    let machine = Machine::new(task.program, Frontier::new(), &task.solver.limits);
    let mut search = Search { task, machine, rules: ProofProgram::default() };
    let mut evidence = Vec::new();
    for observation in search.task.evidence {
        let (answers, _) = search.explore(&observation.goal)?;
        let found = answers.first().map_or(Bracket::UNKNOWN, |&(_, bracket)| bracket);
        let denied = Bracket { surely: !found.possibly, possibly: !found.surely };
        evidence.push(if observation.holds { found } else { denied });
    }
    let (answers, has_all_answers) = search.explore(goal)?;
    let case = Case::new(&search.rules.program, answers, &evidence);
    let mut case = case.map_err(|cause| search.task.circuit_error(cause))?;
    case.has_all_answers = has_all_answers;
    Ok(case)
}

impl Search<'_, '_> {
    /// The answers that were found, and whether there can be no other.
    fn explore(&mut self, goal: &Goal) -> Result<(Vec<(Term, Bracket)>, bool), Error> {
        self.machine.start(goal);
        let connected = self.connection(goal);
        let mut found = Found::default();
        let ended = match connected {
            Some(connected) => (self.follow(connected, &mut found))
                .and_then(|()| self.deepen(THRESHOLD_BUDGET_OF_A_WALK, &mut found)),
            None => self.deepen(THRESHOLD_BUDGET, &mut found),
        };
        ended.or_else(|error| if error.kind().is_limit() { Ok(()) } else { Err(error) })?;

        let is_exhausted = found.stopped.as_ref().is_some_and(ProofTrie::is_empty);
        let has_all_answers = is_exhausted || goal.has_one_answer();
        let stopped = found
            .stopped
            .map_or(Literal::TRUE, |stopped| self.rules.any_of(&stopped, &self.machine));
        let mut answers = Vec::new();
        for (answer, proofs) in found.proofs.into_terms(&mut self.machine, goal)? {
            let surely = self.rules.any_of(&proofs, &self.machine);
            let possibly = match connected {
                _ if is_exhausted => surely,
                Some(connected) => connected,
                None => self.rules.define([surely, stopped].chunks(1)),
            };
            if has_all_answers || !proofs.is_empty() {
                answers.push((answer, Bracket { surely, possibly }));
            }
        }
        Ok((answers, has_all_answers))
    }

    /// Searches under a falling threshold, until a round is over its budget or stops nothing of note.
    fn deepen(&mut self, budget: usize, found: &mut Found) -> Result<(), Error> {
        let (mut cost, mut step, mut last_work) = (0.0, FIRST_COST, 0);
        let mut last_cost = HIGHEST_COST;
        while !found.stopped.as_ref().is_some_and(ProofTrie::is_empty) {
            self.machine.observer().begin_round(cost);
            let work = self.round(budget, &mut found.proofs)?;
            if work >= budget {
                break;
            }
            found.stopped = Some(std::mem::take(&mut self.machine.observer().stopped));
            if cost >= last_cost {
                break;
            }
            if found.proofs.first_mut().is_some() {
                last_cost = last_cost.min(cost + COST_PAST_FIRST_PROOF);
            }
            step *= if work < 2 * last_work { 2.0 } else { 0.75 };
            (cost, last_work) = (last_cost.min(cost + step), work);
        }
        Ok(())
    }

    /// Searches along ever more of the links that most often connect the ends of a walk.
    fn follow(&mut self, connected: Literal, found: &mut Found) -> Result<(), Error> {
        let limits = &self.task.solver.limits;
        let mut selection = Selection::new(&self.rules.program, &[connected], true, &[]);
        let mut size = 0;
        while size < MOST_WITNESSES && !selection.is_whole(size) {
            let grown = selection.grow(size + size / 3 + 1, &|| limits.check().is_err());
            let Ok(Some(grown)) = grown else {
                break;
            };
            size = grown;
            let links = selection.choices(size).map(|choice| self.rules.ids[choice.index()]);
            self.machine.observer().begin_round_among(links.collect());
            let mut proofs = Answers::default();
            if self.round(SELECTION_BUDGET, &mut proofs)? >= SELECTION_BUDGET {
                break;
            }
            found.proofs = proofs;
        }
        Ok(())
    }

    /// Adds the proofs of one search, and gives how much of the budget it took.
    fn round(&mut self, budget: usize, proofs: &mut Answers<ProofTrie>) -> Result<usize, Error> {
        self.task.solver.limits.check()?;
        self.machine.observer().assumptions_left = budget;
        self.task.search(&mut self.machine, |machine, answer| {
            proofs.entry(answer).insert(machine.proof());
            let work = machine.proof().len() / STORED_PER_ASSUMED;
            let left = &mut machine.observer().assumptions_left;
            *left = left.saturating_sub(work);
        })?;
        Ok(budget - self.machine.observer().assumptions_left)
    }

    /// If the goal needs a walk: a literal that holds where its ends are connected.
    fn connection(&mut self, goal: &Goal) -> Option<Literal> {
        let ([from, to], steps) = internal::needed_walk(self.task.program, goal, MOST_STEPS)?;
        let mut nodes: FxHashMap<u64, Atom> = FxHashMap::default();
        let mut reaches_end = |program: &mut GroundProgram, node| {
            *nodes.entry(node).or_insert_with(|| program.add_atom())
        };
        let end = reaches_end(&mut self.rules.program, to);
        self.rules.program.add_rule(end, &[]);
        for (nodes, fact) in steps {
            let [here, next] = nodes.map(|node| reaches_end(&mut self.rules.program, node));
            let link = fact.map_or(Literal::TRUE, |fact| self.rules.fact(fact, &self.machine));
            self.rules.program.add_rule(here, &[link, next.into()]);
        }
        Some(reaches_end(&mut self.rules.program, from).into())
    }
}
