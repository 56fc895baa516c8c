//! The predicates written in Prolog, which every program can call and may redefine.

mod catalogue;

pub(crate) use catalogue::{find, names, provider};

macro_rules! sources {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!($name))),*] };
}

/// The name and text of each file that every program starts with, in the order of loading.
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
