use std::io;
use std::sync::{Arc, Mutex};

use problog_engine::{ErrorKind, Host, Limits, Location, Program, Source};

use crate::{check, load, load_error, place, values};

#[derive(Default)]
struct Files {
    log: Mutex<String>,
}

impl Host for Files {
    fn write(&self, text: &str) -> io::Result<()> {
        self.log.lock().unwrap().push_str(text);
        Ok(())
    }

    fn warn(&self, message: &str, location: Option<&Location>) {
        self.write(&format!("<{message} at {}>", location.unwrap())).unwrap();
    }

    fn read(&self, path: &str, _: &str) -> io::Result<Source> {
        let text = match path {
            "a" => "p(a). :- consult(b).",
            "b" => "p(b). :- [a]. :- op(200, xfy, to). q(1 to 2).",
            "broken" => "p(c).\np(.",
            _ => return Err(io::ErrorKind::NotFound.into()),
        };
        Ok(Source::new(path, text))
    }
}

fn with_files() -> (Program, Arc<Files>) {
    let (mut program, files) = (Program::new(), Arc::new(Files::default()));
    program.set_host(files.clone());
    (program, files)
}

#[test]
fn each_file_is_consulted_once_and_in_place() {
    let (mut program, _) = with_files();
    program.load("main", "p(first). :- [a, b]. p(last). r(X) :- q(X to 2).").unwrap();
    assert_eq!(values(&program, "p(X)"), "[first,a,b,last]");
    assert_eq!(values(&program, "r(X)"), "[1]");
}

#[test]
fn a_running_goal_can_consult() {
    let (program, _) = with_files();
    assert_eq!(values(&program, "consult(a), (p(X) ; q(to(X, _)))"), "[a,b,1]");
    let error = program.solve("consult(broken)").unwrap_err();
    assert_eq!((error.location().unwrap().file(), place(&error).0), ("broken", 2));
}

#[test]
fn without_a_host_there_are_no_files() {
    assert_eq!(load_error(":- consult(a).").kind(), ErrorKind::Consult);
}

#[test]
fn directives_run_in_order_and_initialization_last() {
    let (mut program, files) = with_files();
    let text = ":- initialization(late).\n:- write(early).\n:- fail.\nlate :- write(late).";
    program.load("main", text).unwrap();
    assert_eq!(*files.log.lock().unwrap(), "early<the directive failed at main:3:1>late");
}

#[test]
fn flags_and_grammar_rules() {
    check(":- set_prolog_flag(double_quotes, codes). s(\"ab\").", &[("s(X)", "[[97,98]]")]);
    check(":- unknown(fail).", &[("missing ; X = 1", "[1]")]);
    check("as([]) --> []. as([a|T]) --> [a], as(T).", &[("phrase(as(X), [a,a])", "[[a,a]]")]);
}

#[test]
fn errors_in_clauses_have_their_place() {
    let cases = [
        ("a.\n\n1.5::b.", ErrorKind::InvalidValue, (3, "1.5::b")),
        ("a.\r\nhigh::b(_).", ErrorKind::InvalidValue, (2, "high::b(_)")),
        ("a.\ra :- b. c, d.", ErrorKind::Access, (2, "c, d")),
        ("3.", ErrorKind::CallMode, (1, "3")),
        ("X.", ErrorKind::CallMode, (1, "X")),
        ("a :- b, 3.", ErrorKind::CallMode, (1, "a :- b, 3")),
        ("0.5::a.\n:- a.", ErrorKind::Unsupported, (2, "a")),
        (":- use_module(library(nothing)).", ErrorKind::Consult, (1, "library(nothing)")),
    ];
    for (text, kind, expected) in cases {
        let error = load_error(text);
        assert_eq!((error.kind(), place(&error)), (kind, expected), "{text}");
    }
}

#[test]
fn errors_in_goals_have_their_place() {
    let program = load(
        "unknown :- true,\n  missing(1).\n\
         sum(X) :- known, Y is X + 1, Y > 0.\n\
         library :- known, atom_length(_, _), known.\n\
         closure :- maplist(missing, [1]).\n\
         :- assertz((asserted :- known, _ is foo)).\n\
         known.",
    );
    let cases = [
        ("unknown", (2, "missing(1)")),
        ("sum(a)", (3, "Y is X + 1")),
        ("library", (4, "atom_length(_, _)")),
        ("closure", (5, "maplist(missing, [1])")),
        ("known, nowhere", (1, "known, nowhere")),
    ];
    for (goal, expected) in cases {
        assert_eq!(place(&program.solve(goal).unwrap_err()), expected, "{goal}");
    }
    assert_eq!(place(&program.solve("asserted").unwrap_err()).0, 6);
}

#[test]
fn queries_come_from_facts_and_rules() {
    let program = load("query(a).\n0.5::n(1). n(2).\nquery(p(X, _)) :- n(X).\nquery(a).");
    let goals = program.queries(&Limits::default()).unwrap();
    let described: Vec<_> = goals
        .iter()
        .map(|goal| (goal.term().root().functor().unwrap(), goal.location().unwrap().line()))
        .collect();
    assert_eq!(described, [(("a", 0), 1), (("p", 2), 3), (("p", 2), 3)]);
}
