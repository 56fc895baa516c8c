//! Sharing the work among all parts and groups of queries, so that a hard one holds up no other.
//!
//! Budgets count work and not time, so the same input always gives the same digits.

use problog_bdd::BddError;
use problog_ground::{Choice, GroundProgram, Literal};

use crate::circuit::Circuit;
use crate::compile::Diagrams;
use crate::groups::{Groups, groups};
use crate::parts::{self, Origins, Part};
use crate::race::Race;
use crate::{CircuitError, Compiler};

const FIRST_BUDGET: usize = 1 << 16;
const BUDGET_GROWTH: usize = 4;

/// On top of the first budget, so that a long and narrow part is compiled in one attempt.
const ALLOWANCE_PER_RULE: usize = 256;

const MOST_HANDICAP: usize = 16;

/// A smaller share is not worth an attempt.
const LEAST_WORK_PER_RULE: usize = 32;

/// Groups are tried before their part if together they are at most this many times its size.
const MOST_OVERLAP: usize = 3;

/// What it takes to copy a rule into a group and plan for it.
const WORK_PER_COPIED_RULE: usize = 64;

/// A circuit for some queries of one independent part, and all of that part's evidence.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub part: usize,
    pub circuit: Circuit,
    /// The choice of the whole program that each of the circuit's stands for.
    pub choices: Vec<Choice>,
    /// The literal of the whole program that each of its queries stands for.
    pub queries: Vec<Literal>,
    pub has_evidence: bool,
}

impl Piece {
    /// Whether all that it gives is one probability, which a forward pass finds precisely.
    pub(crate) fn is_one_query(&self) -> bool {
        self.queries.len() == 1 && !self.has_evidence && !self.circuit.subtracts()
    }
}

type Sink<'a> = &'a mut dyn FnMut(Piece) -> Result<(), CircuitError>;

struct Job {
    number: usize,
    part: Part,
    race: Race,
    /// The groups of its queries, until they are made jobs.
    groups: Option<Groups>,
    /// The groups that are not done yet. With all of them, the job is done too.
    children: Option<Vec<Job>>,
    children_go_first: bool,
    group_count: usize,
}

/// Hands `sink` pieces until each query is in one, and each part in at least one. A part that cannot
/// be compiled gives its error only when the others are done.
pub(crate) fn run(
    compiler: &Compiler,
    program: &GroundProgram,
    queries: &[Literal],
    evidence: &[Literal],
    sink: Sink,
) -> Result<(), CircuitError> {
    let diagrams = Diagrams::new(compiler.backend, compiler.limits);
    let mut failure = None;
    let mut scale: usize = 1;
    let mut jobs: Box<dyn Iterator<Item = Job>> = Box::new(
        parts::split(program, queries, evidence)
            .enumerate()
            .map(|(number, part)| Job::new(number, part, compiler)),
    );
    loop {
        let mut open = Vec::new();
        for mut job in jobs {
            let budget = job.first_budget().saturating_mul(scale);
            if scale > 1 && budget > compiler.most_work {
                failure = Some(BddError::OutOfMemory);
            } else if !job.advance(budget, compiler, &diagrams, sink)? {
                match job.failure() {
                    Some(error) => failure = Some(error.clone()),
                    None => open.push(job),
                }
            }
        }
        if open.is_empty() {
            return failure.map_or(Ok(()), |error| Err(error.into()));
        }
        (jobs, scale) = (Box::new(open.into_iter()), scale.saturating_mul(BUDGET_GROWTH));
    }
}

impl Job {
    fn new(number: usize, part: Part, compiler: &Compiler) -> Self {
        let race = Race::new(&part, compiler.technique, compiler.may_subtract);
        let groups = (part.queries.len() > 1).then(|| groups(&part));
        let group_count = groups.as_ref().map_or(1, |groups| groups.members.len());
        let mut job = Self {
            number,
            part,
            race,
            groups,
            children: None,
            children_go_first: false,
            group_count,
        };
        if job.groups.as_ref().is_some_and(|groups| groups.differ_in_cycles) {
            job.divide(MOST_OVERLAP * job.part.program.rule_count(), compiler);
            job.children_go_first = job.children.is_some();
        }
        job
    }

    fn first_budget(&self) -> usize {
        FIRST_BUDGET + ALLOWANCE_PER_RULE * self.part.program.rule_count()
    }

    /// Makes jobs of the groups, unless together they have more than this many rules.
    fn divide(&mut self, mut rules: usize, compiler: &Compiler) {
        let Some(groups) = &self.groups else { return };
        let mut parts = Vec::new();
        for queries in &groups.members {
            let part = self.part.restricted(queries);
            // Finding what a group needs takes a look at the whole.
            let cost = part.program.rule_count() + self.part.program.atoms().len() / 512;
            let Some(left) = rules.checked_sub(cost) else { return };
            rules = left;
            parts.push(part);
        }
        parts.sort_by_key(|part| part.program.rule_count());
        self.children =
            Some(parts.into_iter().map(|part| Self::new(self.number, part, compiler)).collect());
        self.groups = None;
    }

    /// Why nothing more can come of this job.
    fn failure(&self) -> Option<&BddError> {
        let are_spent = self.children.iter().flatten().all(|child| child.failure().is_some());
        self.race.failure().filter(|_| self.groups.is_none() && are_spent)
    }

    /// The whole is less worth trying, the more of its groups are done.
    fn handicap(&self) -> usize {
        match &self.children {
            Some(_) if self.children_go_first => MOST_HANDICAP,
            Some(open) => (self.group_count / open.len().max(1)).clamp(1, MOST_HANDICAP),
            None => 1,
        }
    }

    /// Works for a small multiple of `budget`, and tells whether the job is done.
    fn advance(
        &mut self,
        budget: usize,
        compiler: &Compiler,
        diagrams: &Diagrams,
        sink: Sink,
    ) -> Result<bool, CircuitError> {
        if self.children_go_first && self.advance_children(budget, compiler, diagrams, sink)? {
            return Ok(true);
        }
        let share = if budget == usize::MAX { budget } else { budget / self.handicap() };
        if share >= LEAST_WORK_PER_RULE * self.part.program.rule_count()
            && let Some(circuit) = self.race.run(&self.part, share, diagrams)?
        {
            let circuit = match compiler.is_reused {
                true => self.race.improve(circuit, &self.part, diagrams)?,
                false => circuit,
            };
            let Origins { choices, queries } = std::mem::take(&mut self.part.origins);
            let (part, has_evidence) = (self.number, !self.part.evidence.is_empty());
            return sink(Piece { part, circuit, choices, queries, has_evidence }).map(|()| true);
        }
        if self.children_go_first {
            return Ok(false);
        }
        let affordable = (budget / WORK_PER_COPIED_RULE).min(diagrams.limits.max_nodes() / 8);
        self.divide(affordable, compiler);
        if budget == usize::MAX {
            self.groups = None;
        }
        self.advance_children(budget, compiler, diagrams, sink)
    }

    fn advance_children(
        &mut self,
        budget: usize,
        compiler: &Compiler,
        diagrams: &Diagrams,
        sink: Sink,
    ) -> Result<bool, CircuitError> {
        let scale = budget / self.first_budget();
        let Some(children) = &mut self.children else { return Ok(false) };
        let count = children.len();
        for mut child in std::mem::take(children) {
            let share = match budget {
                _ if budget == usize::MAX => usize::MAX,
                _ if self.children_go_first => child.first_budget().saturating_mul(scale),
                _ => budget / count,
            };
            if !child.advance(share, compiler, diagrams, sink)? {
                children.push(child);
            }
        }
        Ok(children.is_empty())
    }
}
