use problog_syntax::{Operators, Reader, Term};

/// Each text, in which `«` and `»` mark the expected span, fails with a message that starts so.
fn check(cases: &[(&str, &str)]) {
    for (marked, message) in cases {
        let mut text = marked.replace(['«', '»'], "");
        let error = Reader::new(&text).next_clause(&Operators::default()).unwrap().unwrap_err();
        text.insert(error.span().end, '»');
        text.insert(error.span().start, '«');
        assert_eq!(text, *marked, "{error}");
        assert!(error.to_string().starts_with(message), "{marked}: {error}");
    }
}

#[test]
fn tokens() {
    check(&[
        ("a(«'»b).\nc('d').", "unclosed quote"),
        ("a(«\"»b).", "unclosed quote"),
        ("a(«\"»b).\nc(\"d\").", "unclosed quote"),
        ("a «/*» b.", "unclosed comment"),
        (r"'a«\q»'.", "unknown escape"),
        (r"'«\xD800\»'.", "this escape sequence is not"),
        (r"'«\u»12'.", "this escape sequence is not"),
        ("X = «0'»\n.", "a character must follow"),
        ("X = «-1e999».", "this number is too large"),
        ("a(«‘»b’).", "unexpected character '‘'"),
    ]);
}

#[test]
fn brackets() {
    check(&[
        ("f«(»a, g(b).", "unclosed bracket: `(` is never closed"),
        ("f(«[»a", "unclosed bracket: `[` is never closed"),
        ("f(«{»a).", "unclosed bracket: `{` is closed by `)`"),
        ("f(a)«]».", "`]` closes no bracket"),
        ("[a|b«,»c].", "`]` expected"),
        ("[a|b«|»c].", "`]` expected"),
    ]);
}

#[test]
fn terms() {
    check(&[
        ("a\n«b».", "operator expected before `b`"),
        ("a «','» b.", "operator expected"),
        ("f «(»a).", "operator expected before `(`; arguments"),
        ("X«(»a).", "operator expected before `(`; arguments"),
        ("f(«)».", "term expected before `)`"),
        ("[a,«|»b].", "term expected before `|`"),
        ("a :- b,«.»", "term expected before the full stop"),
        ("«.»", "term expected before the full stop"),
        ("a = b «=» c.", "operator priority clash at `=`"),
        ("a :- b «:-» c.", "operator priority clash"),
        (":- «:-» a.", "operator priority clash"),
        ("a :- «b» % end", "missing full stop"),
    ]);
}

#[test]
fn reading_goes_on_after_an_error() {
    let text = "a b. c. f(.\nd. ) x. e. g('h).\ni. '\\q. '. j. §§. k. l";
    assert_eq!(outcomes(text), "!c!d!e!i!j!k!");
}

#[test]
fn one_slip_gives_one_error_and_hides_no_other() {
    for (text, expected) in [
        ("a(1)\nb(2)\n0.5::c\nd.", "!!!d"),
        ("  a :- b\n  c :- d.\n  e.", "!c:-de"),
        ("a :- b\n:- c.", "!:-c"),
        ("a :-\n  b\n  c,\n  d.\ne.", "!e"),
        ("a :- f(b\nc).\nd.", "!d"),
        ("a(1. 5).\nb.", "!b"),
        ("a :-\n  ( b.\n  ; c.\n).\nd.", "!d"),
        ("a(1.\nb(2)).\nc.", "!!c"),
        ("a('b). % why\nc.", "!c"),
        ("a('b).\nc('d).\ne.", "!!e"),
        ("a('b, 'c. d').\ne.", "!e"),
        ("a('It's. So').\ne.", "!e"),
        ("a('One.\nTwo').\ne.", "!e"),
        ("a(‘One. Two’).\ne.", "!e"),
        ("a(\"b).\nc(\"d. e\").\nf g.\nh.", "!c(\"d. e\")!h"),
        ("a(\"b).\nc.\nd e.", "!c!"),
        ("a(\"b.\nc\") d.\ne.", "!e"),
        ("a. /* b c.\nd e.", "a!"),
    ] {
        assert_eq!(outcomes(text), expected, "{text}");
    }
}

/// Each clause, or `!` for an error.
fn outcomes(text: &str) -> String {
    let mut reader = Reader::new(text);
    let operators = Operators::default();
    let mut outcomes = String::new();
    while let Some(clause) = reader.next_clause(&operators) {
        outcomes += &clause.map_or("!".to_owned(), Term::to_string);
    }
    outcomes
}

#[test]
fn a_lone_term_is_exactly_one() {
    for text in ["", "% nothing", "a. b."] {
        assert!(text.parse::<Term>().is_err(), "{text}");
    }
}
