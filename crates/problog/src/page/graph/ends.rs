//! Which two arguments of a fact are the things that it links: `a` and `b`, both in
//! `edge(a,b,binds)` and in `triple(a,binds,b)`.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use problog_syntax::{Term, TermRef};

type Predicate<'a> = (&'a str, usize);

/// For each predicate of two or more arguments, the positions of the two with most values that also
/// occur elsewhere: in the query, or at another position.
pub(super) fn find<'a>(facts: &[&'a Term], query: TermRef) -> HashMap<Predicate<'a>, [usize; 2]> {
    let mut columns_of: HashMap<Term, HashSet<(Predicate, usize)>> = HashMap::new();
    for fact in facts.iter().map(|fact| fact.root()) {
        let Some(predicate) = fact.functor() else { continue };
        for (position, value) in fact.arguments().enumerate() {
            columns_of.entry(value.to_term()).or_default().insert((predicate, position));
        }
    }
    let asked: HashSet<Term> = query.arguments().map(TermRef::to_term).collect();
    let mut shared: HashMap<(Predicate, usize), usize> = HashMap::new();
    for (value, columns) in &columns_of {
        if columns.len() > 1 || asked.contains(value) {
            columns.iter().for_each(|&column| *shared.entry(column).or_default() += 1);
        }
    }
    let predicates: HashSet<_> = facts.iter().filter_map(|fact| fact.root().functor()).collect();
    let ends = |predicate: Predicate<'a>| {
        let mut positions: Vec<usize> = (0..predicate.1).collect();
        positions.sort_by_key(|&position| Reverse(shared.get(&(predicate, position))));
        let &[one, other] = positions.first_chunk()?;
        Some((predicate, [one.min(other), one.max(other)]))
    };
    predicates.into_iter().filter_map(ends).collect()
}
