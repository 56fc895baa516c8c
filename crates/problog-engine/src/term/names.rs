//! Atoms that the engine itself needs, interned first so that each is a constant.

use super::Atom;

macro_rules! names {
    ($($name:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($name),* }
        $(pub(crate) const $name: Atom = Atom(Position::$name as u32);)*
        pub(super) const TEXTS: &[&str] = &[$($text),*];
    };
}

names! {
    NIL = "[]",
    DOT = ".",
    TRUE = "true",
    FAIL = "fail",
    FALSE = "false",
    COMMA = ",",
    SEMICOLON = ";",
    ARROW = "->",
    SOFT_ARROW = "*->",
    NOT = "\\+",
    CUT = "!",
    NECK = ":-",
    ANNOTATION = "::",
    CALL = "call",
    ERROR = "error",
    MINUS = "-",
    SLASH = "/",
    EQUALS = "=",
    LEFT_ARROW = "<-",
    LONG_LEFT_ARROW = "<--",
    COLON = ":",
    NOT_WORD = "not",
    AGGREGATE = "$aggregate",
    VARIABLES = "$variables",
    CHOICE = "$choice",
    FACT = "$fact",
    RECORD = "$record",
    CONTROL = "$control",
    UNREPORTED = "$unreported",
    TUNABLE = "t",
    DECISION = "?",
}
