//! Diagrams written out by hand.

use problog_bdd::{Decision, Diagram, Link};

use crate::assert_close;

fn test(variable: u32, low: Link, high: Link) -> Decision {
    Decision { variable, low, high }
}

#[test]
fn the_papers_diagram_for_path_c_d() {
    let [cd, ce, ed] = [0, 1, 2];
    let decisions = vec![
        test(ed, Link::False, Link::True),
        test(ce, Link::False, Link::Decision(0)),
        test(cd, Link::Decision(1), Link::True),
    ];
    let diagram = Diagram::new(decisions, Link::Decision(2)).unwrap();
    assert_close(diagram.probability(|variable| [0.9, 0.8, 0.5][variable as usize]), 0.94);
}

#[test]
fn a_deep_diagram_neither_overflows_nor_underflows() {
    let depth = 200_000;
    let below = |position: u32| position.checked_sub(1).map_or(Link::True, Link::Decision);
    let decisions = (0..depth).map(|position| test(depth - position, Link::False, below(position)));
    let diagram = Diagram::new(decisions.collect(), below(depth)).unwrap();
    assert_close(diagram.scaled_probability(|_| 0.1).ln(), f64::from(depth) * 0.1f64.ln());
}

#[test]
fn malformed_diagrams_are_refused() {
    let leaf = test(1, Link::False, Link::True);
    let above = |variable, child| test(variable, Link::False, Link::Decision(child));
    assert!(Diagram::new(vec![leaf], Link::Decision(1)).is_err());
    assert!(Diagram::new(vec![above(0, 1), leaf], Link::Decision(0)).is_err());
    assert!(Diagram::new(vec![leaf, above(1, 0)], Link::Decision(1)).is_err());
}

#[test]
fn dot_has_a_row_for_each_variable_and_keeps_names_as_text() {
    let decisions = vec![test(1, Link::False, Link::True), test(0, Link::Decision(0), Link::True)];
    let diagram = Diagram::new(decisions, Link::Decision(1)).unwrap();
    let expected = r#"digraph bdd {
  top [label="q", shape=plaintext];
  top -> d1;
  { rank=same;
    d1 [label="a", shape=ellipse];
  }
  { rank=same;
    d0 [label="\"\\G&amp;\n\\u{1b}", shape=ellipse];
  }
  { rank=sink; no [label="0", shape=box]; }
  { rank=sink; yes [label="1", shape=box]; }
  d1 -> yes;
  d1 -> d0 [style=dashed];
  d0 -> yes;
  d0 -> no [style=dashed];
}
"#;
    assert_eq!(diagram.to_dot("q", |variable| ["a", "\"\\G&\n\x1b"][variable as usize]), expected);
}
