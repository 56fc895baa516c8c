//! The files that `problog explain` draws.

use std::fs;

use crate::{GRAPH, command, output, transcript};

fn drawn(program: &str, flags: &str) -> String {
    let (mut problog, directory) =
        command(&[("m.pl", program)], &format!("explain m.pl {flags} out"));
    let ended = problog.output().unwrap();
    assert!(ended.status.success(), "{}", transcript(&ended));
    fs::read_to_string(directory.path().join("out")).unwrap()
}

/// The class and the tooltip of each node, or of each link.
fn parts(page: &str, kind: &str) -> Vec<String> {
    let part = |line: &str| {
        let (class, rest) = line.strip_prefix(&format!("<g class=\"{kind}"))?.split_once('"')?;
        let (title, _) = rest.split_once("<title>")?.1.split_once("</title>")?;
        Some(format!("{title} {}", class.trim()).trim_end().to_owned())
    };
    let mut parts: Vec<_> = page.lines().filter_map(part).collect();
    parts.sort();
    parts
}

#[test]
fn the_things_that_a_wide_fact_links_are_found() {
    for [ab, bc, step] in [
        ["e(a,b,binds)", "e(b,c,binds)", "e(X,Y,_)"],
        ["e(a,binds,b)", "e(b,binds,c)", "e(X,_,Y)"],
        ["e(binds,a,b)", "e(binds,b,c)", "e(_,X,Y)"],
    ] {
        let program = format!("0.5::{ab}. 0.4::{bc}. s(X,Y) :- {step}. p(X,Z) :- s(X,Y), s(Y,Z).");
        let page = drawn(&program, "-q p(a,c) --html");
        assert_eq!(parts(&page, "node"), ["a asked", "b", "c asked"]);
        assert!(page.contains(">binds: 0.4<") && page.contains("a › b › c"));
    }
}

#[test]
fn certain_links_and_properties_complete_a_path() {
    let program = "0.5::e(a,b). e(b,c). 0.4::e(c,d). 0.1::shut(b).
        p(X,Y) :- e(X,Y). p(X,Y) :- e(X,Z), \\+shut(Z), p(Z,Y).";
    let page = drawn(program, "-q p(a,d) --html");
    let links =
        ["0.1::shut(b) best negated", "0.4::e(c,d) best", "0.5::e(a,b) best", "certain best"];
    assert_eq!(parts(&page, "link"), links);
    assert!(page.contains("a › b › c › d") && page.contains("m.pl:2"));
}

#[test]
fn facts_that_link_nothing_lead_to_their_goals() {
    let program = "0.1::burglary. 0.2::quake. 0.3::away. alarm :- burglary ; quake.
        calls :- alarm, \\+away. evidence(quake, false). query(calls).";
    let page = drawn(program, "--html");
    assert_eq!(parts(&page, "node"), ["alarm", "away fact", "burglary fact", "calls asked"]);
    assert!(page.contains("quake is false") && page.contains("given the evidence <b>0.07</b>"));
}

#[test]
fn each_answer_has_a_section() {
    let page = drawn("0.5::a(1). a(2). query(a(1)). query(a(2)). query(a(3)).", "--html");
    assert_eq!([page.matches("<section").count(), page.matches("<svg").count()], [3, 1]);
    assert!(page.contains("It holds in every world.") && page.contains("It has no proof."));
}

#[test]
fn a_page_says_what_it_leaves_out() {
    let chain = "0.999::e(X,Y) :- between(1,400,X), Y is X + 1.
        p(X,X). p(X,Y) :- e(X,Z), p(Z,Y). query(p(1,401)).";
    let page = drawn(chain, "--html");
    assert_eq!(parts(&page, "link").len(), 300);
    assert!(page.contains("too large to draw in full"));

    let fan = "0.01::e(a,X) :- between(1,200,X). 0.5::f(X,b) :- between(1,200,X).
        p(X,Y) :- e(X,Z), f(Z,Y). query(p(a,b)).";
    assert!(drawn(fan, "-n 200 --html").contains("room for the best 150."));
}

#[test]
fn a_page_is_the_same_on_every_run() {
    let genes = include_str!("../../../../fixtures/genes.pl");
    assert_eq!(drawn(genes, "-n 20 --html"), drawn(genes, "-n 20 --html"));
}

#[test]
fn names_stay_text() {
    let program = r#"0.5::e(a,'<b x="&lt;">\\N\n'). query(e(a,_))."#;
    let page = drawn(program, "--html");
    assert!(!page.contains("<b x") && page.contains("&#60;b x=&#34;&#38;lt;&#34;&#62;"));
    for flag in ["--trie-dot", "--bdd-dot"] {
        let dot = drawn(program, flag);
        assert!(dot.contains(r#"[label="0.5::e(a,'<b x=\"&amp;lt;\">\\\\N\\n')", "#), "{dot}");
    }
}

#[test]
fn a_negated_fact_is_in_the_trie_and_turns_the_diagram() {
    let program = "0.5::a. 0.25::b. q :- a, \\+b. query(q).";
    assert!(
        drawn(program, "--trie-dot").contains(r#""not 0.25::b", shape=ellipse, peripheries=2"#)
    );
    let dot = drawn(program, "--bdd-dot");
    assert!(
        dot.contains("d0 [label=\"0.25::b\"") && dot.contains("d0 -> yes [style=dashed]"),
        "{dot}"
    );
}

#[test]
fn a_picture_replaces_no_input_and_no_other_output() {
    for (flags, complaint) in [
        ("--html graph.pl", "graph.pl: it is one of the inputs"),
        ("--html x --bdd-dot ./x", "./x: it is another output"),
        ("-o x --trie-dot x", "x: it is another output"),
        ("--html nowhere/x", "cannot write to nowhere/x"),
    ] {
        let text = transcript(&output(&[GRAPH], &format!("explain graph.pl {flags}")));
        assert!(text.contains(complaint) && text.ends_with("[exit 1]\n"), "{text}");
    }
}

#[test]
fn one_bad_path_leaves_the_other_pictures_as_they_were() {
    let files = [GRAPH, ("page", "kept")];
    let (mut command, directory) =
        command(&files, "explain graph.pl --html page --bdd-dot nowhere/x");
    assert!(!command.output().unwrap().status.success());
    assert_eq!(fs::read_to_string(directory.path().join("page")).unwrap(), "kept");
}
