//! The predicates written in Prolog, which every program can call and may redefine.

macro_rules! sources {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!($name))),*] };
}

/// The name and text of each file, in the order of loading.
pub(crate) const SOURCES: &[(&str, &str)] = sources![
    "control.pl",
    "database.pl",
    "terms.pl",
    "lists.pl",
    "apply.pl",
    "solutions.pl",
    "text.pl",
    "grammar.pl",
];
