//! The tabled route: from goals to the part of the ground program that they depend on.

use problog_ground::{Atom, GroundProgram, Literal};
use problog_syntax::Term;
use rustc_hash::FxHashMap;

use crate::analysis::{End, Walk};
use crate::error::{Error, ErrorKind};
use crate::ground::GroundBuilder;
use crate::limits::Limits;
use crate::location::Location;
use crate::machine::{Answer, Machine};
use crate::observer::{AssumeAll, ChoiceId};
use crate::program::{Goal, Part, Program};
use crate::term::Cell;

/// Grounds goals into one ground program, in which they share their atoms.
///
/// ```
/// use problog_engine::{Grounder, Limits, Program};
///
/// let mut program = Program::new();
/// program.load("loop.pl", "0.5::edge(a,b). 0.5::edge(b,a).
///     path(X,Y) :- path(X,Z), edge(Z,Y).
///     path(X,Y) :- edge(X,Y).")?;
///
/// let mut grounder = Grounder::new(&program, &Limits::default());
/// let answers = grounder.ground(&program.goal("path(a,X)")?)?;
/// assert_eq!(answers[1].0.to_string(), "path(a,a)");
/// assert_eq!(grounder.program().choices().len(), 2);
/// # Ok::<(), problog_engine::Error>(())
/// ```
pub struct Grounder<'p> {
    pub(crate) machine: Machine<'p, AssumeAll>,
    empty: GroundProgram,
}

impl<'p> Grounder<'p> {
    /// A grounder with an empty ground program.
    pub fn new(program: &'p Program, limits: &Limits) -> Self {
        let machine = Machine::grounding(program, limits);
        Self { machine, empty: GroundProgram::new() }
    }

    /// A grounder that ends with [`ErrorKind::OutOfMemory`] if its goals take more than `most_work`
    /// calls and rules in all.
    pub fn within(program: &'p Program, limits: &Limits, most_work: u64) -> Self {
        let mut grounder = Self::new(program, limits);
        grounder.machine.most_work = most_work;
        grounder
    }

    /// Each answer that may hold in some world, with the literal that says in which.
    pub fn ground(&mut self, goal: &Goal) -> Result<Vec<(Term, Literal)>, Error> {
        self.machine.start(goal);
        self.answers()
    }

    /// The answers of the goal that the machine has been started on.
    pub(crate) fn answers(&mut self) -> Result<Vec<(Term, Literal)>, Error> {
        let mut positions: FxHashMap<Answer, usize> = FxHashMap::default();
        let mut found: Vec<(Answer, Vec<Literal>)> = Vec::new();
        while let Some(answer) = self.machine.next_answer().map_err(|e| self.blame(e, &found))? {
            let position = *positions.entry(answer).or_insert(found.len());
            if position == found.len() {
                found.push((answer, Vec::new()));
                self.machine.count_answer().map_err(|error| self.blame(error, &found))?;
            }
            found[position].1.push(self.machine.proof_literal());
            self.machine.skip_longer_proofs();
        }
        let finish = |(answer, proofs): (Answer, Vec<Literal>)| {
            let literal = self
                .machine
                .ground_mut()
                .map_or(Literal::FALSE, |ground| ground.disjunction(&proofs));
            Ok((self.machine.answer_term(answer)?, literal))
        };
        found.into_iter().map(finish).collect()
    }

    /// Names the goal's predicate, if it was the goal's own answers that filled the memory.
    fn blame(&mut self, mut error: Error, found: &[(Answer, Vec<Literal>)]) -> Error {
        const MANY: usize = 1000;
        if error.kind() == ErrorKind::OutOfMemory && found.len() > MANY {
            let first = self.machine.answer_term(found[0].0).ok();
            if let Some((name, arity)) = first.as_ref().and_then(|term| term.root().functor()) {
                error.extend_message(&format!(
                    ": {name}/{arity} has grown to {} answers",
                    found.len()
                ));
            }
        }
        error
    }

    /// All that has been grounded so far.
    pub fn program(&self) -> &GroundProgram {
        self.machine.ground().map_or(&self.empty, |ground| &ground.program)
    }

    /// The goal that an atom stands for; for an outcome, the head that it chooses. An atom that was
    /// made for a conjunction or a disjunction has none, and several atoms may have the same.
    pub fn atom_term(&mut self, atom: Atom) -> Result<Option<Term>, Error> {
        self.machine.atom_term(atom)
    }

    /// [`Machine::choice_clauses`] for each choice of the ground program.
    #[allow(clippy::type_complexity)]
    pub fn choice_clauses(&mut self) -> Result<Vec<(usize, Vec<Term>, Option<Location>)>, Error> {
        let choices = self.machine.ground().map(GroundBuilder::choice_ids).unwrap_or_default();
        self.machine.choice_clauses(&choices)
    }

    /// If the goal cannot succeed without a walk between two known nodes: those nodes, and each step
    /// that the walk may take with the fact that it needs, unless there are more than `most`.
    #[doc(hidden)]
    #[allow(clippy::type_complexity)]
    pub fn walk(
        program: &Program,
        goal: &Goal,
        most: usize,
    ) -> Option<([u64; 2], Vec<([u64; 2], Option<ChoiceId>)>)> {
        let (walk, ends) = needed_walk(program, goal)?;
        let mut steps = Vec::new();
        for &(number, next) in &walk.steps {
            let table = &program.definitions.tables[number as usize];
            let first = program.definitions.first_choices[number as usize];
            if steps.len() + table.len() > most {
                return None;
            }
            steps.extend((0..table.len()).map(|row| {
                let nodes = [1 - next, next].map(|column| table.columns[column][row].bits());
                (nodes, table.probability(row).map(|_| first + row as ChoiceId))
            }));
        }
        Some((ends.map(Cell::bits), steps))
    }

    /// The number of predicates called so far, builtins aside.
    pub fn calls(&self) -> u64 {
        self.machine.calls()
    }
}

/// Looks through conjunctions and predicates of one clause for a walk whose ends are constants.
fn needed_walk<'p>(program: &'p Program, goal: &Goal) -> Option<(&'p Walk, [Cell; 2])> {
    const MOST_GOALS: usize = 64;
    let (definitions, analysis) = (&*program.definitions, program.analysis());
    let mut pool = program.pool.clone();
    let goal = pool.import_with(goal.term().root(), program.database.double_quotes, |_, _| {});
    // Changed clauses are not among the definitions.
    if !program.database.predicates.is_empty()
        || analysis.effects(definitions, &pool, goal).may_change_state
    {
        return None;
    }
    // Each goal comes with the constants that variables of its clause are known to be.
    let mut goals: Vec<(Cell, Vec<(Cell, Cell)>)> = vec![(goal, Vec::new())];
    for position in 0..MOST_GOALS {
        let (goal, known) = goals.get(position)?.clone();
        let arguments = pool.arguments(goal);
        let value = |at: usize| match arguments[at] {
            constant if constant.is_constant() => Some(constant),
            other => known.iter().find(|(slot, _)| *slot == other).map(|&(_, value)| value),
        };
        if pool.name(goal) == "," && arguments.len() == 2 {
            goals.extend(arguments.iter().map(|&part| (part, known.clone())));
            continue;
        }
        let functor = pool.functor(goal).filter(|&functor| definitions.is_user_defined(functor));
        let Some(id) = functor.and_then(|functor| definitions.find_user(functor)) else { continue };
        if let Some(walk) = analysis.walks.get(&id) {
            let end = match walk.end {
                End::Argument(at) => value(at),
                End::Node(node) => Some(node),
            };
            if let Some(ends) = value(walk.here).zip(end) {
                return Some((walk, ends.into()));
            }
        } else if let [Part::Rule(clause)] = &definitions.predicates[id as usize].parts[..] {
            let slots = clause.arguments.iter().enumerate().filter(|(_, a)| a.as_slot().is_some());
            let known = slots.filter_map(|(at, &slot)| Some((slot, value(at)?)));
            goals.push((clause.body, known.collect()));
        }
    }
    None
}
