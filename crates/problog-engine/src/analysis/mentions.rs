//! The goals of a body, and the names that it holds as data.

use rustc_hash::FxHashSet;

use crate::program::expand::is_connective;
use crate::term::{Atom, Cell, Pool};

/// The goals of a body from left to right, control constructs opened. A goal may be a variable.
#[derive(Default)]
pub(super) struct Body {
    pub goals: Vec<Cell>,
    /// The arguments of control constructs that are not goals, such as a template.
    pub data: Vec<Cell>,
    pub has_condition: bool,
}

impl Body {
    pub(super) fn new(pool: &Pool, body: Cell) -> Self {
        let mut found = Self::default();
        let mut pending = vec![body];
        while let Some(goal) = pending.pop() {
            let arguments = pool.arguments(goal);
            let functor = pool.functor(goal);
            let name = pool.name(goal);
            let inner = match (name, arguments) {
                _ if functor.is_some_and(is_connective) => arguments,
                ("\\+" | "not" | "once" | "ignore" | "$guarded" | "$unordered", [_]) => arguments,
                ("forall" | "&", [_, _]) => arguments,
                ("findall", &[template, _, list]) => {
                    found.data.extend([template, list]);
                    &arguments[1..2]
                }
                ("true", []) => continue,
                _ => {
                    found.goals.push(goal);
                    continue;
                }
            };
            found.has_condition |= matches!(name, "->" | "*->" | "once");
            pending.extend(inner.iter().rev());
        }
        found
    }
}

/// Adds the atoms and functor names of a frozen term.
pub(super) fn add_names(pool: &Pool, term: Cell, names: &mut FxHashSet<Atom>) {
    if term.is_compound() {
        pool.visit(term, |cell| {
            names.extend(pool.functor(cell).map(|functor| functor.name));
            true
        });
    } else {
        names.extend(term.as_atom());
    }
}
