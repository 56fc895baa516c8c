//! The predicates written in Prolog, which every program can call and may redefine.

mod catalogue;
mod parsed;

pub(crate) use catalogue::{defining, find, names, provider};
pub(crate) use parsed::core_clauses;
