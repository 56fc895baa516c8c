//! Tables as facts: each case is the bytes of a file, and what they load as.

mod formats;
mod laws;
mod random;

use std::io::Write;
use std::sync::Arc;

use laws::Warnings;
use problog::{Column, Error, Files, Limits, Location, Program, Separator, Table};

const LINKS: &str = "0.5::e(a,b) 0.25::e(b,'C')";

fn describe(error: &Error) -> String {
    format!("{}: {}", error.location().map_or(0, Location::line), error.message())
}

/// The warnings and the facts, or the error, each with its line.
fn loaded(table: &Table, bytes: &[u8]) -> String {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let (mut program, warnings) = (Program::new(), Arc::new(Warnings::default()));
    program.set_host(warnings.clone());
    if let Err(error) = Files::default().load_table(&mut program, table, file.path()) {
        return describe(&error).replace(&*file.path().to_string_lossy(), "FILE");
    }
    let mut parts = warnings.0.lock().unwrap().clone();
    parts.extend(program.clauses(&Limits::default()).unwrap().iter().map(ToString::to_string));
    parts.join(" ")
}

#[track_caller]
fn check(table: &Table, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(loaded(table, text.as_bytes()), *expected, "{text:?}");
    }
}

#[test]
fn one_table_in_many_spellings() {
    let spellings = [
        "a\tb\t0.5\nb\tC\t0.25",
        "\u{feff}from,to,probability\r\na,b,0.5\r\n\r\n,,\r\nb,C,.25\r\n",
        "a;b;0,5\rb;C;2,5E-1\r",
        "  a   b 0.5 \nb\tC  0.25\n",
        "a b 0,5\nb C 0,25\n",
        "a, b, 50%\n\"b\" , \"C\",\"25 %\",\n",
        "Table 1;;\n\nScore (%);from;to\n50;a;b\n25;b;C\n",
        "Confidence in the first two edges\nfrom to p\na b 0.5\nb C 0.25",
        "# version 1\n# from to weight\na b 0.5\nb C 0.25\n",
    ];
    check(&Table::new("e"), &spellings.map(|text| (text, LINKS)));
}

#[test]
fn a_cell_is_data() {
    check(
        &Table::new("e"),
        &[
            ("X\tf(y). :- halt\t1", "1.0::e('X','f(y). :- halt')"),
            ("7,007,-3,1.5,1.50,1e3,1", "1.0::e(7,'007',-3,1.5,'1.50','1e3')"),
            ("\"a,\"\"b\"\"\",New York,0.5", "0.5::e('a,\"b\"','New York')"),
        ],
    );
}

#[test]
fn no_row_is_dropped_silently() {
    check(
        &Table::new("e"),
        &[
            ("x,y,z\na,b,1", "[1: this line is taken for a header, not a fact] 1.0::e(a,b)"),
            ("x,y\na,b,1", "[1: this line is taken for a title, not a fact] 1.0::e(a,b)"),
            ("a,b,#DIV/0!\na,c,1", "1: the probability `#DIV/0!` is not a number"),
            ("a,b,NA\na,c,1", "1: the probability `NA` is not a number"),
            ("x,y,p\na,b,high\na,c,1", "2: the probability `high` is not a number"),
            ("a,0.5\na,b,1\na,c,1", "1: this row has 2 cells, and the table has 3 columns"),
            ("x,y,p\na,b,0,5", "2: this row has 4 cells, and the table has 3 columns"),
            ("a,b,1\n\na,,1", "3: column 2 is empty"),
            ("a,b,1\na,c,850", "2: the probability `850` is not between 0 and 1"),
            ("a,b,1\n\"a,c,1\na,d,1", "2: this quote is never closed"),
            ("a,b,1\n\"a,c,1\na\",d,1", "2: this cell runs over several lines"),
            ("", "1: the table has no rows of facts"),
        ],
    );
}

#[test]
fn ambiguity_is_an_error_that_a_setting_resolves() {
    let table = || Table::new("e");
    let name = |name: &str| Column::Name(name.to_owned());
    for (text, error, table, facts) in [
        (
            "room 0,1",
            "1: this comma may be a decimal comma, or stand between two cells",
            table().separator(Separator::Spaces),
            "0.1::e(room)",
        ),
        (
            "x,score,weight\na,500,2",
            "1: column 2 or column 3 may be the probability",
            table().probability(name("Score")).columns([name("x")]).scale(1000.0),
            "0.5::e(a)",
        ),
        (
            ",x,y,p\n0,a,b,1",
            "1: column 1 has no name, and may only number the rows",
            table().columns([Column::Number(3), Column::Number(2)]),
            "1.0::e(b,a)",
        ),
        (
            "gene,2024\na,1",
            "1: the probability `2024` is not between 0 and 1",
            table().header(true),
            "1.0::e(a)",
        ),
    ] {
        check(&Table::new("e"), &[(text, error)]);
        check(&table, &[(text, facts)]);
    }
    check(&table().scale(1000.0), &[("a;1.000", "1: `1.000` may be 1 or 1000")]);
    check(&table().header(false), &[("x,y\na,1", "1: the probability `y` is not a number")]);
}

#[test]
fn what_other_programs_write() {
    let spellings = [
        "sep=;\r\na;b;0,5\r\nb;C;0,25\r\n\u{1a}",
        "% sym weighted\n% 2 3 3\na b 0.5\nb C 0.25",
        "# Confidence weighted network\na b 0.5\n#\n# the \"rest\nb C 0.25\n# end",
        "# edges top 10%\na b 0.5\nb C 0.25",
        "#\tfrom\tto\tp\na\tb\t0.5\nb\tC\t0.25",
        "x,y,p\na,b,0.5\n\u{feff}x,y,p\nb,C,0.25",
        ",,,\n,from,,to,p\n,a,,b,0.5\n,b,,C,0.25",
        "\ta\tb\t0.5\n\tb\tC\t0.25",
        "\"Core\" links\nfrom,to,p\na,b,0.5\nb,C,0.25",
        "Links with a score above 0.1\nfrom to p\na b 0.5\nb C 0.25",
        &format!("{}a b 0.5\nb C 0.25", "# licence\n".repeat(300)),
    ];
    check(&Table::new("e"), &spellings.map(|text| (text, LINKS)));
}

#[test]
fn row_names_are_no_argument() {
    let expected = format!("[1: column 1 only numbers the rows, and is left out] {LINKS}");
    let numbered = [
        ",from,to,p\n0,a,b,0.5\n1,b,C,0.25",
        "\"\";\"from\";\"to\";\"p\"\n\"1\";\"a\";\"b\";0,5\n\"2\";\"b\";\"C\";0,25",
        "\"from\" \"to\" \"p\"\n\"1\" \"a\" \"b\" 0.5\n\"2\" \"b\" \"C\" 0.25",
        "from\tto\tp\n1\ta\tb\t0.5\n2\tb\tC\t0.25",
    ];
    check(&Table::new("e"), &numbered.map(|text| (text, expected.as_str())));
    let named = "\"to\" \"p\"\n\"a\" \"b\" 0.5\n\"b\" \"C\" 0.25";
    let error = "1: column 1 has no name, and may only number the rows";
    check(&Table::new("e"), &[(named, error), (",p\n0,0.5\n1,0.25", error)]);
    check(&Table::new("e").columns([1, 2].map(Column::Number)), &[(named, LINKS)]);
}

#[test]
fn a_title_is_no_row_and_no_header() {
    let expected = format!("[1: this line is taken for a title, not a fact] {LINKS}");
    let titled = [
        "Supplementary Table 1\na b 0.5\nb C 0.25",
        "Supplementary Table 2\nfrom to p\na b 0.5\nb C 0.25",
        "Links, yeast, 2006\nfrom,to,p\na,b,0.5\nb,C,0.25",
        "Probability of links\na b 0.5\nb C 0.25",
    ];
    check(&Table::new("e"), &titled.map(|text| (text, expected.as_str())));
}

#[test]
fn a_damaged_first_row_is_no_heading() {
    check(
        &Table::new("e"),
        &[
            ("a,b,\nb,c,0.5", "1: column 3 is empty"),
            ("a,b,<0.01\nb,c,0.5", "1: the probability `<0.01` is not a number"),
            ("a,1/2\nb,0.5", "1: the probability `1/2` is not a number"),
            ("x,y,z\na,b,\nb,c,0.5", "2: column 3 is empty"),
            ("x,y,z\na,b\nb,c,0.5", "2: this row has 2 cells, and the table has 3 columns"),
            ("a,b,0.5\nx,y,p\nb,c,0.5", "2: the probability `p` is not a number"),
            ("a,b,0.5\nc,0.5", "2: this row has 2 cells, and the table has 3 columns"),
        ],
    );
}

#[test]
fn columns_that_pandas_numbered() {
    let text = "0,1\na,0.5";
    let error = "1: this line may be a fact, or a header that numbers the columns";
    check(&Table::new("e"), &[(text, error)]);
    check(&Table::new("e").header(true), &[(text, "0.5::e(a)")]);
    check(&Table::new("e").header(false), &[(text, "1.0::e(0) 0.5::e(a)")]);
}

#[test]
fn names_that_only_hint_at_the_probability() {
    let header = |facts| format!("[1: this line is taken for a header, not a fact] {facts}");
    check(
        &Table::new("e"),
        &[
            ("x,Confidence Score,seen\na,0.5,1", "1: column 2 or column 3 may be the probability"),
            ("x,raw_score,percent_score\na,1,50", &header("0.5::e(a,1)")),
            ("x,edge_prob,y\na,0.5,b", &header("0.5::e(a,b)")),
            ("x,mol_weight,value\na,300,0.5", &header("0.5::e(a,300)")),
            ("x,p,conf\na,0.01,0.5", "1: column 2 or column 3 may be the probability"),
            ("x,edge_prob,weight\na,0.5,1", "1: column 2 or column 3 may be the probability"),
            ("x,p,mol_weight\na,0.5,300", "0.5::e(a,300)"),
            ("x,raw_score,score\na,1,0.5", "0.5::e(a,1)"),
            ("x,prob,conf\na,0.5,1", "0.5::e(a,1)"),
            ("s,p,o,value\na,likes,b,0.5", &header("0.5::e(a,likes,b)")),
        ],
    );
}

#[test]
fn a_doubtful_reading_gets_a_warning() {
    let comment = "this line is taken for a comment, not a fact";
    check(
        &Table::new("e"),
        &[
            ("a,0.5\n# b,0.5", &format!("[2: {comment}] 0.5::e(a)")),
            ("# b,0.5\na,0.5", &format!("[1: {comment}] 0.5::e(a)")),
            ("#b,0.5", "[1: this line is taken for a fact, not a comment] 0.5::e('#b')"),
            ("\"# b\",0.5", "0.5::e('# b')"),
            (
                "a,12,5%",
                "[1: this comma is taken for a separator, not a decimal comma] 0.05::e(a,12)",
            ),
        ],
    );
    let small = "[1: the first scores look like probabilities, but are divided by 1000]";
    check(&Table::new("e").scale(1000.0), &[("a,0.5", &format!("{small} 0.0005::e(a)"))]);
}

#[test]
fn quotes_inside_cells() {
    check(
        &Table::new("e"),
        &[
            (r#""a \"b\"" "c\" 0.5"#, r#"0.5::e('a "b"','c\\')"#),
            ("\"Bang\" ML\tb\t0.5", "0.5::e('\"Bang\" ML',b)"),
        ],
    );
}

#[test]
fn a_column_that_is_left_out_hides_nothing() {
    check(
        &Table::new("e").columns([Column::Number(1)]),
        &[
            ("x,note,p\na,\"6,0.5\nb,5\",0.25", "2: this cell runs over several lines"),
            ("x,note,p\na,\"one,\ntwo\",0.5", "0.5::e(a)"),
        ],
    );
    let late = format!("{}b,a,0.5", ",a,0.5\n".repeat(300));
    check(&Table::new("e"), &[(&late, "301: column 1 is empty in the first rows, but not here")]);
}

#[test]
fn a_large_table_keeps_its_order_and_its_lines() {
    let rows: String = (0..100_000).map(|n| format!("{n}\tsome_long_name\t0.5\n")).collect();
    let (table, limits, mut program) = (Table::new("e"), Limits::default(), Program::new());
    table.load(&mut program, "t", &rows, &limits).unwrap();
    let expected = (0..100_000).map(|n| format!("0.5::e({n},some_long_name)"));
    assert!(program.clauses(&limits).unwrap().iter().map(ToString::to_string).eq(expected));
    let error = table.load(&mut program, "t", &format!("{rows}a\tb\t\n{rows}"), &limits);
    assert_eq!(describe(&error.unwrap_err()), "100001: column 3 is empty");
}
