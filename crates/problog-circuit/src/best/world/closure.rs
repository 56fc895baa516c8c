//! The atoms that hold in one world.

use problog_ground::{Atom, Components, GroundProgram, Literal};

pub(super) fn holds(truth: &[bool], literal: Literal) -> bool {
    truth[literal.atom().index()] != literal.is_negated()
}

/// The part of a program that some roots need. No cycle of it may pass through a negation.
pub(super) struct Closure<'a> {
    program: &'a GroundProgram,
    pub components: Components,
    /// For each atom, the rules of its own component that use it, as heads and numbers.
    readers: Vec<Vec<(Atom, usize)>>,
    first_rules: Vec<usize>,
    /// For each rule, how many of its literals are not yet known to hold.
    missing: Vec<usize>,
}

impl<'a> Closure<'a> {
    pub(super) fn new(program: &'a GroundProgram, roots: &[Literal]) -> Self {
        let components = program.components(&[&[Literal::TRUE], roots].concat());
        let count = program.atoms().len();
        let (mut readers, mut first_rules, mut rules) =
            (vec![Vec::new(); count], vec![0; count], 0);
        for &head in components.atoms() {
            first_rules[head.index()] = rules;
            for body in program.rules(head) {
                let inputs = body.iter().map(|literal| literal.atom());
                for input in inputs.filter(|&a| components.position(a) == components.position(head))
                {
                    readers[input.index()].push((head, rules));
                }
                rules += 1;
            }
        }
        Self { program, components, readers, first_rules, missing: vec![0; rules] }
    }

    /// Whether each atom holds, given an alternative of each choice.
    pub(super) fn model(&mut self, picks: &[usize]) -> Vec<bool> {
        let mut truth = vec![false; self.program.atoms().len()];
        for (choice, &pick) in self.program.choices().zip(picks) {
            self.program.outcomes(choice).nth(pick).inspect(|atom| truth[atom.index()] = true);
        }
        for component in self.components.clone().iter() {
            if self.program.outcome(component[0]).is_none() {
                self.settle(component, &mut truth);
            }
        }
        truth
    }

    /// Gives the atoms of a component their least model, where the others have their `truth`.
    pub(super) fn settle(&mut self, component: &[Atom], truth: &mut [bool]) {
        component.iter().for_each(|atom| truth[atom.index()] = false);
        let mut derived = Vec::new();
        for &head in component {
            for (rule, body) in (self.first_rules[head.index()]..).zip(self.program.rules(head)) {
                self.missing[rule] = body.iter().filter(|&&literal| !holds(truth, literal)).count();
                derived.extend((self.missing[rule] == 0).then_some(head));
            }
        }
        while let Some(atom) = derived.pop() {
            if !std::mem::replace(&mut truth[atom.index()], true) {
                for &(head, rule) in &self.readers[atom.index()] {
                    self.missing[rule] -= 1;
                    derived.extend((self.missing[rule] == 0).then_some(head));
                }
            }
        }
    }
}
