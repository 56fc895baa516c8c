//! Loading programs from files.

use std::fs;
use std::io;

use problog::{ErrorKind, Files, Limits, Program};
use tempfile::TempDir;

fn directory(files: &[(&str, &[u8])]) -> TempDir {
    let directory = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = directory.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    directory
}

fn solutions(program: &Program, goal: &str) -> Vec<String> {
    program.solve(goal).unwrap().iter().map(ToString::to_string).collect()
}

#[test]
fn a_consulted_path_is_relative_to_its_file_and_needs_no_extension() {
    let directory = directory(&[
        ("main.pl", b":- consult(data/data). :- consult(data)."),
        ("data/data.pl", b":- consult('more.v1')."),
        ("data/more.v1.pl", b"a(inner)."),
        ("more.v1.pl", b"a(wrong)."),
        ("data.pl", b"a(outer)."),
    ]);
    let program = problog::load(directory.path().join("main.pl")).unwrap();
    assert_eq!(solutions(&program, "a(X)"), ["a(inner)", "a(outer)"]);
}

#[test]
fn a_file_is_loaded_once_however_it_is_spelt() {
    let directory = directory(&[
        ("main.pl", b"a(1). :- consult(['sub/b', './sub/b.pl'])."),
        ("sub/b.pl", b"a(2). :- consult('../main')."),
    ]);
    let program = problog::load(directory.path().join("main.pl")).unwrap();
    assert_eq!(solutions(&program, "a(X)"), ["a(1)", "a(2)"]);
}

#[test]
fn a_consulted_file_that_is_no_text_is_reported_at_the_directive() {
    let directory =
        directory(&[("main.pl", b"a.\n:- consult(b)."), ("b.pl", b"caf\xE9. \xC3\xA9.")]);
    let error = problog::load(directory.path().join("main.pl")).err().unwrap();
    assert_eq!(error.message(), "cannot read b: the byte 0xE9 is not UTF-8 at line 1, column 4");
    assert_eq!(error.location().unwrap().line(), 2);
}

#[test]
fn an_endless_stream_stops_at_the_memory_limit() {
    let files = Files::new(Limits::default().max_memory(32 << 20));
    let error = files.source("spaces", io::repeat(b' ')).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfMemory);
}
