//! What must hold for any bytes. The tests try seeded ones, and the target in `fuzz/` searches.

use std::io::Write;
use std::sync::{Arc, Mutex};

use flate2::Compression;
use flate2::write::GzEncoder;
use problog::syntax::Kind;
use problog::{Column, Error, Files, Host, Limits, Location, Program, Separator, Table, Term};

/// Each warning, with its line.
#[derive(Default)]
pub(crate) struct Warnings(pub Mutex<Vec<String>>);

impl Host for Warnings {
    fn warn(&self, message: &str, location: Option<&Location>) {
        self.0.lock().unwrap().push(format!("[{}: {message}]", location.unwrap().line()));
    }
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::none());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// `settings` picks the flags.
pub(crate) fn check(settings: u8, bytes: &[u8]) {
    let decoded = text(bytes).ok();
    if !bytes.starts_with(&[0x1F, 0x8B]) {
        assert_eq!(text(&gzip(bytes)).ok(), decoded, "{bytes:?}");
    }
    let Some(decoded) = decoded else { return };
    let marked = format!("\u{feff}{decoded}");
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(text(&utf16).unwrap(), decoded);

    let table = table(settings);
    let unix = decoded.replace("\r\n", "\n").replace('\r', "\n");
    let loaded = facts(&table, &decoded);
    let other = if decoded == unix { unix.replace('\n', "\r\n") } else { unix.clone() };
    assert_eq!(facts(&table, &other), loaded, "line ends of {decoded:?}");

    let lines = unix.split('\n').count();
    match loaded {
        Err(line) => assert!((1..=lines).contains(&line), "{decoded:?}"),
        Ok((facts, _)) => {
            assert!(facts.len() <= lines, "{decoded:?}");
            facts.iter().for_each(|fact| check_fact(fact, &facts[0]));
        }
    }
}

fn table(settings: u8) -> Table {
    let table = match settings % 4 {
        1 => Table::new("e").header(true),
        2 => Table::new("e").header(false),
        _ => Table::new("e"),
    };
    match settings / 4 % 16 {
        1 => table.separator(Separator::Tab),
        2 => table.separator(Separator::Semicolon),
        3 => table.separator(Separator::Comma),
        4 => table.separator(Separator::Spaces),
        5 => table.scale(1000.0),
        6 => table.probability(Column::Number(1)),
        7 => table.probability(Column::Name("b".to_owned())),
        8 => table.columns([Column::Number(2), Column::Name("a".to_owned())]),
        9 => table.columns([Column::Number(1)]),
        _ => table,
    }
}

fn text(bytes: &[u8]) -> Result<String, Error> {
    Files::default().table_text(&Program::new(), "t", bytes)
}

/// The facts and the warnings, or the line of the error.
fn facts(table: &Table, text: &str) -> Result<(Vec<Term>, Vec<String>), usize> {
    let (mut program, warnings) = (Program::new(), Arc::new(Warnings::default()));
    program.set_host(warnings.clone());
    let limits = Limits::default();
    let loaded = table.load(&mut program, "t", text, &limits);
    loaded.map_err(|error| error.location().map_or(0, Location::line))?;
    let warnings = warnings.0.lock().unwrap().clone();
    Ok((program.clauses(&limits).unwrap(), warnings))
}

/// A row is a ground fact with a probability, of the same predicate as the first.
fn check_fact(fact: &Term, first: &Term) {
    let [label, head] = [0, 1].map(|at| fact.root().argument(at).unwrap());
    assert!(matches!(label.kind(), Kind::Float(0.0..=1.0)), "{fact}");
    assert!(head.is_ground(), "{fact}");
    assert_eq!(head.functor(), first.root().argument(1).unwrap().functor());
}
