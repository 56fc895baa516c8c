//! The tabled route: from goals to the part of the ground program that they depend on.

use problog_ground::{Atom, GroundProgram, Literal};
use problog_syntax::Term;
use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::limits::Limits;
use crate::machine::{Answer, Machine};
use crate::observer::AssumeAll;
use crate::program::{Goal, Program};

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

    /// A grounder that ends with [`OutOfMemory`](crate::ErrorKind::OutOfMemory) if its goals take more
    /// than `most_work` steps in all. A step is a table, a ground rule, or a few plain calls.
    pub fn within(program: &'p Program, limits: &Limits, most_work: u64) -> Self {
        let mut grounder = Self::new(program, limits);
        grounder.machine.limit_work(most_work);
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
        while let Some(answer) = self.machine.next_answer()? {
            let position = *positions.entry(answer).or_insert(found.len());
            if position == found.len() {
                found.push((answer, Vec::new()));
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

    /// All that has been grounded so far.
    pub fn program(&self) -> &GroundProgram {
        self.machine.ground().map_or(&self.empty, |ground| &ground.program)
    }

    /// The goal that an atom stands for; for an outcome, the head that it chooses. An atom that was
    /// made for a conjunction or a disjunction has none, and several atoms may have the same.
    pub fn atom_term(&mut self, atom: Atom) -> Result<Option<Term>, Error> {
        self.machine.atom_term(atom)
    }

    /// The number of predicates called so far, builtins aside.
    pub fn calls(&self) -> u64 {
        self.machine.calls()
    }
}
