//! The ways to write a term.

/// How [`write_term`](crate::write_term) writes: start from a named style, then adjust it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct WriteOptions {
    pub(super) quoted: bool,
    pub(super) ignore_operators: bool,
    pub(super) number_variables: bool,
    pub(super) spaced_arguments: bool,
    pub(super) problog: bool,
}

impl WriteOptions {
    /// As `write/1`: for people, without quotes.
    pub const fn write() -> Self {
        WriteOptions {
            quoted: false,
            ignore_operators: false,
            number_variables: true,
            spaced_arguments: false,
            problog: false,
        }
    }

    /// As `writeq/1`: reads back as the same term, except that `'$VAR'(N)` becomes a variable.
    pub const fn writeq() -> Self {
        Self::write().quoted(true)
    }

    /// As `write_canonical/1`: reads back as the same term under any operator table.
    pub const fn canonical() -> Self {
        Self::writeq().ignore_operators(true).number_variables(false)
    }

    /// As ProbLog 2 prints an answer: `f(a,b)`, `[1, 2 | T]`, `(a, b)`, `1e-05`.
    ///
    /// Floats are rounded to 15 decimals, and variables without a name are `X1`, `X2`...
    pub const fn problog() -> Self {
        WriteOptions { problog: true, ..Self::writeq().number_variables(false) }
    }

    /// Whether strings, and the atoms that need it, are put in quotes.
    pub const fn quoted(self, quoted: bool) -> Self {
        WriteOptions { quoted, ..self }
    }

    /// Whether `1+2` is written `+(1,2)`, and `{a}` as `{}(a)`. Lists keep their brackets.
    pub const fn ignore_operators(self, ignore_operators: bool) -> Self {
        WriteOptions { ignore_operators, ..self }
    }

    /// Whether `'$VAR'(0)` is written `A`, `'$VAR'(27)` as `B1`, and `'$VAR'('Name')` as `Name`.
    pub const fn number_variables(self, number_variables: bool) -> Self {
        WriteOptions { number_variables, ..self }
    }

    /// Whether a space follows each comma.
    pub const fn spaced_arguments(self, spaced_arguments: bool) -> Self {
        WriteOptions { spaced_arguments, ..self }
    }
}
