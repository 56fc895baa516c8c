//! The laws of tokens, as far as they show from outside the crate.

use problog_syntax::{Kind, Operators, Reader, Term, TermRef, read_number, read_term};

pub(crate) fn check(text: &str, offset: usize, operators: &Operators) {
    for constant in [Term::atom(text), Term::string(text)] {
        assert_eq!(format!("{constant:?}").parse(), Ok(constant), "quoting {text:?}");
    }
    if let Some(number) = read_number(text) {
        assert_eq!(read_number(&number.to_string()), Some(number), "{text:?}");
    }

    let mut reader = Reader::at(text, offset);
    let mut before = reader.offset();
    while let Some(clause) = reader.next_clause(operators) {
        match clause {
            Ok(term) => term.post_order().for_each(|node| check_token(text, node, operators)),
            Err(error) => {
                let span = error.span();
                assert!(text.get(span.start..span.end).is_some(), "{error} at {span:?}: {text:?}");
            }
        }
        assert!(reader.offset() > before && text.is_char_boundary(reader.offset()), "{text:?}");
        before = reader.offset();
    }
}

/// A token means the same without the text around it.
fn check_token(text: &str, node: TermRef, operators: &Operators) {
    let span = node.span();
    let source = text.get(span.start..span.end).unwrap_or_else(|| panic!("{span:?}: {text:?}"));
    match node.kind() {
        // These come from brackets and lists of codes, and have no token of their own.
        Kind::Compound(..) | Kind::Atom("[]") => {}
        Kind::Integer(_) if source.starts_with('`') => {}
        Kind::Variable(_) => assert_eq!(node.variable_name().unwrap_or("_"), source),
        // Before a space, a lone dot would end the clause.
        _ => assert_eq!(read_term(&format!("( {source})"), operators), Ok(node.to_term())),
    }
}
