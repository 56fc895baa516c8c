//! Reading examples from evidence files and tables.

use problog::{Error, ExampleFormat, Files, Interpretations, Limits, Program, Source};

/// The literals of each example, with `-` before one that fails.
fn shown(examples: &Interpretations) -> String {
    let literal = |(atom, holds)| format!("{}{atom}", if holds { "" } else { "-" });
    let example = |seen: Vec<_>| seen.into_iter().map(literal).collect::<Vec<_>>().join(" ");
    examples.iter().map(example).collect::<Vec<_>>().join(" | ")
}

fn read(name: &str, text: &str) -> Result<String, Error> {
    let (mut program, mut examples) = (Program::new(), Interpretations::new());
    program.load("model.pl", "t(_)::p(X) :- n(X). n(1). n(2). evidence(n(1)).")?;
    let source = Source::new(name, text);
    ExampleFormat::of(&source).read(&mut examples, source, &program, &Limits::default())?;
    Ok(shown(&examples))
}

#[test]
fn evidence_is_split_by_dashes() {
    for (text, expected) in [
        (
            "---\nevidence(a). evidence(\\+b).\r\n-----\r\n\n--- two\nevidence(a,false).\n---",
            "a -b | -a",
        ),
        (
            "evidence(a). /*\n---\n*/ % ---\nevidence(b,none). query(c). evidence('\\n---').",
            "a '\\n---'",
        ),
        ("evidence(p(X),false) :- m(X). m(2).\n---\nevidence(p(X)).", "-p(2) | p(1) p(2)"),
    ] {
        assert_eq!(read("data.txt", text).unwrap(), expected);
    }
}

#[test]
fn tables_are_read_as_people_write_them() {
    for text in [
        "a,e(x,'y,z')\n1,0\n?,true\n",
        "\"a\",\"e(x,'y,z')\"\r\nTRUE,False\r\n,1.0\r\n,\r\n",
        "# from the field\nid;a;e(x, 'y,z');\n7;yes;no;\n8;NA;y;\n",
        "Field notes\n\n\ta\te(x,'y,z')\n0\tt\tf\n1\t\tt",
        "sep=;\na;e(x,'y,z')\n1;0\na;e(x,'y,z')\n?;1",
        "a e(x, 'y,z')\n1 0\n? 1",
    ] {
        assert_eq!(read("data.txt", text).unwrap(), "a -e(x,'y,z') | e(x,'y,z')", "{text}");
    }
    assert_eq!(
        read("data.csv", "size(_),a\nBig,1\n7,0\n?,0").unwrap(),
        "size('Big') a | size(7) -a | -a"
    );
    assert_eq!(read("data.csv", "e(x,y)\n1\n0").unwrap(), "e(x,y) | -e(x,y)");
}

#[test]
fn a_file_may_be_utf16() {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in [("a.csv", "\u{feff}été\r\n1\r\n"), ("a.ev", "\u{feff}evidence(été).")]
    {
        let (path, mut examples) = (directory.path().join(name), Interpretations::new());
        std::fs::write(&path, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
            .unwrap();
        Files::default().read_examples(&mut examples, &Program::new(), path).unwrap();
        assert_eq!(shown(&examples), "été");
    }
}

#[test]
fn faults_have_a_place() {
    for (name, text, message, place) in [
        ("e.csv", "a,b\n1,0\n1,2", "`2` is not a truth value for b", "e.csv:3:3"),
        ("e.csv", "a,b\n1,0\n1", "the header has 2 cells, but this row has 1", "e.csv:3:1"),
        ("e.csv", "a,b\n1,0,1", "the header has 2 cells, but this row has 3", "e.csv:2:1"),
        ("e.csv", "a,,b\n1,0,1", "`0` is in a column without an atom", "e.csv:2:3"),
        ("e.csv", "1,0\n0,1", "`1` is not an atom: it is a value", "e.csv:1:1"),
        (
            "e.csv",
            "a,B\n0,1",
            "`B` is not an atom: a name with a capital is a variable",
            "e.csv:1:3",
        ),
        ("e.ev", "evidence(a).\n---\nevidence(a,yes).", "yes is not a truth value", "e.ev:3:12"),
        ("e.ev", "evidence(a).\n---\nevidense(a).", "this clause is not evidence", "e.ev:3:1"),
        (
            "e.ev",
            "evidence(a).\n---\nevidence(a,V) :- V = 1.",
            "1 is not a truth value",
            "e.ev:3:10",
        ),
    ] {
        let error = read(name, text).unwrap_err();
        assert_eq!(
            (error.message(), error.location().unwrap().to_string().as_str()),
            (message, place)
        );
    }
    assert_eq!(read("e.csv", "a,b\n").unwrap_err().message(), "e.csv has no examples");
}
