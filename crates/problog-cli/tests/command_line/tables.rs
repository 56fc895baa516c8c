//! `--facts`, in each mode.

use crate::{check, output, transcript};

const LINKS: (&str, &str) = ("links.txt", "from to kind combined_score\nA b x 500\nb c y 800\n");
const FLAGS: &str = "--facts link=links.txt --facts-columns from,2 --facts-scale 1000";
const MODEL: (&str, &str) = ("model.pl", "far :- link('A',X), link(X,c). query(far).");

#[test]
fn every_mode_loads_tables() {
    let files = [LINKS, MODEL, ("stdin", "query(far).\n")];
    check(&files, &format!("model.pl {FLAGS}"), &["far:\t0.4       "]);
    for (mode, expected) in [("ground", "0.8::link(b,c)."), ("shell", "0.4")] {
        let found = transcript(&output(&files, &format!("{mode} model.pl {FLAGS}")));
        assert!(found.contains(expected), "{found}");
    }
}

#[test]
fn tables_of_one_predicate_add_up() {
    let files = [("a.csv", "a,0.5"), ("b.tsv", "b\t50%")];
    check(&files, "--facts e=a.csv --facts e=b.tsv -q e(_)", &["e(_):\t0.75      "]);
}

#[test]
fn failures_name_their_cause() {
    for (arguments, expected) in [
        ("model.pl --facts link=links.txt", "links.txt:2:7"),
        ("shell --facts link=absent.txt", "cannot read absent.txt"),
        ("model.pl --facts links.txt", "such as link=network.tsv"),
        ("model.pl --facts link=links.txt -o links.txt", "it is one of the inputs"),
        ("model -o model.pl", "it is one of the inputs"),
        ("explain model --html model.pl", "it is one of the inputs"),
        ("absent.pl -o absent.pl", "it is one of the inputs"),
    ] {
        let found = transcript(&output(&[LINKS, MODEL], arguments));
        assert!(found.contains(expected) && found.contains("[exit"), "{found}");
    }
}
