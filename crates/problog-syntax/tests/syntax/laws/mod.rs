//! What must hold for any text. The tests try seeded texts, and the targets in `fuzz/` search.

pub(crate) mod lexer;
pub(crate) mod parser;
