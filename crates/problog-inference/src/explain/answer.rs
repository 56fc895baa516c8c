//! Putting the explanation of one answer together.

use problog_engine::{ChoiceId, Error, Reason, Step};
use problog_ground::Literal;
use problog_syntax::Term;
use rustc_hash::{FxHashMap, FxHashSet};

use super::case::{Case, hard_evidence};
use super::cone::{Cone, fact_of};
use super::given::Given;
use super::influence::{Figures, figures};
use super::options::Effort;
use super::ranking::{RANKING_WORK, Ranked, Scored, rank};
use super::{Assumption, Basis, ExplainOptions, Explanation, Influence, Proof, within};
use crate::task::Task;

/// After each answer that is out of reach, the next gets this many times less work, down to the least.
const DISCOURAGEMENT: usize = 4;
const LEAST_WORK: usize = 1 << 22;
/// For compiling the best proofs. It is small, since half as many cost far less and say nearly as much.
const PROOFS_WORK: usize = 1 << 22;

/// Derives an answer from some facts.
pub(super) type Deriver<'a> =
    dyn FnMut(&Term, &[(ChoiceId, bool)]) -> Result<Vec<Step>, Error> + 'a;

/// What is known of an answer, in the numbers of its cone.
pub(super) struct Findings {
    pub ranked: Ranked,
    pub figures: Figures,
    pub basis: Basis,
}

/// The best proofs, and one more than `count` if there are more.
pub(super) fn best(
    task: &mut Task,
    cone: &Cone,
    count: usize,
    options: &ExplainOptions,
) -> Result<Ranked, Error> {
    let given = within(task, options.compiling_budget(), |compiler| Given::new(cone, compiler))?;
    let mut given = given.ok_or_else(|| hard_evidence(task))?;
    let (counts, work) = ([options.proofs, count.saturating_add(1)], options.budget(RANKING_WORK));
    task.on_ground(|_, resources| rank(cone, &mut given, counts, work, resources))
}

impl Findings {
    /// Exact if the `budget` allows it, which shrinks if it does not.
    pub(super) fn new(
        task: &mut Task,
        cone: &Cone,
        options: &ExplainOptions,
        budget: &mut usize,
    ) -> Result<Self, Error> {
        if !matches!(options.effort, Effort::BestProofs(_)) {
            let exact = within(task, *budget, |compiler| {
                figures(&cone.program, cone.query, &cone.evidence, compiler)
            });
            if let Some(figures) = exact? {
                let ranked = best(task, cone, options.proofs, options)?;
                return Ok(Self { ranked, figures, basis: Basis::Exact });
            }
            *budget = (*budget / DISCOURAGEMENT).max(LEAST_WORK);
        }
        let ranked = best(task, cone, options.bounding_proofs(), options)?;
        Self::of_proofs(task, cone, ranked, options)
    }

    /// The figures of the best proofs. Unless their number was asked for, it is halved until they fit.
    pub(super) fn of_proofs(
        task: &mut Task,
        cone: &Cone,
        ranked: Ranked,
        options: &ExplainOptions,
    ) -> Result<Self, Error> {
        let mut count = options.bounding_proofs().min(ranked.proofs.len());
        let is_asked = matches!(options.effort, Effort::BestProofs(_));
        loop {
            let mut program = cone.program.clone();
            let some = program.add_atom();
            ranked.proofs[..count].iter().for_each(|proof| program.add_rule(some, &proof.literals));
            let budget = if is_asked || count <= 1 { usize::MAX } else { PROOFS_WORK };
            let found =
                within(task, budget, |it| figures(&program, some.into(), &cone.evidence, it))?;
            match found {
                Some(figures) => {
                    return Ok(Self { ranked, figures, basis: Basis::BestProofs(count) });
                }
                None => count /= 2,
            }
        }
    }

    pub(super) fn explanation(
        self,
        case: &Case,
        cone: &Cone,
        query: &Term,
        options: &ExplainOptions,
        derive: &mut Deriver,
    ) -> Result<Explanation, Error> {
        let Self { ranked: Ranked { proofs: mut best, is_certain }, figures, basis } = self;
        let has_more_proofs = best.len() > options.proofs;
        best.truncate(options.proofs);
        let used: FxHashSet<usize> =
            best.iter().flat_map(|proof| &proof.literals).copied().map(fact_of).collect();
        let bearing =
            (0..).zip(figures.facts).filter(|(fact, (g, _))| *g != 0.0 || used.contains(fact));
        let mut facts: Vec<(usize, Influence)> = bearing
            .filter_map(|(fact, (g, without))| {
                Some((fact, case.influence(cone.origins[fact], g, without)?))
            })
            .collect();
        sort(&mut facts);
        let positions: FxHashMap<usize, usize> =
            facts.iter().enumerate().map(|(position, (fact, _))| (*fact, position)).collect();
        let facts: Vec<Influence> = facts.into_iter().map(|(_, influence)| influence).collect();

        let mut proofs = Vec::new();
        for Scored { literals, prior, probability, .. } in best {
            let id = |&it: &Literal| {
                Some((case.choice_id(cone.origins[fact_of(it)])?, !it.is_negated()))
            };
            let tree = derive(query, &literals.iter().filter_map(id).collect::<Vec<_>>())?;
            let assumption = |&it: &Literal| Assumption {
                fact: positions[&fact_of(it)],
                holds: !it.is_negated(),
            };
            let assumed: Vec<Assumption> = literals.iter().map(assumption).collect();
            let is_traced = !tree.is_empty();
            let tree = if is_traced { tree } else { flat_tree(query, &assumed, &facts) };
            let tree = with_sources(tree, &assumed, &facts);
            proofs.push(Proof { probability, prior, facts: assumed, tree, is_traced });
        }
        Ok(Explanation {
            query: query.clone(),
            probability: figures.probability,
            basis,
            proofs,
            has_more_proofs,
            is_order_certain: is_certain,
            facts,
        })
    }
}

/// Facts that tie up to rounding come as they were written.
fn sort(facts: &mut [(usize, Influence)]) {
    const ROUNDING: f64 = 1e-12;
    let size = |(_, influence): &(usize, Influence)| influence.derivative.abs();
    facts.sort_by(|one, other| size(other).total_cmp(&size(one)));
    for ties in facts.chunk_by_mut(|one, next| size(one) - size(next) <= ROUNDING * size(one)) {
        ties.sort_by(|(one, its), (other, others)| {
            (&its.source, one).cmp(&(&others.source, other))
        });
    }
}

/// For a proof that could not be derived again: the answer, and the facts right below it.
fn flat_tree(query: &Term, assumed: &[Assumption], facts: &[Influence]) -> Vec<Step> {
    let leaves = assumed.iter().enumerate().map(|(position, &Assumption { fact, holds })| {
        let term = facts[fact].term.clone();
        match holds {
            true => Step::new(1, term, Reason::Fact(position)),
            false => Step::new(1, Term::compound("\\+", &[term]), Reason::Negation),
        }
    });
    let reason = if assumed.is_empty() { Reason::Certain } else { Reason::Rule };
    std::iter::once(Step::new(0, query.clone(), reason)).chain(leaves).collect()
}

/// Numbers the facts of a tree as the explanation does, and gives each denied fact its line.
fn with_sources(mut tree: Vec<Step>, assumed: &[Assumption], facts: &[Influence]) -> Vec<Step> {
    let denied = assumed.iter().filter(|it| !it.holds).map(|it| &facts[it.fact]);
    let denied: FxHashMap<&Term, _> = denied.map(|fact| (&fact.term, &fact.source)).collect();
    for step in &mut tree {
        if let Reason::Fact(position) = &mut step.reason {
            *position = assumed[*position].fact;
            step.source.clone_from(&facts[*position].source);
        } else if step.reason == Reason::Negation {
            let inner = step.goal.root().argument(0).map(|inner| inner.to_term());
            step.source = inner.and_then(|inner| (*denied.get(&inner)?).clone());
        }
    }
    tree
}
