//! `library(db)`.

use std::fs;
use std::path::Path;

use problog::{Error, Program};

use crate::output;

fn load(directory: &Path, directive: &str) -> Result<Program, Error> {
    let path = directory.join("model.pl");
    fs::write(&path, format!(":- use_module(library(db)). :- {directive}.")).unwrap();
    problog::load(path)
}

fn load_csv(rows: &str, name: &str) -> Result<Program, Error> {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("rows.csv"), rows).unwrap();
    load(directory.path(), &format!("csv_load('rows.csv', {name})"))
}

fn facts(program: &Program, goal: &str) -> Vec<String> {
    program.solve(goal).unwrap().iter().map(ToString::to_string).collect()
}

#[test]
fn cells_are_data() {
    let rows = "a,b,c\r\n\"Ann, Lee\" , 1,0.5\r\n\r\n12, \"-2\",1\r\nf(X),,nan\r\n";
    assert_eq!(
        facts(&load_csv(rows, "t").unwrap(), "t(_, _, _)"),
        ["t('Ann, Lee',1,0.5)", "t('12',-2,1.0)", "t('f(X)','',nan)"]
    );
    assert!(facts(&load_csv("a,b\n", "t").unwrap(), "t(_, _)").is_empty());
    assert_eq!(load_csv("a,b\np,q\n", "':-'").err().unwrap().kind().name(), "AccessError");
}

#[test]
fn a_bad_row_has_its_place() {
    let error = load_csv("a,b\r\n1,2\r\n\r\n3\r\n", "t").err().unwrap();
    let location = error.location().unwrap();
    assert_eq!(error.message(), "expected 2 cells in this row, found 1");
    assert!(location.file().ends_with("rows.csv") && location.line() == 4, "{error}");
}

#[test]
fn files_are_reached_only_through_the_host() {
    let text = output(":- use_module(library(db)). :- csv_load('Cargo.toml', t).");
    assert!(text.contains("file access is turned off"), "{text}");
    let text = output(":- use_module(library(db)). :- sqlite_load('Cargo.toml').");
    let reason = if cfg!(feature = "sqlite") { "file access is turned off" } else { "`sqlite`" };
    assert!(text.contains(reason), "{text}");
}

#[cfg(feature = "sqlite")]
#[test]
fn sqlite() {
    let directory = tempfile::tempdir().unwrap();
    let database = rusqlite::Connection::open(directory.path().join("data.db")).unwrap();
    let tables = r#"
        CREATE TABLE "odd ""name" (a, b); INSERT INTO "odd ""name" VALUES ('f(X)', 1), (NULL, 0.5);
        CREATE TABLE empty (a);"#;
    database.execute_batch(tables).unwrap();

    let program = load(directory.path(), "sqlite_load('data.db')").unwrap();
    let rows = facts(&program, r#"'odd "name'(_, _)"#);
    assert_eq!(rows, [r#"'odd "name'('f(X)',1)"#, r#"'odd "name'(null,0.5)"#]);
    assert!(facts(&program, "empty(_)").is_empty());

    for unreadable in ["missing.db", "model.pl"] {
        let error = load(directory.path(), &format!("sqlite_load('{unreadable}')")).err().unwrap();
        assert_eq!(error.kind().name(), "ConsultError");
    }
    assert!(!directory.path().join("missing.db").exists());
}
