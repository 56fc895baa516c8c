//! The shape of components and of simplified programs.

use problog_ground::{Atom, GroundProgram, Literal, NegativeCycle};

/// Atoms `a` to `v` have rules such as `a:b-c` for `a :- b, \+ c`. The outcomes `w` and `x` are
/// facts, of which `w` is certain, and `y` and `z` are two of the three outcomes of one choice.
fn parse(rules: &str) -> GroundProgram {
    let mut program = GroundProgram::new();
    ('a'..='v').for_each(|_| _ = program.add_atom());
    for probabilities in [&[1.0][..], &[0.5], &[0.25, 0.5, 0.125]] {
        program.add_choice(probabilities);
    }
    for (head, body) in rules.split(' ').filter_map(|rule| rule.split_once(':')) {
        program.add_rule(literals(head)[0].atom(), &literals(body));
    }
    program
}

fn literals(text: &str) -> Vec<Literal> {
    let literal = |word: &str| {
        let number = u32::from(word.as_bytes()[word.len() - 1] - b'a') + 1;
        Literal::from_code(2 * number + u32::from(word.starts_with('-')))
    };
    text.split_inclusive(char::is_alphabetic).map(literal).collect()
}

fn atoms(text: &str) -> Vec<Atom> {
    literals(text).into_iter().map(Literal::atom).collect()
}

/// What `a` becomes, and the length of each body in the simplified program.
fn simplified(rules: &str) -> (Literal, Vec<usize>) {
    let (program, roots) = parse(rules).simplify(&literals("a")).unwrap();
    let bodies = program.atoms().skip(1).flat_map(|atom| program.rules(atom));
    (roots[0], bodies.map(<[Literal]>::len).collect())
}

#[test]
fn components_come_after_their_dependencies() {
    let components = parse("a:b-e b:c c:d d:b d:cx e:ex f:a").components(&literals("-ac"));
    assert_eq!(components.iter().collect::<Vec<_>>(), ["x", "dcb", "e", "a"].map(atoms));
    let positions = atoms("cf").into_iter().map(|atom| components.position(atom));
    assert_eq!(positions.collect::<Vec<_>>(), [Some(1), None]);
}

#[test]
fn a_cycle_may_be_half_a_million_long() {
    let mut program = GroundProgram::new();
    let ring: Vec<_> = (0..500_000).map(|_| program.add_atom()).collect();
    for (&head, &next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        program.add_rule(head, &[next.into()]);
    }
    assert_eq!(program.components(&[ring[0].into()]).iter().len(), 1);
    assert_eq!(program.simplify(&[ring[0].into()]).unwrap().1, [Literal::FALSE]);
}

#[test]
fn constants_are_propagated() {
    for rules in ["a:w", "a:-b", "a:x a:b b:", "a:b b:a b:w", "a:-b b:-a b:-c c:-b c:-d b:-w a:"] {
        assert_eq!(simplified(rules), (Literal::TRUE, vec![]), "{rules}");
    }
    for rules in ["", "a:-w", "a:x-x", "a:yz", "a:y-xz", "a:bx b:a", "a:by b:z", "a:a-a"] {
        assert_eq!(simplified(rules), (Literal::FALSE, vec![]), "{rules}");
    }
}

#[test]
fn repetition_is_dropped() {
    assert_eq!(simplified("a:-b b:cw c:x"), (Literal::from_code(3), vec![]));
    assert_eq!(simplified("a:xyx a:yb b:x a:az c:xz").1, [2]);
}

#[test]
fn unused_outcomes_become_one() {
    let (program, _) = parse("").simplify(&literals("y")).unwrap();
    let choices: Vec<_> = program.choices().map(|choice| program.probabilities(choice)).collect();
    assert_eq!(choices, [[0.25, 0.75]]);
}

#[test]
fn a_negative_cycle_is_given_in_the_original_atoms() {
    let cycle = |rules| parse(rules).simplify(&literals("a")).err();
    assert_eq!(cycle("a:-a"), Some(NegativeCycle(atoms("a"))));
    assert_eq!(cycle("a:b b:x-c c:d d:b"), Some(NegativeCycle(atoms("cdb"))));
    assert_eq!(cycle("a:x b:-b"), None);
}

#[test]
fn atoms_with_the_same_rules_become_one() {
    for (rules, are_one) in [
        ("a:x a:by b:z b:ax c:x c:by", true),
        ("a:x a:by a:az b:z b:ax c:x c:by c:az", true),
        ("a:x a:by b:z b:ax c:x c:by c:bz", false),
        ("a:x a:by b:z b:ax c:x c:by c:-az", false),
    ] {
        let (_, roots) = parse(rules).simplify(&literals("ac")).unwrap();
        assert_eq!(roots[0] == roots[1], are_one, "{rules}");
    }
}
