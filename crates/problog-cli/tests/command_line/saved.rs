//! Programs as people save and paste them.

use std::fs;

use crate::{command, transcript};

fn run(bytes: &[u8]) -> String {
    let (mut command, directory) = command(&[("main.pl", ":- consult(m).")], "m.pl main.pl");
    fs::write(directory.path().join("m.pl"), bytes).unwrap();
    transcript(&command.output().unwrap())
}

#[test]
fn every_encoding_and_line_end_gives_the_same_answer() {
    let clean = "% naïve\n0.5::café.\nquery(café).\n";
    let expected = run(clean.as_bytes());
    assert_eq!(expected.matches("café:\t0.5").count(), 2);
    let (spaced, ended) = (clean.replace("::", "\u{a0}::\u{a0}"), format!("{clean}\u{1a}"));
    let lines = ["\r", "\r\n"].map(|end| clean.replace('\n', end));
    for text in [clean.trim_end(), &lines[0], &lines[1], &spaced, &ended] {
        let marked = format!("\u{feff}{text}");
        let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let legacy = text.chars().map(|letter| letter as u8).collect();
        for bytes in [text.into(), marked.into_bytes(), wide, legacy] {
            assert_eq!(run(&bytes), expected, "{bytes:?}");
        }
    }
}

#[test]
fn what_a_word_processor_has_changed_is_named() {
    for (text, cause) in [
        ("a(‘b c’).", "a curly quote; write '"),
        ("a(“b c”).", "a curly quote; write \""),
        ("a :− b.", "a typographic dash"),
        ("a(ﬁre).", "a ligature"),
        ("inﬂuences(a, b).", "a ligature"),
        ("a.\u{200b} b.", "invisible"),
        ("0,5::a.", "decimal comma"),
        ("0,5::a(X) :- b(X).", "decimal comma"),
        ("0.25::a; 0,5::b.", "decimal comma"),
    ] {
        let found = run(format!("\n{text}").as_bytes());
        assert!(found.contains(cause) && found.contains("m.pl:2:"), "{found}");
    }
}
