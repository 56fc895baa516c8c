//! Any text as a program, which may define its own operators.

#![no_main]

#[path = "../../crates/problog-syntax/tests/syntax/laws/parser.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    laws::check(&String::from_utf8_lossy(bytes), problog_syntax::Operators::default());
});
