//! The part of a program that one event depends on, laid out for many passes.

use std::ops::Range;

use problog_ground::{Choice, GroundProgram, Literal};
use rustc_hash::FxHashMap;

/// An outcome that the event depends on.
#[derive(Clone, Copy)]
pub(super) struct Leaf {
    /// A position in [`Cone::choices`].
    pub choice: usize,
    /// Its position among the outcomes of the original choice.
    pub position: usize,
    pub probability: f64,
}

#[derive(Clone, Default)]
pub(super) struct Node {
    pub leaf: Option<Leaf>,
    /// Positions in [`Cone::rules`].
    pub rules: Range<usize>,
    /// The rules whose bodies hold it without a negation, once for each occurrence.
    pub uses: Vec<u32>,
    /// The length of the longest way down, where a cycle counts as one step.
    pub height: u32,
    /// Whether the event depends on it through an even number of negations, and through an odd one.
    pub signs: [bool; 2],
}

pub(super) struct Rule {
    pub head: usize,
    body: Range<usize>,
}

/// The atoms of its literals are positions in `nodes`, dependencies first.
pub(super) struct Cone {
    pub nodes: Vec<Node>,
    pub rules: Vec<Rule>,
    bodies: Vec<Literal>,
    /// The nodes of each strongly connected component.
    pub components: Vec<Range<usize>>,
    /// Each choice of the program, with the nodes of its outcomes.
    pub choices: Vec<(Choice, Vec<usize>)>,
    pub root: Literal,
}

/// The node that a literal of a cone is about.
pub(super) fn node(literal: Literal) -> usize {
    literal.atom().index()
}

fn literal_of(node: usize, is_negated: bool) -> Literal {
    Literal::from_code(2 * node as u32 + u32::from(is_negated))
}

impl Cone {
    /// The event is that all of `conjunction` holds or, without `holds`, that some of it does not.
    /// No cycle may pass through a negation.
    pub(super) fn new(program: &GroundProgram, conjunction: &[Literal], holds: bool) -> Self {
        let components = program.components(conjunction);
        let atoms = components.atoms();
        let mut places = vec![0_u32; program.atoms().len()];
        (0..).zip(atoms).for_each(|(place, atom)| places[atom.index()] = place);
        let mut cone = Self {
            nodes: vec![Node::default(); atoms.len() + 1],
            rules: Vec::new(),
            bodies: Vec::new(),
            components: Vec::new(),
            choices: Vec::new(),
            root: literal_of(atoms.len(), !holds),
        };
        let mut numbers = FxHashMap::default();
        for (head, &atom) in atoms.iter().enumerate() {
            cone.define(head, program.rules(atom), &places);
            let Some(outcome) = program.outcome(atom) else { continue };
            let choice = *numbers.entry(outcome.choice).or_insert_with(|| {
                cone.choices.push((outcome.choice, Vec::new()));
                cone.choices.len() - 1
            });
            cone.choices[choice].1.push(head);
            let (position, probability) = (outcome.position, outcome.probability.min(1.0));
            cone.nodes[head].leaf = Some(Leaf { choice, position, probability });
        }
        cone.define(atoms.len(), [conjunction].into_iter(), &places);
        for size in components.iter().map(<[_]>::len).chain([1]) {
            let start = cone.components.last().map_or(0, |last| last.end);
            cone.components.push(start..start + size);
        }
        cone.measure_heights();
        cone.mark_signs();
        cone
    }

    fn define<'a>(
        &mut self,
        head: usize,
        bodies: impl Iterator<Item = &'a [Literal]>,
        places: &[u32],
    ) {
        let first = self.rules.len();
        for body in bodies {
            let start = self.bodies.len();
            for literal in body {
                let place = places[literal.atom().index()] as usize;
                self.bodies.push(literal_of(place, literal.is_negated()));
                if !literal.is_negated() {
                    self.nodes[place].uses.push(self.rules.len() as u32);
                }
            }
            self.rules.push(Rule { head, body: start..self.bodies.len() });
        }
        self.nodes[head].rules = first..self.rules.len();
    }

    fn measure_heights(&mut self) {
        for position in 0..self.components.len() {
            let members = self.components[position].clone();
            let below = self.rules_of(&members).flat_map(|rule| self.body(rule));
            let height = below.map(|&part| self.nodes[node(part)].height + 1).max().unwrap_or(0);
            self.nodes[members].iter_mut().for_each(|member| member.height = height);
        }
    }

    fn mark_signs(&mut self) {
        let mut pending = vec![self.root];
        while let Some(literal) = pending.pop() {
            let Node { signs, rules, .. } = &mut self.nodes[node(literal)];
            if !std::mem::replace(&mut signs[usize::from(literal.is_negated())], true) {
                let parts = rules.clone().flat_map(|rule| self.body(rule));
                pending.extend(parts.map(|&part| literal.with_atom(part)));
            }
        }
    }

    pub(super) fn body(&self, rule: usize) -> &[Literal] {
        &self.bodies[self.rules[rule].body.clone()]
    }

    /// The rules of a component.
    pub(super) fn rules_of(&self, members: &Range<usize>) -> Range<usize> {
        self.nodes[members.start].rules.start..self.nodes[members.end - 1].rules.end
    }

    /// About the number of steps in one pass.
    pub(super) fn size(&self) -> usize {
        self.nodes.len() + self.bodies.len()
    }
}
