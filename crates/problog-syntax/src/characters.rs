//! The classes of characters, on which the reader and the writer must agree.

/// Whether `c` may follow the first character of an unquoted name or of a variable.
pub(crate) fn is_alphanumeric(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

/// Whether `c` starts a variable.
pub(crate) fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_uppercase() && unicode_ident::is_xid_start(c))
}

/// Whether `c` starts an alphanumeric name. Letters without case do.
pub(crate) fn starts_name(c: char) -> bool {
    unicode_ident::is_xid_start(c) && !c.is_uppercase()
}

/// Whether `c` may be part of a symbolic name, such as `=..`.
pub(crate) fn is_symbol(c: char) -> bool {
    matches!(
        c,
        '#' | '$'
            | '&'
            | '*'
            | '+'
            | '-'
            | '.'
            | '/'
            | ':'
            | '<'
            | '='
            | '>'
            | '?'
            | '@'
            | '^'
            | '~'
            | '\\'
    )
}
