//! `problog ground`. The library's tests check what the exported programs mean.

use std::fs;

use crate::{check, command, output, transcript};

const MODEL: [(&str, &str); 1] = [(
    "model.pl",
    ":- write(loading), nl.
     0.5::a; 0.25::b; 0.25::unused. 0.1::c. 0.2::apart.
     d :- a, \\+c. query(d). evidence(b, false).",
)];

#[test]
fn a_program_has_only_what_matters() {
    let expected = [
        "0.5::a; 0.25::b.",
        "0.1::c.",
        "d :- a, \\+c.",
        "evidence(b,false).",
        "query(d).",
        "[stderr]",
        "loading",
    ];
    check(&MODEL, "ground model.pl", &expected);
    check(&MODEL, "ground --format pl --compact --propagate-evidence -v model.pl", &expected);
    check(&[("stdin", "0.5::a. 0.5::b. query(a).")], "ground -q b", &["0.5::b.", "query(b)."]);
}

#[test]
fn the_extension_of_the_output_picks_the_format() {
    for (flags, start) in [
        ("out.dot", "digraph "),
        ("out.cnf", "c t wmc\np cnf "),
        ("out.txt", "0.5::a"),
        ("out.dot --format pl", "0.5::a"),
    ] {
        let (mut command, directory) = command(&MODEL, &format!("ground model.pl -o {flags}"));
        assert!(command.output().unwrap().stdout.is_empty());
        let text = fs::read_to_string(directory.path().join(&flags[..7])).unwrap();
        assert!(text.starts_with(start), "{flags}: {text}");
    }
}

#[test]
fn names_in_a_graph_stay_text() {
    let files = [("stdin", r#"0.5::say("<b>&lt;", 'a\\n'). query(say(_, _))."#)];
    let found = transcript(&output(&files, "ground --format dot"));
    assert!(found.contains(r#"[label="0.5::say(\"<b>&amp;lt;\",'a\\\\n')", "#), "{found}");
}

#[test]
fn cycles_can_be_broken() {
    let files = [("stdin", "0.5::a. 0.5::b. p :- a. p :- p, b. query(p).")];
    let rules = |flags| transcript(&output(&files, flags));
    assert!(rules("ground").contains("p :- p, b."));
    assert!(!rules("ground --break-cycles").contains(":- p,"));
}

#[test]
fn an_error_leaves_no_output() {
    for (program, name) in
        [("query(zz).", "UnknownClause"), ("0.5::a. p :- a, \\+p. query(p).", "NegativeCycle")]
    {
        let found = transcript(&output(&[("stdin", program)], "ground"));
        assert!(
            found.starts_with(&format!("[stderr]\n{name}: ")) && found.ends_with("[exit 1]\n"),
            "{found}"
        );
    }
}
