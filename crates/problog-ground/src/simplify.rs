//! A smaller program in which some literals have the same joint distribution.

use std::convert::Infallible;

use crate::least_model::derivable;
use crate::twins::Twins;
use crate::{Atom, Choice, Components, GroundProgram, Literal, NegativeCycle};

const COMPONENTS_BETWEEN_POLLS: usize = 1 << 12;

type Simplified = Result<(GroundProgram, Vec<Literal>), NegativeCycle>;

impl GroundProgram {
    /// A smaller program, and a literal of it for each root, with the same joint distribution.
    ///
    /// What the roots do not depend on is left out, and the unused outcomes of a choice become one.
    /// Constants are propagated, an atom that only repeats a literal or the rules of another is
    /// replaced by it, and duplicates and contradictory bodies are dropped. No outcome has
    /// probability 0 or is certain.
    ///
    /// ```
    /// use problog_ground::{GroundProgram, Literal};
    ///
    /// // 0.5::heads; 0.5::tails.  both :- heads, tails.
    /// let mut program = GroundProgram::new();
    /// let coin = program.add_choice(&[0.5, 0.5]);
    /// let sides: Vec<Literal> = program.outcomes(coin).map(Literal::from).collect();
    /// let both = program.add_atom();
    /// program.add_rule(both, &sides);
    ///
    /// let (simple, roots) = program.simplify(&[both.into()])?;
    /// assert_eq!((simple.choices().len(), roots[0]), (0, Literal::FALSE));
    /// # Ok::<(), problog_ground::NegativeCycle>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a cycle through a negation remains. Its atoms are those of this program.
    pub fn simplify(&self, roots: &[Literal]) -> Result<(Self, Vec<Literal>), NegativeCycle> {
        let Ok(simplified) = self.simplify_polling(roots, || Ok::<(), Infallible>(()));
        simplified
    }

    /// As [`Self::simplify`], which takes seconds for millions of rules. It calls `poll` now and then.
    ///
    /// # Errors
    ///
    /// The first that `poll` gives.
    pub fn simplify_polling<E>(
        &self,
        roots: &[Literal],
        poll: impl Fn() -> Result<(), E>,
    ) -> Result<Simplified, E> {
        let mut last = Pass::run(self, roots, &self.components(roots), &poll)?;
        let mut shrank = true;
        // A pass can break cycles and orphan atoms, so there is a second. Only a negative cycle is
        // worth more than that.
        loop {
            let components = last.program.components(&last.roots);
            let cycle = components.negative_cycle(&last.program);
            let origin = |atom: &Atom| last.origins[atom.index()];
            if let (Some(cycle), false) = (&cycle, shrank) {
                return Ok(Err(NegativeCycle(cycle.iter().map(origin).collect())));
            }
            let mut next = Pass::run(&last.program, &last.roots, &components, &poll)?;
            if cycle.is_none() {
                return Ok(Ok((next.program, next.roots)));
            }
            next.origins = next.origins.iter().map(origin).collect();
            shrank = size(&next.program) < size(&last.program);
            last = next;
        }
    }
}

fn size(program: &GroundProgram) -> usize {
    let bodies = program.atoms().flat_map(|atom| program.rules(atom));
    program.atoms().len() + bodies.map(|body| 1 + body.len()).sum::<usize>()
}

/// One copy of a program, dependencies first.
struct Pass {
    program: GroundProgram,
    roots: Vec<Literal>,
    /// What each old atom has become.
    images: Vec<Literal>,
    /// The old atom that each new one was made for.
    origins: Vec<Atom>,
    twins: Twins,
}

impl Pass {
    fn run<E>(
        old: &GroundProgram,
        roots: &[Literal],
        components: &Components,
        poll: impl Fn() -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut pass = Self {
            program: GroundProgram::new(),
            roots: Vec::new(),
            images: vec![Literal::FALSE; old.atoms().len()],
            origins: vec![Atom::TRUE],
            twins: Twins::default(),
        };
        let mut copied = vec![false; old.choices().len()];
        for (count, component) in (1_usize..).zip(components.iter()) {
            if count.is_multiple_of(COMPONENTS_BETWEEN_POLLS) {
                poll()?;
            }
            let atom = component[0];
            if let Some(outcome) = old.outcome(atom) {
                if !std::mem::replace(&mut copied[outcome.choice.index()], true) {
                    pass.copy_choice(old, outcome.choice, components);
                }
            } else if component.len() > 1 || old.rules(atom).flatten().any(|l| l.atom() == atom) {
                pass.copy_cycle(old, component);
            } else {
                pass.copy_atom(old, atom);
            }
        }
        pass.roots = roots.iter().map(|&root| pass.image(root)).collect();
        Ok(pass)
    }

    fn image(&self, literal: Literal) -> Literal {
        literal.with_atom(self.images[literal.atom().index()])
    }

    fn add_atom(&mut self, origin: Atom) -> Atom {
        let atom = self.program.add_atom();
        self.origins.push(origin);
        self.images[origin.index()] = atom.into();
        atom
    }

    fn copy_choice(&mut self, old: &GroundProgram, choice: Choice, components: &Components) {
        let (mut used, mut masses, mut unused) = (Vec::new(), Vec::new(), old.rest(choice));
        for (atom, &mass) in old.outcomes(choice).zip(old.probabilities(choice)) {
            if mass > 0.0 && components.position(atom).is_some() {
                used.push(atom);
                masses.push(mass);
            } else if mass > 0.0 {
                unused += mass;
            }
        }
        match used[..] {
            [] => return,
            [only] if unused == 0.0 => return self.images[only.index()] = Literal::TRUE,
            _ => {}
        }
        // The unused mass is spelt out, since a subtraction would lose it if it is tiny.
        if old.outcomes(choice).len() > 1 {
            masses.extend((unused > 0.0).then_some(unused));
            let total: f64 = masses.iter().sum();
            masses.iter_mut().for_each(|mass| *mass /= total);
        }
        let copy = self.program.add_choice(&masses);
        self.origins.resize(self.program.atoms().len(), used[0]);
        for (atom, image) in used.into_iter().zip(self.program.outcomes(copy)) {
            self.images[atom.index()] = image.into();
        }
    }

    fn copy_atom(&mut self, old: &GroundProgram, atom: Atom) {
        let bodies = self.bodies(old, atom);
        match &bodies[..] {
            [] => {}
            [first, ..] if first.is_empty() => self.images[atom.index()] = Literal::TRUE,
            [only] if only.len() == 1 => self.images[atom.index()] = only[0],
            _ => match self.twins.find(&self.program, &bodies) {
                Some(twin) => self.images[atom.index()] = twin.into(),
                None => {
                    let head = self.add_atom(atom);
                    bodies.iter().for_each(|body| self.program.add_rule(head, body));
                    self.twins.add(&self.program, head);
                }
            },
        }
    }

    fn copy_cycle(&mut self, old: &GroundProgram, atoms: &[Atom]) {
        let first = self.program.atoms().len();
        let heads: Vec<Atom> = atoms.iter().map(|&atom| self.add_atom(atom)).collect();
        let mut rules = Vec::new();
        for (member, &atom) in atoms.iter().enumerate() {
            rules.extend(self.bodies(old, atom).into_iter().map(|body| (member, body)));
        }
        let member = |literal: Literal| {
            literal.atom().index().checked_sub(first).filter(|_| !literal.is_negated())
        };
        let certain = derivable(atoms.len(), &rules, member, false);
        let possible = derivable(atoms.len(), &rules, member, true);
        for (member, atom) in atoms.iter().enumerate() {
            if certain[member] {
                self.images[atom.index()] = Literal::TRUE;
            } else if !possible[member] {
                self.images[atom.index()] = Literal::FALSE;
            }
        }
        for (&atom, head) in atoms.iter().zip(heads) {
            if self.images[atom.index()] == head.into() {
                for body in self.bodies(old, atom) {
                    if !body.contains(&head.into()) {
                        self.program.add_rule(head, &body);
                    }
                }
                self.twins.add(&self.program, head);
            }
        }
    }

    /// The distinct bodies of an old atom that can hold, in new literals. An empty one comes first.
    fn bodies(&self, old: &GroundProgram, atom: Atom) -> Vec<Vec<Literal>> {
        let mut bodies: Vec<_> = old.rules(atom).filter_map(|body| self.body(body)).collect();
        bodies.sort_unstable();
        bodies.dedup();
        bodies
    }

    fn body(&self, old: &[Literal]) -> Option<Vec<Literal>> {
        let images = old.iter().map(|&literal| self.image(literal));
        let mut body: Vec<_> = images.filter(|&image| image != Literal::TRUE).collect();
        // Sorting brings together both signs of an atom, and the outcomes of a choice.
        body.sort_unstable();
        body.dedup();
        let chosen = body.iter().filter(|literal| !literal.is_negated());
        let choices =
            chosen.filter_map(|literal| Some(self.program.outcome(literal.atom())?.choice));
        let contradictory = body.first() == Some(&Literal::FALSE)
            || body.windows(2).any(|pair| pair[0] == !pair[1])
            || !choices.is_sorted_by(|left, right| left < right);
        (!contradictory).then_some(body)
    }
}
