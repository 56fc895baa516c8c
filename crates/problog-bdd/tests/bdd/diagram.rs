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
