//! A ground program with its queries and evidence, written for other tools.

mod cnf;
mod copy;
mod dot;
mod prolog;

use crate::{Atom, GroundProgram, Literal, NegativeCycle};

/// What an atom is called. Several atoms may have the same name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// A term, as Prolog text.
    pub text: String,
    /// Whether the term is ground, and a program may define it. Other names are only labels.
    pub can_be_head: bool,
}

/// One answer of a query.
#[derive(Clone, Debug)]
pub struct Query {
    /// The answer, as Prolog text that can be an argument.
    pub text: String,
    /// The worlds in which it holds.
    pub literal: Literal,
    /// How a program can ask for it.
    pub form: QueryForm,
}

/// What a program needs, so that a query has its meaning there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryForm {
    /// This head must hold exactly when the query does.
    Head(String),
    /// This head must hold exactly when the query does not.
    NegatedHead(String),
    /// Nothing: it means the same in every program.
    Builtin,
    /// It cannot be defined, and is asked as the argument of an auxiliary atom.
    Wrapped,
}

/// The part of a program that some queries and evidence depend on, with the names of its atoms.
///
/// ```
/// use problog_ground::{Export, GroundProgram, Name, Query, QueryForm};
///
/// let mut program = GroundProgram::new();
/// let coin = program.add_choice(&[0.5]);
/// let heads = program.outcomes(coin).next().unwrap();
/// let form = QueryForm::Head("win".into());
/// let query = Query { text: "win".into(), literal: heads.into(), form };
/// let name = |_| Some(Name { text: "heads".into(), can_be_head: true });
///
/// let export = Export::new(&program, vec![query], Vec::new(), name)?;
/// assert_eq!(export.to_prolog(), "0.5::heads.\nwin :- heads.\nquery(win).\n");
/// # Ok::<(), problog_ground::NegativeCycle>(())
/// ```
#[derive(Clone, Debug)]
pub struct Export {
    /// Outside cycles, an atom comes after those that it depends on.
    program: GroundProgram,
    /// One for each atom.
    names: Vec<Option<Name>>,
    queries: Vec<Query>,
    /// These were seen to hold.
    evidence: Vec<Literal>,
}

fn roots(queries: &[Query], evidence: &[Literal]) -> Vec<Literal> {
    queries.iter().map(|query| query.literal).chain(evidence.iter().copied()).collect()
}

impl Export {
    /// `name` is asked only about the atoms that matter.
    ///
    /// # Errors
    ///
    /// If a query or the evidence depends on a cycle through a negation.
    pub fn new(
        program: &GroundProgram,
        mut queries: Vec<Query>,
        mut evidence: Vec<Literal>,
        mut name: impl FnMut(Atom) -> Option<Name>,
    ) -> Result<Self, NegativeCycle> {
        let roots = roots(&queries, &evidence);
        let components = program.components(&roots);
        if components.negative_cycle(program).is_some() {
            // The cycle may lie behind a body that can never hold. Losing it costs the names.
            let (simple, roots) = program.simplify(&roots)?;
            let literals = queries.iter_mut().map(|query| &mut query.literal).chain(&mut evidence);
            literals.zip(roots).for_each(|(literal, root)| *literal = root);
            return Self::new(&simple, queries, evidence, (|_| None) as fn(Atom) -> Option<Name>);
        }
        let mut names = vec![None; program.atoms().len()];
        for &atom in components.atoms().iter().filter(|&&atom| atom != Atom::TRUE) {
            names[atom.index()] = name(atom);
        }
        let mut copy = copy::Copier::new(program, &names, &components);
        components.iter().for_each(|component| copy.keep(component));
        Ok(copy.finish(queries, evidence))
    }

    /// The same queries and evidence over a program without cycles, unless `should_stop` says so
    /// first. A cycle of *n* atoms may take up to *n* copies of its rules.
    pub fn without_cycles(&self, should_stop: &dyn Fn() -> bool) -> Option<Self> {
        let components = self.program.components(&roots(&self.queries, &self.evidence));
        let mut copy = copy::Copier::new(&self.program, &self.names, &components);
        for component in components.iter() {
            copy.unroll(component, should_stop)?;
        }
        Some(copy.finish(self.queries.clone(), self.evidence.clone()))
    }

    fn name(&self, atom: Atom) -> Option<&Name> {
        self.names[atom.index()].as_ref()
    }
}
