//! From a program and its goals to a model.

use problog_circuit::{CircuitError, Compiler};
use problog_engine::{Error, ErrorKind, Evidence, Goal, Location, Program};
use problog_ground::{Atom, GroundProgram, Literal};
use problog_syntax::Term;

use super::{CompiledModel, Fact, Names, proofs};
use crate::answers::require_disjoint;
use crate::task::Task;
use crate::{Solver, Strategy, tabled};

/// The predicates that turn the written probabilities into numbers while the program is grounded.
const NESTED_INFERENCE: [(&str, u8); 4] =
    [("subquery", 2), ("subquery", 3), ("subquery", 5), ("$estimate", 3)];

/// The rarer settings of [`Solver::compile_with`].
#[derive(Clone, Debug, Default)]
pub struct CompileOptions {
    evidence: Option<Vec<Evidence>>,
    avoids_subtraction: bool,
}

impl CompileOptions {
    /// With this evidence in place of the program's.
    #[must_use]
    pub fn given(self, evidence: &[Evidence]) -> Self {
        Self { evidence: Some(evidence.to_vec()), ..self }
    }

    /// Makes a model that any semiring can evaluate, even one that maximises. Large cycles may then
    /// be out of reach.
    #[must_use]
    pub fn without_subtraction(self) -> Self {
        Self { avoids_subtraction: true, ..self }
    }
}

/// What either route makes of the goals.
#[derive(Default)]
pub(super) struct Grounding {
    pub program: GroundProgram,
    /// One for each outcome.
    pub terms: Vec<Term>,
    /// For each choice, its clause, the values of that clause's variables, and its place.
    pub clauses: Vec<(usize, Vec<Term>, Option<Location>)>,
    pub evidence: Vec<Literal>,
    pub queries: Vec<(Term, Literal)>,
    pub observables: Vec<(Term, Literal)>,
}

type Namer<'a> = Box<dyn FnMut(Atom) -> Option<Term> + 'a>;

impl Solver {
    /// Grounds and compiles the goals and the program's evidence once, for any probabilities of the
    /// facts, and any observations of the answers of the `observable` goals.
    ///
    /// The model is exact, whatever the solver's method, and keeps the solver's limits and threads.
    ///
    /// # Errors
    ///
    /// Those of exact inference, and `Unsupported` if a goal calls `subquery/2` or its kin, whose
    /// results would not follow new probabilities.
    pub fn compile(
        &self,
        program: &Program,
        goals: &[Goal],
        observable: &[Goal],
    ) -> Result<CompiledModel, Error> {
        self.compile_with(program, goals, observable, CompileOptions::default())
    }

    /// As [`Self::compile`], with options.
    pub fn compile_with(
        &self,
        program: &Program,
        goals: &[Goal],
        observable: &[Goal],
        options: CompileOptions,
    ) -> Result<CompiledModel, Error> {
        let program = &without_nested_inference(program);
        let evidence = options.evidence.map_or_else(|| program.evidence(&self.limits), Ok)?;
        let mut task = Task::new(self, program, &evidence);
        let (grounding, mut name) = ground(&mut task, goals, observable)?;

        let Grounding { program: ground, terms, clauses, evidence: given, .. } = &grounding;
        let (queries, asked): (_, Vec<_>) = grounding.queries.iter().cloned().unzip();
        let (observables, seen): (_, Vec<_>) = grounding.observables.iter().cloned().unzip();
        let circuit = task.with_diagrams(usize::MAX, |task, backend, limits| {
            let mut compiler = Compiler::new(backend, limits);
            if options.avoids_subtraction {
                compiler = compiler.without_subtraction();
            }
            compiler.compile(ground, &asked, given, &seen).map_err(|cause| match cause {
                CircuitError::Diagram(cause) => task.diagram_error(&cause),
                CircuitError::NegativeCycle(atoms) => negative_cycle(&atoms, &mut name),
                cause => Error::new(ErrorKind::Backend, cause.to_string()),
            })
        })?;

        let outcomes = ground.atoms().filter_map(|atom| ground.outcome(atom));
        let facts = outcomes.zip(terms.iter().cloned()).map(|(outcome, term)| {
            let (choice, head) = (outcome.choice.index(), outcome.position);
            let (clause, bindings, location) = clauses[choice].clone();
            Fact { term, choice, clause, head, bindings, location }
        });
        let model = CompiledModel {
            circuit,
            names: Names::new(facts.collect(), queries, observables),
            operators: program.operators().clone(),
            evidence: evidence.first().and_then(|evidence| evidence.goal.location().cloned()),
            limits: Default::default(),
            threads: self.threads,
        };
        Ok(model.limits(self.limits.clone()))
    }
}

fn without_nested_inference(program: &Program) -> Program {
    let mut program = program.clone();
    for (name, arity) in NESTED_INFERENCE {
        program.define(name, arity, move |call| {
            let goal = call.goal().argument(usize::from(name != "subquery")).unwrap_or(call.goal());
            let message = format!(
                "the program computes with the probability of {goal}, which a compiled model could \
                 not change"
            );
            let help = "use Solver::solve, or compute the number in a directive and assert it";
            Err(Error::new(ErrorKind::Unsupported, message).with_help(help).at(call.location()))
        });
    }
    program
}

fn negative_cycle(atoms: &[Atom], name: &mut Namer) -> Error {
    let culprit = atoms.iter().find_map(|&atom| name(atom));
    let culprit = culprit.map_or("a goal".to_owned(), |goal| goal.to_string());
    Error::new(ErrorKind::NegativeCycle, format!("{culprit} depends on its own negation"))
}

/// Takes the route that exact inference would.
fn ground<'a>(
    task: &mut Task<'a>,
    goals: &[Goal],
    observable: &[Goal],
) -> Result<(Grounding, Namer<'a>), Error> {
    let given = task.evidence.iter().map(|evidence| &evidence.goal);
    let all: Vec<&Goal> = goals.iter().chain(observable).chain(given).collect();
    let strategy = task.solver.strategy;
    if strategy == Strategy::Sld
        || (strategy == Strategy::Auto && task.program.suits_proof_search(&all, false))
    {
        match proofs::ground(task, goals, observable) {
            Err(error) if error.kind() == ErrorKind::Unsupported && strategy == Strategy::Auto => {}
            ended => return Ok((ended?, Box::new(|_| None))),
        }
    }

    let tabled::Grounded { mut grounder, answers, queries, evidence, .. } =
        tabled::ground(task, goals)?;
    let mut observables = Vec::new();
    for goal in observable {
        let answers = grounder.ground(goal)?;
        require_disjoint(&answers).map_err(|error| error.at(goal.location()))?;
        observables.extend(answers.is_empty().then(|| (goal.term().clone(), Literal::FALSE)));
        observables.extend(answers);
    }
    let (program, mut terms) = (grounder.program().clone(), Vec::new());
    for atom in program.choices().flat_map(|choice| program.outcomes(choice)) {
        terms.extend(grounder.atom_term(atom)?);
    }
    let (clauses, queries) =
        (grounder.choice_clauses()?, answers.into_iter().zip(queries).collect());
    let grounding = Grounding { program, terms, clauses, evidence, queries, observables };
    Ok((grounding, Box::new(move |atom| grounder.atom_term(atom).ok().flatten())))
}
