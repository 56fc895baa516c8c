//! The crate's public behaviour, mostly as tables of text.

mod depth;
mod errors;
mod laws;
mod operators;
mod properties;
mod reading;
mod scanning;
mod terms;
mod writing;

use problog_syntax::{Operators, Term, WriteOptions, write_term};

fn term(text: &str) -> Term {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn written(term: &Term, operators: &Operators, options: WriteOptions) -> String {
    let mut text = String::new();
    write_term(&mut text, term.root(), operators, options);
    text
}
