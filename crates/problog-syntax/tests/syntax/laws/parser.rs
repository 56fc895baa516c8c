//! The laws of clauses: their spans, their written form, and the shortcut for simple facts.

use problog_syntax::internal::{FactScanner, SimpleFact};
use problog_syntax::{Constant, Kind, OperatorKind, Operators, Reader};
use problog_syntax::{Term, TermRef, WriteOptions, read_term, write_term};

/// Reads a text as a program, in which `op/3` changes the operators.
pub(crate) fn check(text: &str, mut operators: Operators) {
    let mut reader = Reader::new(text);
    loop {
        let start = reader.offset();
        let Some(clause) = reader.next_clause(&operators) else { break };
        let clause = clause.cloned();
        assert!(reader.offset() > start, "{text:?}");
        let Ok(term) = clause else { continue };
        let span = term.root().span();
        assert!(start <= span.start && span.end <= reader.offset(), "{text:?}");
        term.post_order().for_each(|node| check_spans(text, node));
        check_writing(&term, &operators);
        if let Some((priority, kind, name)) = definition(term.root()) {
            // A definition that is refused changes nothing.
            let _ = operators.define(priority, kind, name);
        }
    }
    check_scanning(text, text.len(), &operators);
    check_scanning(text, text.len() / 2, &operators);
}

fn definition(clause: TermRef<'_>) -> Option<(u16, OperatorKind, &str)> {
    let kinds: Vec<Kind> = clause.arguments().map(TermRef::kind).collect();
    let ("op", &[Kind::Integer(priority), Kind::Atom(kind), Kind::Atom(name)]) =
        (clause.functor()?.0, &kinds[..])
    else {
        return None;
    };
    Some((priority.try_into().ok()?, OperatorKind::from_name(kind)?, name))
}

fn check_spans(text: &str, node: TermRef) {
    let outer = node.span();
    assert!(text.get(outer.start..outer.end).is_some(), "{node} at {outer:?}: {text:?}");
    for inner in node.arguments().map(TermRef::span) {
        assert!(outer.start <= inner.start && inner.end <= outer.end, "{node}: {text:?}");
    }
}

/// Quoted text reads back as the same term, and the other styles at least end.
pub(crate) fn check_writing(term: &Term, operators: &Operators) {
    let written = |options| {
        let mut text = String::new();
        write_term(&mut text, term.root(), operators, options);
        text
    };
    let writeq = WriteOptions::writeq().number_variables(false);
    for text in [writeq, writeq.spaced_arguments(true), WriteOptions::canonical()].map(written) {
        assert_eq!(read_term(&text, operators).as_ref(), Ok(term), "{text}");
    }
    written(WriteOptions::write());
    written(WriteOptions::problog());
}

/// Scans the text up to `cut`, reads all of it, and gives the number of facts that were scanned.
pub(crate) fn check_scanning(text: &str, cut: usize, operators: &Operators) -> usize {
    let mut reader = Reader::new(text);
    let piece = &text[..text.floor_char_boundary(cut)];
    let mut scanner = FactScanner::at(piece, 0, operators);
    let mut count = 0;
    while let Some(fact) = scanner.next_fact() {
        check_fact(fact, reader.next_clause(operators).unwrap().unwrap().root());
        count += 1;
    }
    let next = |reader: &mut Reader| {
        let read = reader.next_clause(operators)?;
        Some(read.map(|term| term.root().span()).map_err(|error| error.span()))
    };
    assert_eq!(next(&mut Reader::at(text, scanner.offset())), next(&mut reader), "{text:?}");
    count
}

fn check_fact(fact: SimpleFact, mut read: TermRef) {
    assert_eq!(read.span().start, fact.start);
    if let Some(label) = fact.label {
        assert_eq!(read.functor(), Some(("::", 2)));
        match read.argument(0).unwrap().kind() {
            Kind::Integer(value) => assert_eq!(value as f64, label),
            kind => assert_eq!(kind, Kind::Float(label)),
        }
        read = read.argument(1).unwrap();
    }
    assert_eq!(read.functor(), Some((fact.name, fact.arguments.len())));
    for (read, scanned) in read.arguments().zip(fact.arguments) {
        let expected = match *scanned {
            Constant::Atom(text) => Term::atom(text),
            Constant::Integer(value) => Term::integer(value),
            Constant::Float(value) => Term::float(value),
        };
        assert_eq!(read.to_term(), expected);
    }
}
