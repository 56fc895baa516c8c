//! The classes of characters, on which the reader and the writer must agree.

/// Whether `c` may follow the first character of an unquoted name or of a variable.
pub(crate) fn is_alphanumeric(c: char) -> bool {
    unicode_ident::is_xid_continue(c) && !is_ligature(c)
}

/// A PDF has `ﬁ` for `fi`. In a name it would make another name that looks the same.
pub(crate) fn is_ligature(c: char) -> bool {
    matches!(c, 'ﬀ'..='ﬆ')
}

/// Whether `c` starts a variable.
pub(crate) fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_uppercase() && unicode_ident::is_xid_start(c))
}

/// Whether `c` starts an alphanumeric name. Letters without case do.
pub(crate) fn starts_name(c: char) -> bool {
    unicode_ident::is_xid_start(c) && !c.is_uppercase() && !is_ligature(c)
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
