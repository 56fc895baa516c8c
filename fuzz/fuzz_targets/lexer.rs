//! Any text, read from any of its first bytes.

#![no_main]

#[path = "../../crates/problog-syntax/tests/syntax/laws/lexer.rs"]
mod laws;

use std::sync::LazyLock;

use problog_syntax::Operators;

static OPERATORS: LazyLock<Operators> = LazyLock::new(Operators::default);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    laws::check(&String::from_utf8_lossy(bytes), bytes.len() % 3, &OPERATORS);
});
