//! The predicates that a ground program must not define, if ProbLog 2 is to run it too.

/// What a builtin's answers depend on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Builtin {
    /// Only its arguments.
    Test,
    /// The rest of the program, or the world outside. The syntax of clauses counts too.
    Other,
}

pub(super) fn builtin(name: &str, arity: usize) -> Option<Builtin> {
    match (name, arity) {
        ("true" | "fail" | "false", 0)
        | ("var" | "nonvar" | "atom" | "atomic" | "number" | "integer" | "float", 1)
        | ("rational" | "simple" | "compound" | "callable" | "ground" | "is_list", 1)
        | ("primitive" | "dbreference", 1)
        | ("=" | "\\=" | "==" | "\\==" | "=.." | "@<" | "@>" | "@=<" | "@>=", 2)
        | ("is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=", 2)
        | ("succ" | "length" | "sort" | "atom_number" | "subsumes_term" | "subsumes_chk", 2)
        | ("between" | "plus" | "compare" | "arg" | "functor", 3) => Some(Builtin::Test),

        ("!" | "[]" | "nl" | "trace" | "notrace" | "dbg_printdb", 0)
        | ("print_state" | "reset_state", 0)
        | (":-" | "?-" | "\\+" | "not" | "{}" | "once" | "throw" | "query", 1)
        | ("consult" | "unknown" | "cmd_args" | "possible" | "seq" | "condition", 1)
        | ("set_state" | "check_state" | "probabilityX", 1)
        | ("evidence" | "use_module", 1 | 2)
        | (":-" | "<-" | "<--" | "-->" | "::" | "," | "&" | ";" | "->" | "*->" | ".", 2)
        | ("forall" | "module" | "nocache" | "varnumbers" | "create_scope" | "find_scope", 2)
        | ("clause" | "numbervars", 2 | 3)
        | ("findall" | "all" | "all_or_none" | "catch" | "sample_uniform1", 3)
        | ("subquery", 2 | 3 | 5)
        | ("call" | "call_nc" | "try_call" | "call_in_scope" | "subquery_in_scope", 1..)
        | ("write" | "writeln" | "writenl" | "debugprint" | "error", 1..) => Some(Builtin::Other),
        _ => name.starts_with('$').then_some(Builtin::Other),
    }
}
