//! Which decisions each utility depends on, and an order in which to maximise them out.

use std::collections::{BTreeMap, BTreeSet};

use super::problem::Problem;

/// No table over more decisions than this is made.
const WIDEST: usize = 22;

/// Sorted positions among the problem's decisions.
pub(super) type Scope = Vec<usize>;

fn union(mut all: Scope) -> Option<Scope> {
    all.sort_unstable();
    all.dedup();
    (all.len() <= WIDEST).then_some(all)
}

/// The queries that have each scope, unless one is too wide. Every scope has the decisions that the
/// evidence depends on, and one has only those.
pub(super) fn of_queries(problem: &Problem) -> Option<BTreeMap<Scope, Vec<usize>>> {
    let part = problem.part;
    let mut scopes = vec![Scope::new(); part.components.iter().len()];
    let mut observed = Scope::new();
    for (number, decision) in problem.decisions.iter().enumerate() {
        let outcomes = part.program.outcomes(decision.choice);
        outcomes
            .filter_map(|atom| part.components.position(atom))
            .for_each(|at| scopes[at].push(number));
        observed.extend(decision.is_observed.then_some(number));
    }
    for (at, component) in part.components.iter().enumerate() {
        let inputs = component.iter().flat_map(|&atom| part.inputs(atom));
        let below = inputs.filter_map(|input| part.components.position(input));
        scopes[at] = union(below.chain([at]).flat_map(|at| &scopes[at]).copied().collect())?;
    }
    let mut queries = BTreeMap::from([(union(observed.clone())?, Vec::new())]);
    for (number, query) in part.queries.iter().enumerate() {
        let own = &scopes[part.components.position(query.atom())?];
        queries.entry(union([&own[..], &observed].concat())?).or_default().push(number);
    }
    Some(queries)
}

/// Each decision with the later ones that it is then linked to, those with the fewest first.
pub(super) fn elimination_order<'a>(
    count: usize,
    scopes: impl Iterator<Item = &'a Scope>,
) -> Option<Vec<(usize, Scope)>> {
    let mut links = vec![BTreeSet::new(); count];
    let link = |links: &mut [BTreeSet<usize>], scope: &Scope| {
        for &decision in scope {
            links[decision].extend(scope.iter().filter(|&&other| other != decision));
        }
    };
    scopes.for_each(|scope| link(&mut links, scope));
    let mut queue: BTreeSet<(usize, usize)> = links.iter().map(BTreeSet::len).zip(0..).collect();
    let mut order = Vec::new();
    while let Some((_, decision)) = queue.pop_first() {
        let later = union(std::mem::take(&mut links[decision]).into_iter().collect())?;
        for &other in &later {
            queue.remove(&(links[other].len(), other));
            links[other].remove(&decision);
        }
        link(&mut links, &later);
        queue.extend(later.iter().map(|&other| (links[other].len(), other)));
        order.push((decision, later));
    }
    Some(order)
}
