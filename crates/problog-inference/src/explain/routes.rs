//! Explaining goals on the route that suits them.

use problog_engine::internal::{self, Fork, Tracer};
use problog_engine::{ChoiceId, Error, ErrorKind, Goal, Grounder, Machine, Step};
use problog_ground::Literal;
use problog_syntax::Term;
use problog_trie::ProofTrie;

use super::answer::{Deriver, Findings, best};
use super::case::{Case, hard_evidence};
use super::cone::{Cone, Observations, fact_of};
use super::given::Given;
use super::options::Effort;
use super::ranking::beats;
use super::search::{Metered, all_proofs, best_proofs};
use super::{ExplainOptions, Explanation, out_of_reach, within};
use crate::grounding::Grounded;
use crate::task::Task;
use crate::threshold::Threshold;
use crate::{Progress, Strategy};

/// The steps of the search for all proofs of a goal.
const LISTING_WORK: usize = 1 << 24;
/// The calls of the search for its best ones.
const SEARCHING_WORK: u64 = 1 << 25;
/// The steps of a grounding that may never end.
const GROUNDING_WORK: u64 = 1 << 20;
/// To make the order certain under evidence, the search is repeated for up to this many proofs.
const MOST_CANDIDATES: usize = 1 << 12;

pub(super) fn explain(
    task: &mut Task,
    goals: &[Goal],
    options: &ExplainOptions,
) -> Result<Vec<Explanation>, Error> {
    let all = task.with_observed(goals);
    let suits = |has_threshold| internal::suits_proof_search(task.program, &all, has_threshold);
    let by_search_if_allowed = |task: &mut Task| match by_search(task, goals, options) {
        Err(error) if error.kind() == ErrorKind::Unsupported => {
            by_tables(task, goals, options, u64::MAX)
        }
        ended => ended,
    };
    match task.strategy(goals) {
        Strategy::Sld => by_search(task, goals, options),
        Strategy::Auto if suits(false) => by_search_if_allowed(task),
        // It may be a recursion that only a threshold ends.
        Strategy::Auto if options.effort != Effort::Exact && suits(true) => {
            match by_tables(task, goals, options, GROUNDING_WORK) {
                Err(error) if error.kind() == ErrorKind::OutOfMemory => by_search_if_allowed(task),
                ended => ended,
            }
        }
        _ => by_tables(task, goals, options, u64::MAX),
    }
}

fn by_tables(
    task: &mut Task,
    goals: &[Goal],
    options: &ExplainOptions,
    most_work: u64,
) -> Result<Vec<Explanation>, Error> {
    let limits = &task.solver.limits;
    let mut grounded = Grounded::new(Grounder::within(task.program, limits, most_work));
    grounded.ground(task, goals)?;
    let (case, mut fork) =
        (Case::of_grounding(&mut grounded)?, Fork::of(internal::machine_of(&grounded.grounder)));
    drop(grounded);
    let mut tracer = Tracer::new(&mut fork, limits);
    for goal in goals.iter().filter(|_| options.proofs > 0) {
        forgiving(tracer.run(goal))?;
    }
    explain_case(task, &case, options, &mut |answer, facts| forgiving(tracer.tree(answer, facts)))
}

/// The figures do not rest on the tracer, so a proof that it refuses is shown as its facts alone,
/// and marked so.
fn forgiving<T: Default>(traced: Result<T, Error>) -> Result<T, Error> {
    traced.or_else(|error| if error.kind().is_limit() { Err(error) } else { Ok(T::default()) })
}

fn explain_case(
    task: &mut Task,
    case: &Case,
    options: &ExplainOptions,
    derive: &mut Deriver,
) -> Result<Vec<Explanation>, Error> {
    case.check_evidence(task, options)?;
    let observations = Observations::new(&case.program, &case.evidence);
    let mut budget = options.compiling_budget();
    let explain = |(answer, query): &(Term, Literal)| {
        task.tell(Progress::Query(answer));
        let cone = observations.cone(*query);
        Findings::new(task, &cone, options, &mut budget)?
            .explanation(case, &cone, answer, options, derive)
    };
    case.answers.iter().map(explain).collect()
}

/// Derives an answer with nothing but the facts of its proof.
fn derive_alone(
    tracer: &mut Tracer,
    goal: &Goal,
    answer: &Term,
    facts: &[(ChoiceId, bool)],
) -> Result<Vec<Step>, Error> {
    tracer.restrict(&facts.iter().map(|&(choice, _)| choice).collect::<Vec<_>>());
    forgiving(tracer.run(goal).and_then(|()| tracer.tree(answer, facts)))
}

fn by_search(
    task: &mut Task,
    goals: &[Goal],
    options: &ExplainOptions,
) -> Result<Vec<Explanation>, Error> {
    let (limits, work) = (&task.solver.limits, options.budget(LISTING_WORK));
    let mut machine = Machine::new(task.program, Metered { work_left: 0 }, limits);
    let mut observations = Vec::new();
    for evidence in task.evidence {
        let answers = all_proofs(task, &mut machine, &evidence.goal, work)?;
        let too_hard =
            || out_of_reach("listing the proofs of this evidence").at(evidence.goal.location());
        observations
            .extend(answers.ok_or_else(too_hard)?.into_iter().take(1).map(|(_, proofs)| proofs));
    }
    let observed = Case::of_proofs(task, &mut machine, &observations, &[])?;
    observed.check_evidence(task, options)?;

    let mut explanations = Vec::new();
    for goal in goals {
        task.tell(Progress::Query(goal.term()));
        let is_skipped = matches!(options.effort, Effort::BestProofs(_)) && goal.has_one_answer();
        let answers = if is_skipped { None } else { all_proofs(task, &mut machine, goal, work)? };
        if let Some(answers) = answers {
            let case = Case::of_proofs(task, &mut machine, &observations, &answers)?;
            let mut fork = Fork::of(&machine);
            let mut tracer = Tracer::new(&mut fork, limits);
            let derive: &mut Deriver =
                &mut |answer, facts| derive_alone(&mut tracer, goal, answer, facts);
            explanations.extend(explain_case(task, &case, options, derive)?);
        } else if goal.has_one_answer() {
            explanations.push(by_threshold(
                task,
                Fork::of(&machine),
                &observed,
                &observations,
                goal,
                options,
            )?);
        } else {
            let error = out_of_reach("finding every answer of this goal");
            let help = "ask for one answer, with _ for a value that does not matter, as in \
                        --query 'path(a,b,_)'; or lift the budget with --exact";
            return Err(error.with_help(help).at(goal.location()));
        }
    }
    Ok(explanations)
}

/// For a goal with too many proofs to list. They are searched with the facts of the evidence free of
/// cost, which bounds their probability given it.
fn by_threshold(
    task: &mut Task,
    mut fork: Fork,
    observed: &Case,
    observations: &[ProofTrie],
    goal: &Goal,
    options: &ExplainOptions,
) -> Result<Explanation, Error> {
    let limits = &task.solver.limits;
    let cone = Cone::new(&observed.program, Literal::TRUE, &observed.evidence);
    let given = within(task, options.compiling_budget(), |compiler| Given::new(&cone, compiler))?;
    let mut written = Vec::new();
    for (choice, posteriors) in given.ok_or_else(|| hard_evidence(task))?.posteriors {
        let atoms = cone.program.outcomes(choice).map(|atom| cone.origins[fact_of(atom.into())]);
        for (id, [holds, _]) in atoms.filter_map(|atom| observed.choice_id(atom)).zip(posteriors) {
            fork.set_probability(id, f64::from(holds > 0.0));
            written.push((id, cone.program.probabilities(choice)[0]));
        }
    }
    let mut searcher = fork.machine(Threshold::new(), limits);
    searcher.limit_work(SEARCHING_WORK);
    let mut count = options.bounding_proofs().saturating_add(1);
    loop {
        let found = best_proofs(task, &mut searcher, goal, count)?;
        let mut traced = Fork::of(&searcher);
        written.iter().for_each(|&(id, probability)| traced.set_probability(id, probability));
        let answers = [(goal.term().clone(), found.proofs)];
        let mut namer = traced.machine(Threshold::new(), limits);
        let case = Case::of_proofs(task, &mut namer, observations, &answers)?;
        let cone = Observations::new(&case.program, &case.evidence).cone(case.answers[0].1);
        let mut ranked = best(task, &cone, options.bounding_proofs(), options)?;
        let is_exhausted = found.complete_to.is_infinite();
        ranked.is_certain &=
            is_exhausted || beats(&ranked.proofs, options.proofs, -found.complete_to);
        if ranked.is_certain || found.is_spent || is_exhausted || count >= MOST_CANDIDATES {
            drop(namer);
            let mut tracer = Tracer::new(&mut traced, limits);
            let derive: &mut Deriver =
                &mut |answer, facts| derive_alone(&mut tracer, goal, answer, facts);
            let findings = Findings::of_proofs(task, &cone, ranked, options)?;
            return findings.explanation(&case, &cone, goal.term(), options, derive);
        }
        count *= 4;
    }
}
