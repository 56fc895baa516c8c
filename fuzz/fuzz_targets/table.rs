//! Any bytes as the file of a table. The last byte picks the flags; a line feed sets none.

#![no_main]

#[path = "../../crates/problog/tests/tables/laws.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [bytes @ .., settings] = bytes {
        laws::check(settings.wrapping_sub(b'\n'), bytes);
    }
});
