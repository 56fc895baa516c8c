//! Atoms, strings and characters.

use crate::check;

#[test]
fn spelling() {
    check(&[
        ("atom_codes(ab, X) ; atom_chars(12, X)", "[97,98] ; ['1','2']"),
        (r#"atom_codes(X, [233]) ; atom_chars(X, ['1']) ; atom_codes(X, "ab")"#, "é ; '1' ; ab"),
        (
            r#"string_chars(X, [a]) ; string_codes("a", X) ; string_codes(X, [])"#,
            r#""a" ; [97] ; """#,
        ),
        (r#"atom_string(1, X) ; atom_string(X, "1") ; string_to_atom("a", X)"#, r#""1" ; '1' ; a"#),
        (r#"char_code(a, X) ; char_code(X, 98) ; string_code(2, "aé", X)"#, "97 ; b ; 233"),
        (r#"atom_length(héé, X) ; string_length("", X) ; atom_length(1.5, X)"#, "3 ; 0 ; 3"),
        ("upcase_atom(aé, X) ; downcase_atom('AB', X)", "'AÉ' ; ab"),
        (r#"string_upper("a", X) ; string_lower("A", X)"#, r#""A" ; "a""#),
        ("atom_chars(_, [a|_])", "instantiation_error"),
        ("atom_chars(_, [ab])", "type_error(character,ab)"),
        ("atom_codes(_, [-1])", "representation_error(character_code)"),
        ("atom_length(a, b)", "type_error(integer,b)"),
    ]);
}

#[test]
fn numbers() {
    check(&[
        (
            r#"number_codes(X, " 12") ; number_chars(X, [-, '1', '.', '5']) ; number_chars(7, X)"#,
            "12 ; -1.5 ; ['7']",
        ),
        ("number_chars(1, ['0', '1'])", "true"),
        (r#"number_codes(_, "1a")"#, "syntax_error(illegal_number)"),
        ("atom_number('0x1A', X) ; atom_number(a, X) ; atom_number(' 1', X)", "26"),
        (r#"number_string(X, " 42 ") ; number_string(1.5, X)"#, r#"42 ; "1.5""#),
        (r#"name(X, "12") ; name(X, "a1") ; name(1, X)"#, "12 ; a1 ; [49]"),
    ]);
}

#[test]
fn concatenation() {
    check(&[
        ("atom_concat(a, 1, X) ; atom_concat(X, b, ab) ; atom_concat(é, X, éb)", "a1 ; a ; b"),
        ("atom_concat(A, B, aé), X = A+B", "''+aé ; a+é ; aé+''"),
        ("atom_concat(X, X, abab)", "ab"),
        (r#"string_concat(A, B, "a"), X = A+B"#, r#"""+"a" ; "a"+"""#),
        ("atom_concat(a, _, _)", "instantiation_error"),
        ("culprit(atom_concat(f(x), a, _), X)", "atom_concat/3"),
        (
            r#"atomic_list_concat([a, 1, "s"], X) ; atomic_list_concat([a, b], ', ', X)"#,
            "a1s ; 'a, b'",
        ),
        ("atomic_list_concat(X, --, 'a--b--')", "[a,b,'']"),
        ("atomic_list_concat([a, _], _)", "instantiation_error"),
        ("atomic_list_concat(_, '', abc)", "domain_error(non_empty_atom,'')"),
        (r#"split_string("a,,b", ",", "", X)"#, r#"["a","","b"]"#),
        (
            r#"split_string(" a , b ", ",", " ", X) ; split_string("a  b", " ", " ", X)"#,
            r#"["a","b"] ; ["a","b"]"#,
        ),
        (r#"split_string("  a b ", "", " ", X)"#, r#"["a b"]"#),
    ]);
}

#[test]
fn parts() {
    check(&[
        ("sub_atom(ab, _, _, _, X)", "'' ; a ; ab ; '' ; b ; ''"),
        ("sub_atom(héllo, 1, 3, A, S), X = A-S", "1-éll"),
        ("sub_atom(abc, _, 2, _, X) ; sub_atom(abc, _, _, 2, X)", "ab ; bc ; a ; ''"),
        ("sub_atom(éaaabaa, X, _, _, aa)", "1 ; 2 ; 5"),
        ("sub_atom(ab, X, _, _, '')", "0 ; 1 ; 2"),
        ("sub_atom(abc, X, _, 0, bc) ; sub_atom(abc, 0, X, _, ab)", "1 ; 2"),
        (
            "sub_atom(abc, 4, _, _, _) ; sub_atom(abc, _, 4, _, _) ; sub_atom(abc, 1, 1, 0, _)",
            "false",
        ),
        (r#"sub_string("abc", 1, _, 0, X)"#, r#""bc""#),
        ("culprit(sub_atom(_, _, _, _, _), X)", "sub_atom/5"),
    ]);
}

#[test]
fn terms() {
    check(&[
        (r#"term_to_atom(f('A', "s", 1 + 2), X)"#, r#"'f(\'A\',"s",1+2)'"#),
        (r#"term_to_atom(X, 'f(Y, Z, Y)') ; term_string(X, "1 + 2")"#, "f(A,B,A) ; 1+2"),
        ("atom_to_term('f(P, _, Q, P)', T, Bs), X = T-Bs", "f(A,B,C,A)-['P'=A,'Q'=C]"),
        ("catch(term_to_atom(_, 'f('), error(syntax_error(_), _), true)", "true"),
    ]);
}

#[test]
fn character_types() {
    check(&[
        (
            "member(X, [alpha, digit, alnum, csym, space, upper, lower, punct]), char_type(a, X)",
            "alpha ; alnum ; csym ; lower",
        ),
        (
            "char_type('7', digit(X)) ; char_type(X, digit(3)) ; code_type(0'f, xdigit(X))",
            "7 ; '3' ; 15",
        ),
        (
            "char_type(X, upper(a)) ; char_type(a, lower(X)) ; code_type(X, to_lower(0'A))",
            "'A' ; 'A' ; 97",
        ),
        ("char_type(a, round)", "type_error(char_type,round)"),
    ]);
}
