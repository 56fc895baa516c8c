//! Which queries of a part might be cheaper apart.
//!
//! Paths to two targets are two cycles over the same facts, and together about square each other's
//! tables. And a query alone need not know of the atoms that only others depend on.

use problog_ground::Literal;
use rustc_hash::FxHashMap;

use crate::parts::Part;

/// The queries by the cycles that they depend on or, if those are all the same, each by itself.
pub(crate) fn groups(part: &Part) -> Groups {
    // A signature stands for a set of cycles. Equal sets may get different ones.
    let mut signatures: Vec<usize> = Vec::new();
    let mut unions: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
    let of = |signatures: &[usize], literal: Literal| {
        part.components.position(literal.atom()).map_or(0, |position| signatures[position])
    };
    for (number, component) in (1..).zip(part.components.iter()) {
        if component.len() > 1 {
            signatures.push(number);
            continue;
        }
        let inputs = part.inputs(component[0]).filter(|&input| input != component[0]);
        let mut below: Vec<_> = inputs.map(|input| of(&signatures, input.into())).collect();
        below.retain(|&signature| signature != 0);
        below.sort_unstable();
        below.dedup();
        signatures.push(match below[..] {
            [] => 0,
            [only] => only,
            _ => *unions.entry(below).or_insert(number),
        });
    }
    let mut queries = part.queries.clone();
    queries.sort_by_key(|&query| of(&signatures, query));
    let by_cycles =
        queries.chunk_by(|&left, &right| of(&signatures, left) == of(&signatures, right));
    let members: Vec<Vec<Literal>> = by_cycles.map(<[Literal]>::to_vec).collect();
    if members.len() > 1 {
        return Groups { members, differ_in_cycles: true };
    }
    Groups {
        members: queries.into_iter().map(|query| vec![query]).collect(),
        differ_in_cycles: false,
    }
}

pub(crate) struct Groups {
    pub members: Vec<Vec<Literal>>,
    pub differ_in_cycles: bool,
}
