//! A program for events as far as their selected choices decide them.
//!
//! Any other outcome counts against the event: it is false under an even number of negations, and
//! true under an odd one. The events may keep different choices, and share those that both keep.

use problog_ground::{Atom, Choice, GroundProgram, Literal};
use rustc_hash::FxHashMap;

use super::cone::{Cone, node};
use super::selection::Selection;

pub(super) struct Restriction<'a> {
    original: &'a GroundProgram,
    /// It gets its rules only at the end.
    program: GroundProgram,
    rules: Vec<(Atom, Vec<Literal>)>,
    choices: FxHashMap<Choice, Vec<Atom>>,
}

/// The copies of one cone's nodes.
struct Copies {
    /// By the code of a literal. The atom of a negated one holds where its node possibly does.
    atoms: Vec<Option<Atom>>,
    without_rules: Vec<(Literal, Atom)>,
}

impl<'a> Restriction<'a> {
    pub(super) fn new(original: &'a GroundProgram) -> Self {
        let (program, rules, choices) = Default::default();
        Self { original, program, rules, choices }
    }

    /// A literal that holds only where the event does, and wherever the selection decides that.
    pub(super) fn add(&mut self, selection: &Selection, size: usize) -> Literal {
        let Cone { nodes, root, .. } = &selection.cone;
        let is_unknown = |literal: Literal| {
            nodes[node(literal)].leaf.is_some_and(|leaf| !selection.keeps(size, leaf.choice))
        };
        let mut copies = Copies { atoms: vec![None; 2 * nodes.len()], without_rules: Vec::new() };
        let event = self.surely(*root, &selection.cone, &mut copies);
        while let Some((literal, head)) = copies.without_rules.pop() {
            for rule in nodes[node(literal)].rules.clone() {
                let body = selection.cone.body(rule);
                if !literal.is_negated() && body.iter().any(|&part| is_unknown(part)) {
                    continue;
                }
                let known = body.iter().filter(|&&part| !is_unknown(part));
                let body = known.map(|&part| match literal.is_negated() {
                    true => !self.surely(!part, &selection.cone, &mut copies),
                    false => self.surely(part, &selection.cone, &mut copies),
                });
                let body = body.collect();
                self.rules.push((head, body));
            }
        }
        event
    }

    fn surely(&mut self, literal: Literal, cone: &Cone, copies: &mut Copies) -> Literal {
        let atom = match cone.nodes[node(literal)].leaf {
            Some(leaf) => {
                let choice = cone.choices[leaf.choice].0;
                self.choices.entry(choice).or_insert_with(|| {
                    let copy = self.program.add_choice(self.original.probabilities(choice));
                    self.program.outcomes(copy).collect()
                })[leaf.position]
            }
            None => *copies.atoms[literal.code() as usize].get_or_insert_with(|| {
                let atom = self.program.add_atom();
                copies.without_rules.push((literal, atom));
                atom
            }),
        };
        literal.with_atom(atom)
    }

    /// The program, in which atoms that imply each other outright have become one. That shrinks all
    /// of a network whose links are taken as true to a single node.
    pub(super) fn finish(mut self, events: &mut [Literal]) -> GroundProgram {
        let mut implications = self.program.clone();
        for (head, body) in &self.rules {
            if matches!(body[..], [only] if !only.is_negated()) {
                implications.add_rule(*head, body);
            }
        }
        let mut images: Vec<Literal> = self.program.atoms().map(Literal::from).collect();
        for members in implications.components(&images).iter() {
            members.iter().for_each(|member| images[member.index()] = members[0].into());
        }
        let rename = |literal: &mut Literal| {
            *literal = literal.with_atom(images[literal.atom().index()]);
        };
        for (head, mut body) in self.rules {
            let head = images[head.index()];
            body.iter_mut().for_each(rename);
            if !body.contains(&head) {
                self.program.add_rule(head.atom(), &body);
            }
        }
        events.iter_mut().for_each(rename);
        self.program
    }
}
