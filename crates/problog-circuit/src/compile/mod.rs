//! The diagram of each atom, bottom up.

mod diagrams;
mod encoding;
mod fixpoint;
mod linear;

use problog_ground::{Atom, Literal};

pub(crate) use self::diagrams::{Diagrams, Function, Gate};
pub(crate) use self::encoding::Encoding;
use self::fixpoint::Rule;
use crate::error::Stop;
use crate::parts::Part;

/// The functions of those atoms of a part that are still to be read.
pub(crate) struct Functions<'a> {
    part: &'a Part,
    diagrams: &'a Diagrams<'a>,
    functions: Vec<Option<Function>>,
    /// How many literals of other components have yet to read each atom in this run.
    readers: Vec<u32>,
}

impl<'a> Functions<'a> {
    pub(crate) fn new(part: &'a Part, diagrams: &'a Diagrams<'a>) -> Self {
        let atoms = part.program.atoms().len();
        Self { part, diagrams, functions: vec![None; atoms], readers: vec![0; atoms] }
    }

    /// The functions of the literals `wanted`, when the atoms `given` have these values.
    ///
    /// `atoms` are whole components, dependencies first. Their rules may read each other, the atoms
    /// given, and outcomes of the choices in `encoding`.
    pub(crate) fn run(
        &mut self,
        given: impl Iterator<Item = (Atom, bool)>,
        atoms: &[Atom],
        encoding: &Encoding,
        wanted: &[Literal],
    ) -> Result<Vec<Function>, Stop> {
        let part = self.part;
        given.for_each(|(atom, value)| {
            self.functions[atom.index()] = Some(Function::Constant(value))
        });
        let outside = |atom| part.inputs(atom).filter(move |&input| !part.together(atom, input));
        let reads = atoms.iter().flat_map(|&atom| outside(atom));
        let mut count = 0;
        for atom in reads.chain(wanted.iter().map(|literal| literal.atom())) {
            self.readers[atom.index()] += 1;
            count += 1;
        }
        self.diagrams.spend(count)?;

        for component in atoms.chunk_by(|&left, &right| part.together(left, right)) {
            match *component {
                [atom] if part.program.outcome(atom).is_some() => {}
                [atom] if !part.is_recursive(atom) => self.define(atom, encoding)?,
                _ => self.define_cycle(component, encoding)?,
            }
            component.iter().flat_map(|&atom| outside(atom)).for_each(|input| self.has_read(input));
        }
        let functions = wanted.iter().map(|&literal| self.function(literal, encoding)).collect();
        wanted.iter().for_each(|literal| self.has_read(literal.atom()));
        functions
    }

    fn has_read(&mut self, atom: Atom) {
        self.readers[atom.index()] -= 1;
        if self.readers[atom.index()] == 0 {
            self.functions[atom.index()] = None;
        }
    }

    fn define(&mut self, atom: Atom, encoding: &Encoding) -> Result<(), Stop> {
        let mut bodies = Vec::new();
        for body in self.part.program.rules(atom) {
            bodies.push(self.conjunction(body.iter().copied(), encoding)?);
        }
        self.functions[atom.index()] = Some(self.diagrams.join_all(Gate::Or, bodies)?);
        Ok(())
    }

    fn define_cycle(&mut self, atoms: &[Atom], encoding: &Encoding) -> Result<(), Stop> {
        let part = self.part;
        let members: rustc_hash::FxHashMap<Atom, usize> = atoms.iter().copied().zip(0..).collect();
        let member = |literal: &Literal| members.get(&literal.atom()).copied();
        let mut rules = Vec::new();
        for (head, &atom) in atoms.iter().enumerate() {
            for body in part.program.rules(atom) {
                let outside = body.iter().filter(|literal| member(literal).is_none()).copied();
                let guard = self.conjunction(outside, encoding)?;
                if !guard.is(false) {
                    rules.push(Rule {
                        head,
                        guard,
                        members: body.iter().filter_map(member).collect(),
                    });
                }
            }
        }
        let wanted: Vec<bool> = atoms.iter().map(|atom| self.readers[atom.index()] > 0).collect();
        let functions = if rules.iter().all(|rule| rule.members.len() <= 1) {
            linear::solve(self.diagrams, rules, &wanted)?
        } else {
            fixpoint::solve(self.diagrams, &rules, atoms.len())?
        };
        for ((atom, function), wanted) in atoms.iter().zip(functions).zip(wanted) {
            self.functions[atom.index()] = wanted.then_some(function);
        }
        Ok(())
    }

    fn conjunction(
        &mut self,
        body: impl Iterator<Item = Literal> + Clone,
        encoding: &Encoding,
    ) -> Result<Function, Stop> {
        let fails = |literal: Literal| {
            self.functions[literal.atom().index()]
                .as_ref()
                .is_some_and(|f| f.is(literal.is_negated()))
        };
        if body.clone().any(fails) {
            return Ok(Function::Constant(false));
        }
        let (mut outcomes, mut others) = (Vec::new(), Vec::new());
        for literal in body {
            let is_outcome = self.part.program.outcome(literal.atom()).is_some();
            let operands = if is_outcome { &mut outcomes } else { &mut others };
            operands.push(self.function(literal, encoding)?);
        }
        // Outcomes are joined among themselves, so that a large operand is copied only once.
        others.push(self.diagrams.join_all(Gate::And, outcomes)?);
        self.diagrams.join_all(Gate::And, others)
    }

    /// An outcome gets its function only when a rule that can fire needs it.
    fn function(&mut self, literal: Literal, encoding: &Encoding) -> Result<Function, Stop> {
        let slot = &mut self.functions[literal.atom().index()];
        let function = match (&slot, self.part.program.outcome(literal.atom())) {
            (Some(function), _) => function.clone(),
            (None, Some(outcome)) => {
                slot.insert(encoding.function(outcome, self.diagrams)?).clone()
            }
            (None, None) => Function::Constant(false),
        };
        if literal.is_negated() { self.diagrams.not(&function) } else { Ok(function) }
    }
}
