//! Copying a few atoms of a large program, in a time that depends only on their number.

use rustc_hash::FxHashMap;

use crate::{Atom, Choice, GroundProgram, Literal};

/// A part of a program as a program of its own. Its first atoms are the outcomes.
pub struct Excerpt {
    /// The copy.
    pub program: GroundProgram,
    images: FxHashMap<Atom, Atom>,
}

/// The choices that some atoms are outcomes of, in order.
pub fn choices_among(program: &GroundProgram, atoms: &[Atom]) -> Vec<Choice> {
    let outcomes = atoms.iter().filter_map(|&atom| program.outcome(atom));
    let mut choices: Vec<Choice> = outcomes.map(|outcome| outcome.choice).collect();
    choices.sort_unstable();
    choices.dedup();
    choices
}

impl Excerpt {
    /// Copies the choices, with these probabilities and maybe more outcomes, and the rules of the
    /// atoms. A literal that is `known` in the rules of an atom becomes that constant, and a rule
    /// that it makes false is left out. The rules that stay may use nothing but what is copied.
    pub fn new<P: AsRef<[f64]>>(
        whole: &GroundProgram,
        choices: impl Iterator<Item = (Choice, P)>,
        atoms: &[Atom],
        known: impl Fn(Atom, Literal) -> Option<Literal>,
    ) -> Self {
        let mut program = GroundProgram::new();
        let mut images = FxHashMap::from_iter([(Atom::TRUE, Atom::TRUE)]);
        for (choice, probabilities) in choices {
            let copy = program.add_choice(probabilities.as_ref());
            images.extend(whole.outcomes(choice).zip(program.outcomes(copy)));
        }
        let derived: Vec<Atom> =
            atoms.iter().copied().filter(|a| !images.contains_key(a)).collect();
        images.extend(derived.iter().map(|&atom| (atom, program.add_atom())));

        let (mut excerpt, mut copy) = (Self { program, images }, Vec::new());
        for atom in derived {
            for body in whole.rules(atom) {
                if body.iter().all(|&part| known(atom, part) != Some(Literal::FALSE)) {
                    let image = |&part| known(atom, part).unwrap_or_else(|| excerpt.image(part));
                    copy.clear();
                    copy.extend(body.iter().map(image));
                    excerpt.program.add_rule(excerpt.images[&atom], &copy);
                }
            }
        }
        excerpt
    }

    /// What a literal that was copied has become.
    pub fn image(&self, literal: Literal) -> Literal {
        literal.with_atom(self.images[&literal.atom()])
    }
}
