//! The files that every program starts with, as the build script has parsed them.

use crate::term::{Atom, Cell, Pool};

/// One part of a clause. Arguments come before their term.
#[derive(Clone, Copy)]
enum Node {
    Variable(u16),
    /// The position of a name in `TEXTS`, and an arity.
    Term(u16, u8),
    Integer(i32),
    End,
}

include!(concat!(env!("OUT_DIR"), "/core_library.rs"));

/// The frozen clauses, in order.
pub(crate) fn core_clauses(pool: &mut Pool) -> Vec<Cell> {
    let names: Vec<Atom> = TEXTS.iter().map(|text| pool.atom(text)).collect();
    let (mut clauses, mut values) = (Vec::new(), Vec::new());
    for &node in NODES {
        match node {
            Node::Variable(slot) => values.push(Cell::slot(slot.into())),
            Node::Integer(value) => values.push(value.into()),
            Node::Term(name, arity) => {
                let first = values.len() - usize::from(arity);
                let term = pool.compound(names[usize::from(name)], &values[first..]);
                values.truncate(first);
                values.push(term);
            }
            Node::End => clauses.append(&mut values),
        }
    }
    clauses
}
