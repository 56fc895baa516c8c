//! Copying what matters of a program, one component at a time, with or without its cycles.

use std::collections::HashSet;

use super::{Export, Name, Query};
use crate::{Atom, Components, GroundProgram, Literal};

pub(super) struct Copier<'a> {
    old: &'a GroundProgram,
    old_names: &'a [Option<Name>],
    components: &'a Components,
    program: GroundProgram,
    names: Vec<Option<Name>>,
    /// What each old atom has become. It is false until it has been copied.
    images: Vec<Literal>,
}

impl<'a> Copier<'a> {
    pub(super) fn new(
        old: &'a GroundProgram,
        old_names: &'a [Option<Name>],
        components: &'a Components,
    ) -> Self {
        let images = vec![Literal::FALSE; old.atoms().len()];
        Self {
            old,
            old_names,
            components,
            program: GroundProgram::new(),
            names: vec![None],
            images,
        }
    }

    pub(super) fn finish(self, mut queries: Vec<Query>, mut evidence: Vec<Literal>) -> Export {
        for literal in queries.iter_mut().map(|query| &mut query.literal).chain(&mut evidence) {
            *literal = self.image(*literal);
        }
        evidence.retain(|&literal| literal != Literal::TRUE);
        Export { program: self.program, names: self.names, queries, evidence }
    }

    /// Copies a component as it is.
    pub(super) fn keep(&mut self, component: &[Atom]) {
        if let Some(atom) = self.acyclic(component) {
            return self.copy_atom(atom);
        }
        let heads: Vec<Atom> = component.iter().map(|&atom| self.add_atom(atom)).collect();
        for (&atom, head) in component.iter().zip(heads) {
            self.bodies(atom).iter().for_each(|body| self.program.add_rule(head, body));
        }
    }

    /// Copies a component once for each step of its least fixpoint, starting from all false.
    ///
    /// A round reads of the last one only the atoms that are used before their turn. In any world,
    /// a round that makes no more of those true has reached the fixpoint, which bounds the rounds.
    pub(super) fn unroll(
        &mut self,
        component: &[Atom],
        should_stop: &dyn Fn() -> bool,
    ) -> Option<()> {
        if let Some(atom) = self.acyclic(component) {
            self.copy_atom(atom);
            return Some(());
        }
        let mut waiting: HashSet<Atom> = component.iter().copied().collect();
        let mut used_early = HashSet::new();
        for atom in component {
            let used = self.old.rules(*atom).flatten().map(|literal| literal.atom());
            used_early.extend(used.filter(|used| waiting.contains(used)));
            waiting.remove(atom);
        }
        let mut last_bodies = vec![Vec::new(); component.len()];
        for _ in 0..=used_early.len() {
            if should_stop() {
                return None;
            }
            for (&atom, last) in component.iter().zip(&mut last_bodies) {
                let bodies = self.bodies(atom);
                if bodies != *last {
                    self.define(atom, &bodies);
                    *last = bodies;
                }
            }
        }
        Some(())
    }

    /// The one atom of a component that is no cycle.
    fn acyclic(&self, component: &[Atom]) -> Option<Atom> {
        let &[atom] = component else { return None };
        self.old.rules(atom).flatten().all(|literal| literal.atom() != atom).then_some(atom)
    }

    fn copy_atom(&mut self, atom: Atom) {
        match self.old.outcome(atom) {
            None => self.define(atom, &self.bodies(atom)),
            Some(_) if self.images[atom.index()] != Literal::FALSE => {}
            Some(outcome) => {
                let all =
                    self.old.outcomes(outcome.choice).zip(self.old.probabilities(outcome.choice));
                let used = all.filter(|&(atom, _)| self.components.position(atom).is_some());
                let (atoms, probabilities): (Vec<Atom>, Vec<f64>) = used.unzip();
                let choice = self.program.add_choice(&probabilities);
                for (old, new) in atoms.into_iter().zip(self.program.outcomes(choice)) {
                    self.record(old, new);
                }
            }
        }
    }

    /// An atom that only repeats a literal is kept for the sake of its name.
    fn define(&mut self, atom: Atom, bodies: &[Vec<Literal>]) {
        let name = &self.old_names[atom.index()];
        let adds_nothing = |literal: Literal| {
            name.is_none() || (!literal.is_negated() && *name == self.names[literal.atom().index()])
        };
        self.images[atom.index()] = match bodies {
            [] => Literal::FALSE,
            _ if bodies.iter().any(Vec::is_empty) => Literal::TRUE,
            [body] if body.len() == 1 && adds_nothing(body[0]) => body[0],
            _ => {
                let head = self.add_atom(atom);
                bodies.iter().for_each(|body| self.program.add_rule(head, body));
                head.into()
            }
        };
    }

    fn add_atom(&mut self, old: Atom) -> Atom {
        let new = self.program.add_atom();
        self.record(old, new);
        new
    }

    fn record(&mut self, old: Atom, new: Atom) {
        self.names.push(self.old_names[old.index()].clone());
        self.images[old.index()] = new.into();
    }

    fn image(&self, literal: Literal) -> Literal {
        literal.with_atom(self.images[literal.atom().index()])
    }

    /// The bodies of an old atom in the new program, without constants.
    fn bodies(&self, atom: Atom) -> Vec<Vec<Literal>> {
        let translate = |body: &[Literal]| {
            let images = body.iter().map(|&literal| self.image(literal));
            let open = images.filter(|&literal| literal != Literal::TRUE);
            open.map(|literal| (literal != Literal::FALSE).then_some(literal)).collect()
        };
        self.old.rules(atom).filter_map(translate).collect()
    }
}
