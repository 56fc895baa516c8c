//! Writing terms, and `format/2`.

use std::io;
use std::sync::{Arc, Mutex};

use problog_engine::Host;

use crate::{check, program};

#[test]
fn writing() {
    check(&[
        ("out((write('a b'), writeq('a b'), print(['A']), nl), X)", r#""a b'a b'['A']\n""#),
        ("out((writeln(1 + 2), tab(1 + 1), put_char(x), flush_output), X)", r#""1+2\n  x""#),
        ("out(write_canonical(f(A, _, A, [1 + 2])), X)", r#""f(A,_,A,[+(1,2)])""#),
        ("out(write_term('a b' + '$VAR'(1), [quoted(true), numbervars(true)]), X)", r#""'a b'+B""#),
        ("out(write_term(1 + A, [ignore_ops(true), variable_names(['N' = A])]), X)", r#""+(1,N)""#),
        (r"out(write(A), One), out(write(A), One), out(write(_), Two), One \== Two", "true"),
        ("write_term(a, [colour(red)])", "domain_error(write_option,colour(red))"),
        ("writeq(nowhere, a)", "existence_error(stream,nowhere)"),
    ]);
}

#[test]
fn captures_nest_and_always_end() {
    check(&[
        ("out((write(a), out(write(b), _), write(c)), X)", r#""ac""#),
        (r"out((write(a), \+ out((write(b), fail), _), write(c)), X)", r#""ac""#),
        ("out((write(a), catch(out((write(b), throw(c)), _), Ball, write(Ball))), X)", r#""ac""#),
        (r#"with_output_to(codes(X), write(a)) ; format(atom(X), "~w", [a])"#, "[97] ; a"),
    ]);
}

#[test]
fn directives() {
    check(&[
        (
            r#"out(format("~w ~q ~a ~p~i~~~n", ['A', 'A', 'A', 'A', skipped]), X)"#,
            r#""A 'A' A 'A'~\n""#,
        ),
        (r#"out((format("x"), format("~w", y)), X)"#, r#""xy""#),
        (
            r#"out(format("~d ~2d ~D ~2D", [12, 5, 1234567, -1234567]), X)"#,
            r#""12 0.05 1,234,567 -12,345.67""#,
        ),
        (r#"out(format("~f ~2f ~0f ~1f", [0.5, 0.126, 2.6, 3]), X)"#, r#""0.500000 0.13 3 3.0""#),
        (r#"out(format("~e ~1e", [1.5, 0.00012]), X)"#, r#""1.500000e+00 1.2e-04""#),
        (
            r#"out(format("~g ~g ~3g ~g", [1.5, 1.0e10, 0.00012345, inf]), X)"#,
            r#""1.5 1e+10 0.000123 inf""#,
        ),
        (r#"out(format("~s~s~c~2c~*c", [[97], "b", 99, 100, 3, 101]), X)"#, r#""abcddeee""#),
        (r#"out(format("~8r ~16r ~16R", [8, -255, 255]), X)"#, r#""10 -ff FF""#),
        (r#"out(format("~Na~Nb", []), X)"#, r#""a\nb""#),
    ]);
}

#[test]
fn columns() {
    check(&[
        (r#"out(format("~w~t~4|~t~w~4+~w", [é, b, c]), X)"#, r#""é      bc""#),
        (r#"out(format("~t~w~t~6|~`-t~9|", [a]), X)"#, r#""  a   ---""#),
        (r#"out((write(ab), format("c~5|d~ne~2|f")), X)"#, r#""abc  d\ne f""#),
        (r#"out(format("abc~1|d~3+e"), X)"#, r#""abcd  e""#),
    ]);
}

#[test]
fn format_errors() {
    check(&[
        (r#"format("~w", [])"#, "format('not enough arguments')"),
        (r#"format("", [a])"#, "format('too many arguments')"),
        (r#"format("~z", [])"#, "format('unknown directive ~z')"),
        (r#"format("~d", [1.5])"#, "type_error(integer,1.5)"),
        (r#"format("~99r", [1])"#, "format('~r needs a radix from 2 to 36')"),
    ]);
}

#[derive(Default)]
struct Streams {
    output: Mutex<String>,
    error: Mutex<String>,
}

impl Host for Streams {
    fn write(&self, text: &str) -> io::Result<()> {
        self.output.lock().unwrap().push_str(text);
        Ok(())
    }

    fn write_error(&self, text: &str) -> io::Result<()> {
        self.error.lock().unwrap().push_str(text);
        Ok(())
    }
}

#[test]
fn named_streams_reach_the_host_past_a_capture() {
    let streams = Arc::new(Streams::default());
    let mut program = program();
    program.set_host(streams.clone());
    let goal = "write(a), out((write(user_output, b), writeln(user_error, c), write(d)), _), \
                format('~4|e')";
    program.solve(goal).unwrap();
    assert_eq!(*streams.output.lock().unwrap(), "ab  e");
    assert_eq!(*streams.error.lock().unwrap(), "c\n");
}
