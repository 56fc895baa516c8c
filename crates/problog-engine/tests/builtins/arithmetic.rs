//! Evaluating expressions.

use crate::check;

#[test]
fn integers_are_unbounded() {
    check(&[
        ("X is 2**3 + 2^3 - 7 * 2", "2"),
        ("X is 2**100", "1267650600228229401496703205376"),
        ("X is max_integer + 1", "9223372036854775808"),
        ("X is -(min_integer)", "9223372036854775808"),
        ("X is abs(min_integer)", "9223372036854775808"),
        ("X is min_integer // -1", "9223372036854775808"),
        ("X is min_integer rem -1", "0"),
        ("X is gcd(min_integer, 0)", "9223372036854775808"),
        ("X is gcd(-(2**70), 12)", "4"),
        ("X is 2**64 - 2**64 + 1, X == 1", "1"),
        ("X is sign(-(2**70))", "-1"),
        ("X is (-1) ** (2**70 + 1)", "-1"),
        ("X is 0 ** 0", "1"),
    ]);
}

#[test]
fn integer_division_rounds_as_iso_says() {
    check(&[
        ("member(E, [-7 // 2, -7 rem 2, -7 div 2, -7 mod 2]), X is E", "-3 ; -1 ; -4 ; 1"),
        ("member(E, [7 // -2, 7 rem -2, 7 div -2, 7 mod -2]), X is E", "-3 ; 1 ; -4 ; -1"),
        ("X is -(2**70) mod 7", "5"),
    ]);
}

#[test]
fn division_gives_a_float() {
    check(&[
        ("X is 4 / 2", "2.0"),
        ("X is 10**400 / (4 * 10**399)", "2.5"),
        ("X is -1 / 10**400", "-0.0"),
        ("X is (2**53 + 1) / 3", "3.002399751580331e+15"),
        ("X is 2 ** -1", "0.5"),
        ("X is -2 ^ -1", "-0.5"),
        ("X is 1 ^ -5", "1"),
        ("X is exp(2, 3)", "8.0"),
    ]);
}

#[test]
fn bits() {
    check(&[
        (r"member(E, [5 /\ 3, 5 \/ 3, 5 xor 3, \ 5, msb(1000)]), X is E", "1 ; 7 ; 6 ; -6 ; 9"),
        ("member(E, [#(5, 3), ><(5, 3)]), X is E", "6 ; 6"),
        ("member(E, [1 << 63, -1 << 63]), X is E", "9223372036854775808 ; -9223372036854775808"),
        ("member(E, [-5 >> 100, 8 << -2, 1 >> -2, 0 << (1 << 70)]), X is E", "-1 ; 2 ; 4 ; 0"),
        ("X is -(2**70) >> (2**70)", "-1"),
    ]);
}

#[test]
fn floats() {
    check(&[
        (
            "member(F, [truncate, round, integer, floor, ceiling]), E =.. [F, -2.5], X is E",
            "-2 ; -3 ; -3 ; -3 ; -2",
        ),
        ("X is truncate(1.0e20)", "100000000000000000000"),
        (
            "member(E, [float_integer_part(-2.5), float_fractional_part(-2.5)]), X is E",
            "-2.0 ; -0.5",
        ),
        (
            "member(E, [sqrt(16), log2(8), log(2, 8), log10(1000), 2 ** 2.0]), X is E",
            "4.0 ; 3.0 ; 3.0 ; 3.0 ; 4.0",
        ),
        (
            "member(E, [gamma(5), lgamma(1), erf(0), cosh(0), asinh(0)]), X is E",
            "24.0 ; 0.0 ; 0.0 ; 1.0 ; 0.0",
        ),
        (
            "member(E, [copysign(2, -0.0), sign(-0.0), max(1, 1.0), min(1, 2.0)]), X is E",
            "-2.0 ; -0.0 ; 1.0 ; 1",
        ),
        ("X is log2(2**2000)", "2000.0"),
        ("atan2(1, 1) =:= pi / 4, atan(1, 1) =:= atan(1), log(e) =:= 1", "true"),
        ("inf + 1 > 10**400", "true"),
    ]);
}

#[test]
fn comparison_is_exact() {
    check(&[
        ("2**53 + 1 > 2.0**53, 2**53 =:= 2.0**53, 2**70 =:= 2.0**70, 2**70 - 1 < 2.0**70", "true"),
        ("-(10**400) < -1.0e308, -(2**70) < 1, 0.5 < 2**70", "true"),
        ("nan =:= nan ; nan < 1 ; 2**70 >= nan", "false"),
    ]);
}

#[test]
fn characters_evaluate_to_their_codes() {
    check(&[(r#"member(E, ["a", [97], [a]]), X is E"#, "97 ; 97 ; 97")]);
}

#[test]
fn errors() {
    check(&[
        ("X is _ + 1", "instantiation_error"),
        ("E = foo + 1, X is E", "type_error(evaluable,foo/0)"),
        ("E = foo(1, 2, 3), X is E", "type_error(evaluable,foo/3)"),
        ("X is 1.5 mod 2", "type_error(integer,1.5)"),
        ("X is 1 / 0", "evaluation_error(zero_divisor)"),
        ("X is 1 mod 0", "evaluation_error(zero_divisor)"),
        ("X is 0 ** -1", "evaluation_error(zero_divisor)"),
        ("X is sqrt(-1)", "evaluation_error(undefined)"),
        ("X is log(0)", "evaluation_error(undefined)"),
        ("X is gamma(0)", "evaluation_error(undefined)"),
        ("X is integer(inf)", "evaluation_error(undefined)"),
        ("X is exp(1000)", "evaluation_error(float_overflow)"),
        ("X is 10**400 * 1.0", "evaluation_error(float_overflow)"),
        ("X is 10**400 / 3", "evaluation_error(float_overflow)"),
    ]);
}
