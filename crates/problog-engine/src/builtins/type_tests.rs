//! What kind of term something is.

use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::Cell;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("atom", 1, |_, terms| Ok(terms[0].as_atom().is_some())),
    Builtin::new("number", 1, |_, terms| Ok(terms[0].is_number())),
    Builtin::new("integer", 1, |_, terms| Ok(terms[0].is_integer())),
    Builtin::new("float", 1, |_, terms| Ok(terms[0].as_float().is_some())),
    Builtin::new("string", 1, |_, terms| Ok(terms[0].as_string().is_some())),
    Builtin::new("atomic", 1, |_, terms| Ok(terms[0].is_atomic())),
    Builtin::new("compound", 1, |_, terms| Ok(terms[0].is_compound())),
    Builtin::new("callable", 1, |_, terms| Ok(terms[0].is_callable())),
    Builtin::new("ground", 1, |context, terms| context.heap.is_ground(terms[0])),
    Builtin::new("acyclic_term", 1, |context, terms| Ok(!context.heap.is_cyclic(terms[0]))),
    Builtin::new("is_list", 1, is_list),
];

fn is_list(context: &mut Context, terms: &[Cell]) -> Outcome {
    false_if_cyclic(context.heap.skip_list(terms[0]).map(|(_, end)| end == Cell::NIL))
}

/// Turns the error of a walk that ran in a circle into failure. Reaching a limit stays an error.
pub(super) fn false_if_cyclic(walk: Outcome) -> Outcome {
    match walk {
        Err(exception) if matches!(*exception, Exception::Standard { .. }) => Ok(false),
        other => other,
    }
}
