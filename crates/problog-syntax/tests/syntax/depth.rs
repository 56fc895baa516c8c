use problog_syntax::Term;

use crate::term;

const DEPTH: usize = 500_000;

#[test]
fn deep_terms_are_read_written_and_copied() {
    for (before, middle, after) in
        [("f(", "a", ")"), ("[{", "a", "}]"), ("a,", "a", ""), ("", "a", "+a"), ("- ", "-a", "")]
    {
        let text = before.repeat(DEPTH) + middle + &after.repeat(DEPTH);
        let read = term(&text);
        assert!(read.to_string() == text, "{before}{middle}{after}");
        assert!(read.clone() == read.root().to_term());
    }
}

#[test]
fn long_lists_hold_many_variables() {
    let items: Vec<_> = (0..DEPTH).map(|index| format!("X{index}")).collect();
    let text = format!("[{}]", items.join(","));
    let read = term(&text);
    assert_eq!(read.variable_count(), DEPTH);
    assert!(read.to_string() == text);
}

#[test]
fn long_runs_of_tokens_and_layout() {
    let open = "(".repeat(2 * DEPTH);
    assert_eq!(term(&format!("{open}a{}", ")".repeat(2 * DEPTH))), Term::atom("a"));
    assert!(open.parse::<Term>().is_err());
    assert_eq!(term(&("% line\n/* block */ ".repeat(DEPTH) + "a")), Term::atom("a"));
}
