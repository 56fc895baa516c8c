use problog_syntax::internal::format_float;
use problog_syntax::{Operators, Term, TermBuilder, WriteOptions};

use crate::{term, written};

fn check(options: WriteOptions, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(written(&term(text), &Operators::default(), options), *expected, "{text}");
    }
}

/// Each text is written exactly as it was read.
fn check_unchanged(options: WriteOptions, texts: &[&str]) {
    for text in texts {
        check(options, &[(text, text)]);
    }
}

#[test]
fn writeq_follows_swi_prolog() {
    #[rustfmt::skip]
    check_unchanged(WriteOptions::writeq(), &[
        "- 1", "- - 1", "- -1", "- -a", "1- -1", "1-(2-3)", "a*(b+c)", "- (a+b)", "- (a,b)^2",
        "(- 1)^2", "-1^2", "- 1^2", "+1", "-[a]", "a= \\b", "a:-b,c;d->e", ":-a", "\\+a",
        "\\+ (a,b)", "- (-)", "(-)-(-)", "[-|-]", "f(-,a)", "f(:-)", "a=(dynamic)", "f((a:-b))",
        "[(a,b)]", "{a,b}", "{-}", "{}(a,b)", "a mod b", "(a+b)mod(c+d)", "a is [b]", "a is -1",
        "f(a)is'B'", "dynamic a,b", "f(;,',','|')", "['/*','.',é,'É','']", "f(X,_,X)",
        r#"'\x1B\\x0\ \t\'"'"#, r#""a'\"b""#,
    ]);
}

#[test]
fn options() {
    let write = WriteOptions::write();
    check(write, &[("f('A b', \"c\", '')", "f(A b,c,)")]);
    check(write, &[("['$VAR'(1), '$VAR'(27), '$VAR'('Foo'), '$VAR'(a)]", "[B,B1,Foo,$VAR(a)]")]);
    check(write.number_variables(false).quoted(true), &[("'$VAR'(1)", "'$VAR'(1)")]);
    check(write.ignore_operators(true), &[("[1+2,{a}]", "[+(1,2),{}(a)]")]);
    check(write.spaced_arguments(true), &[("f(a,[1,2],(a,b))", "f(a, [1, 2], (a, b))")]);
}

#[test]
fn problog_follows_problog_2() {
    #[rustfmt::skip]
    check_unchanged(WriteOptions::problog(), &[
        "f(a,b)", "[1, 2 | c]", "(a, b, c)", "((a, b), c)", "\\+p", "4+1", "\"s t\"", "'A b'",
        "[(a, b), c; d]", "a-(b, c)", "1-(2-3)", "-(1)", "-(a+b)", "1--1", "a is b", "f(a->b)",
        "[0.5::a, b]", "f(\\+(p),not(a))", "f(\\+((a, b)))", "f(:-(a,(b, c)))", "(a, (b; c))",
        "a; (b, c)", "[1e-10, 1e-05, 0.0001, 1000000000000000.0, 1e+22, 1e-20]",
    ]);
    check(WriteOptions::problog(), &[("0.30000000000000004", "0.3")]);
}

#[test]
fn unnamed_variables() {
    let mut builder = TermBuilder::default();
    builder.variable(1, None);
    let variable: Term = builder.finish();
    assert_eq!(variable.to_string(), "_G1");
    assert_eq!(written(&variable, &Operators::default(), WriteOptions::problog()), "X2");
}

#[test]
fn floats() {
    for (value, expected) in [
        (-0.0, "-0.0"),
        (0.1 + 0.2, "0.30000000000000004"),
        (1e-4, "0.0001"),
        (1.5e-7, "1.5e-7"),
        (1e14, "100000000000000.0"),
        (1e15, "1.0e+15"),
        (f64::NEG_INFINITY, "-1.0Inf"),
        (f64::NAN, "1.5NaN"),
    ] {
        assert_eq!(format_float(value), expected);
        assert_eq!(term(expected), Term::float(value));
    }
}
