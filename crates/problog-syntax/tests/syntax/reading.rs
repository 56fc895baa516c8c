use problog_syntax::{Operators, Reader, WriteOptions, read_number};

use crate::{term, written};

/// Each text reads as the term whose canonical form follows it.
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let actual = written(&term(text), &Operators::default(), WriteOptions::canonical());
        assert_eq!(actual, *expected, "{text}");
    }
}

#[test]
fn names_and_quotes() {
    check(&[
        ("'a'", "a"),
        ("'it''s'", r"'it\'s'"),
        ("''", "''"),
        (r"'\a\b\f\n\r\t\v'", r"'\a\b\f\n\r\t\v'"),
        (r#"'\\\'\"\`'"#, r#"'\\\'"`'"#),
        (r"'\141\\x62\\u0063\U00000064'", "abcd"),
        (r"'\0\\e\s'", r"'\x0\\x1B\ '"),
        ("'a\\\nb\\\r\nc\\\rd'", "abcd"),
        (r#""a""b'""#, r#""a\"b'""#),
        ("\"a\nb\"", r#""a\nb""#),
        ("`a``é`", "[97,96,233]"),
        ("``", "[]"),
        ("größe(Äpfel,\u{a0}東京, e\u{301})", "größe(Äpfel,東京,e\u{301})"),
        ("f(!, ;, '|', ',', [ ], {/* */})", "f(!,;,'|',',',[],{})"),
    ]);
}

#[test]
fn numbers() {
    check(&[
        ("[0'a, 0''', 0' , 0'\\n, 0'\\x41\\, 0'\", 0'%, 0'é]", "[97,39,32,10,65,34,37,233]"),
        ("0'..", "46"),
        ("[0xfF, 0o17, 0b101, 16'ff, 36'z, 007]", "[255,15,5,255,35,7]"),
        ("0xor 1", "xor(0,1)"),
        ("1'+'2", "+(1,2)"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("0x10000000000000000", "18446744073709551616"),
        ("[.5, -.5, 1e-5, 1.0E5, 1.5e+2, 1e-999]", "[0.5,-0.5,1.0e-5,100000.0,150.0,0.0]"),
        ("1.", "1"),
        ("[-1, - 1, -(1), - (1), -0'a, +1]", "[-1,-(1),-(1),-(1),-97,+(1)]"),
        ("a-1", "-(a,1)"),
        ("a -1", "-(a,1)"),
        ("a- - -1", "-(a,-(-1))"),
        ("-1^2", "^(-1,2)"),
    ]);
}

#[test]
fn brackets() {
    check(&[
        ("[a|b]", "[a|b]"),
        ("[a,b|[c]]", "[a,b,c]"),
        ("'.'(a,[])", "[a]"),
        ("{a,b}", "{}(','(a,b))"),
        ("[](a)", "[](a)"),
        ("{}(a,b)", "{}(a,b)"),
        ("((a))", "a"),
        ("(a|b)", ";(a,b)"),
        ("f(a|b, [(c|d)])", "f(;(a,b),[;(c,d)])"),
    ]);
}

#[test]
fn operators() {
    check(&[
        ("a:-b,c;d->e", ":-(a,;(','(b,c),->(d,e)))"),
        ("1-2-3*4^5^6", "-(-(1,2),*(3,^(4,^(5,6))))"),
        ("-a^b", "-(^(a,b))"),
        ("-a*b", "*(-(a),b)"),
        ("\\+ (a,b)", "\\+(','(a,b))"),
        ("\\+(a,b)", "\\+(a,b)"),
        ("a-(b,c)", "-(a,','(b,c))"),
        ("a-(b)*c", "-(a,*(b,c))"),
        ("- =(a,b)", "-(=(a,b))"),
        ("f(- , a)", "f(-,a)"),
        ("[-|:-]", "[-|:-]"),
        ("- - -", "-(-(-))"),
        ("* = *", "=(*,*)"),
        ("- = a", "=(-,a)"),
        ("\\+ =", "\\+(=)"),
        ("[not/1, table-leg]", "[/(not,1),-(table,leg)]"),
        (":- dynamic a/1, table/2", ":-(dynamic(','(/(a,1),/(table,2))))"),
        ("2 ** -a", "**(2,-(a))"),
        ("X = \\+a, b", "','(=(X,\\+(a)),b)"),
    ]);
}

#[test]
fn problog() {
    check(&[
        ("0.3::a; 0.7::b :- c", ":-(;(::(0.3,a),::(0.7,b)),c)"),
        ("1/6::a", "::(/(1,6),a)"),
        ("P::h <- b", "<-(::(P,h),b)"),
        ("0.4::\\+a:-\\+(b)", ":-(::(0.4,\\+(a)),\\+(b))"),
        ("0.3::scope1:a", "::(0.3,:(scope1,a))"),
        ("t(_)::a", "::(t(_),a)"),
        ("?::d", "::(?,d)"),
        ("assertz(0.5::a)", "assertz(::(0.5,a))"),
        ("[0.5::a, b]", "[::(0.5,a),b]"),
        ("a:1/6 ; b:5/6", ";(:(a,/(1,6)),:(b,/(5,6)))"),
        ("not a & b", "&(not(a),b)"),
        ("X=-1, P>.5", "','(=(X,-1),>(P,0.5))"),
        ("pay(avg<S>, max<S>)", "pay('$aggregate'(avg,S),'$aggregate'(max,S))"),
    ]);
}

#[test]
fn clauses_end_at_full_stops() {
    let text = "\u{feff}#!/usr/bin/env problog\r\na.% x\rb./* . */c('. ').\t/**/X =.. Y.\ne.";
    let operators = Operators::default();
    let mut reader = Reader::new(text);
    let mut clauses = Vec::new();
    while let Some(clause) = reader.next_clause(&operators) {
        clauses.push(clause.unwrap().to_string());
        reader = Reader::at(text, reader.offset());
    }
    assert_eq!(clauses, ["a", "b", "c('. ')", "X=..Y", "e"]);
}

#[test]
fn lone_numbers() {
    for (text, expected) in [
        ("12", Some("12")),
        (" +0x10", Some("16")),
        ("-1.5e3", Some("-1500.0")),
        ("0'a", Some("97")),
        ("", None),
        ("- 1", None),
        ("1 ", None),
        ("1.", None),
        ("1e999", None),
        ("a", None),
    ] {
        assert_eq!(read_number(text), expected.map(term), "{text}");
    }
}
