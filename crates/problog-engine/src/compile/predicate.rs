//! Compiling a predicate: its clauses, and the switches that choose among them.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::clause::compile_clause;
use super::code::{Code, SwitchTable};
use super::fuse::fuse;
use super::instruction::{Address, Instruction, Register};
use super::list_search;
use super::stubs::FAIL;
use crate::program::{Clause, Definitions, Part};
use crate::term::{Cell, Functor, Pool};

/// Among rules, a run of at most this many facts is compiled, so that the switches can see it.
pub(crate) const MOST_FACTS_AS_CLAUSES: usize = 8;
const MOST_SWITCHES: usize = 4;
/// A bucket with more clauses than this is split again by another argument.
const LARGEST_PLAIN_BUCKET: usize = 8;

/// A compiled clause, with the key of each argument that is not a variable.
struct Alternative {
    address: Address,
    keys: Vec<Option<Cell>>,
}

/// Compiles the predicate anew and gives its entry. Its earlier code stays, unreachable.
pub(crate) fn compile_predicate(
    definitions: &mut Definitions,
    pool: &mut Pool,
    id: u32,
) -> Address {
    let predicate = &definitions.predicates[id as usize];
    let (functor, in_library) = (predicate.functor, predicate.in_library);
    let arity = functor.arity();
    let mut parts = Vec::new();
    for part in &predicate.parts {
        match *part {
            Part::Facts(table)
                if predicate.parts.len() > 1
                    && definitions.tables[table as usize].len() <= MOST_FACTS_AS_CLAUSES =>
            {
                parts.extend(definitions.facts_as_clauses(table, pool).map(Part::Rule));
            }
            _ => parts.push(part.clone()),
        }
    }
    let start = definitions.code.here();
    let mut alternatives = Vec::new();
    for (position, part) in parts.iter().enumerate() {
        let has_alternative = position + 1 < parts.len();
        let compiled = match part {
            Part::Rule(clause) => {
                compile_clause(definitions, pool, clause, in_library, has_alternative)
            }
            Part::Facts(_) => None,
        };
        let address = compiled
            .unwrap_or_else(|| delegate(&mut definitions.code, part, arity, has_alternative));
        let keys = match part {
            Part::Rule(clause) => (0..arity).map(|index| clause.key(index, pool)).collect(),
            Part::Facts(_) => vec![None; arity],
        };
        alternatives.push(Alternative { address, keys });
    }
    let alternatives: Vec<&Alternative> = alternatives.iter().collect();
    let code = &mut definitions.code;
    let selection = select(code, &alternatives, &switch_order(&alternatives, arity));
    fuse(&mut code.instructions, start);
    let Some(shortcut) = list_search::shortcut(functor, &parts, pool) else { return selection };
    let entry = code.emit(shortcut);
    code.emit(match code.instructions[selection as usize] {
        switch @ Instruction::Switch { .. } => switch,
        _ => Instruction::Jump { to: selection },
    });
    entry
}

/// The code for a part that the machine runs from its data.
fn delegate(code: &mut Code, part: &Part, arity: usize, has_alternative: bool) -> Address {
    let start = code.here();
    if has_alternative {
        code.emit(Instruction::Level { to: arity as Register });
        code.emit(Instruction::Neck { arity: arity as u16 });
    }
    match part {
        Part::Facts(table) => {
            code.emit(Instruction::FirstFact { table: *table });
            code.emit(Instruction::NextFact { table: *table });
        }
        Part::Rule(clause) => {
            if !has_alternative {
                code.emit(Instruction::Level { to: arity as Register });
            }
            code.interpreted.push(Arc::<Clause>::clone(clause));
            code.emit(Instruction::Interpret { clause: code.interpreted.len() as u32 - 1 });
        }
    }
    start
}

/// The alternatives by their key at one argument, and those that take any key.
struct Buckets {
    keyed: FxHashMap<Cell, Vec<usize>>,
    open: Vec<usize>,
}

impl Buckets {
    fn new(alternatives: &[&Alternative], argument: usize) -> Self {
        let mut buckets = Self { keyed: FxHashMap::default(), open: Vec::new() };
        for (position, alternative) in alternatives.iter().enumerate() {
            match alternative.keys[argument] {
                Some(key) => buckets.keyed.entry(key).or_default().push(position),
                None => buckets.open.push(position),
            }
        }
        buckets
    }

    fn largest(&self) -> usize {
        self.keyed.values().map(Vec::len).max().unwrap_or(0) + self.open.len()
    }

    /// The open alternatives are repeated in every bucket, which must not make the code quadratic.
    fn are_useful(&self, alternatives: usize) -> bool {
        !self.keyed.is_empty() && self.keyed.len() * self.open.len() <= 16 * alternatives
    }
}

/// The arguments that tell the alternatives apart, best first.
fn switch_order(alternatives: &[&Alternative], arity: usize) -> Vec<usize> {
    if alternatives.len() < 2 {
        return Vec::new();
    }
    let mut scored: Vec<_> = (0..arity)
        .map(|argument| (Buckets::new(alternatives, argument), argument))
        .filter(|(buckets, _)| buckets.are_useful(alternatives.len()))
        .map(|(buckets, argument)| (buckets.largest(), Reverse(buckets.keyed.len()), argument))
        .collect();
    scored.sort_unstable();
    scored.into_iter().take(MOST_SWITCHES).map(|(.., argument)| argument).collect()
}

/// Code that tries, in order, those of the alternatives that the first bound argument allows.
fn select(code: &mut Code, alternatives: &[&Alternative], order: &[usize]) -> Address {
    let Some((&argument, later)) = order.split_first().filter(|_| alternatives.len() > 1) else {
        return chain(code, alternatives);
    };
    let variable = select(code, alternatives, later);
    let buckets = Buckets::new(alternatives, argument);
    if !buckets.are_useful(alternatives.len()) {
        return variable;
    }
    let mut bucket = |keyed: &[usize]| {
        let mut positions = [keyed, &buckets.open].concat();
        positions.sort_unstable();
        let members: Vec<_> = positions.iter().map(|&position| alternatives[position]).collect();
        if members.len() == alternatives.len() {
            variable
        } else if alternatives.len() <= LARGEST_PLAIN_BUCKET || keyed.len() > LARGEST_PLAIN_BUCKET {
            select(code, &members, later)
        } else {
            chain(code, &members)
        }
    };
    let otherwise = bucket(&[]);
    let mut cases: FxHashMap<Cell, Address> =
        buckets.keyed.iter().map(|(&key, keyed)| (key, bucket(keyed))).collect();
    let list = cases.remove(&Functor::LIST.header()).unwrap_or(otherwise);
    code.switches.push(SwitchTable { cases, otherwise });
    let table = code.switches.len() as u32 - 1;
    code.emit(Instruction::Switch { on: argument as Register, variable, list, table })
}

fn chain(code: &mut Code, alternatives: &[&Alternative]) -> Address {
    match alternatives {
        [] => FAIL,
        [only] => only.address,
        [earlier @ .., last] => {
            let start = code.here();
            for alternative in earlier {
                code.emit(Instruction::Try { clause: alternative.address });
            }
            code.emit(Instruction::Jump { to: last.address });
            start
        }
    }
}
