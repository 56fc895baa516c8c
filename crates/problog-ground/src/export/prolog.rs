//! A ground program as ProbLog text.

use std::collections::{HashMap, HashSet};

use super::{Export, Query, QueryForm};
use crate::{Atom, Literal};

impl Query {
    /// The head to define, and when it holds.
    fn definition(&self) -> Option<(&str, Literal)> {
        match &self.form {
            QueryForm::Head(head) => Some((head, self.literal)),
            QueryForm::NegatedHead(head) => Some((head, !self.literal)),
            QueryForm::Builtin | QueryForm::Wrapped => None,
        }
    }
}

/// A different head for each atom.
struct Heads<'a> {
    /// The name of the auxiliary predicates, with which no other head starts.
    auxiliary: String,
    of_atoms: Vec<String>,
    /// The heads of queries that are no atom's own, and so need a rule.
    of_queries: Vec<(&'a str, Literal)>,
}

impl<'a> Heads<'a> {
    fn new(export: &'a Export) -> Self {
        let natural =
            |atom| export.name(atom).filter(|name| name.can_be_head).map(|name| &*name.text);
        let definitions = export.queries.iter().filter_map(Query::definition);
        let all =
            export.program.atoms().filter_map(natural).chain(definitions.clone().map(|d| d.0));
        let mut auxiliary = "aux".to_owned();
        while all.clone().any(|head| head.starts_with(&auxiliary)) {
            auxiliary.push('_');
        }

        let mut taken = HashSet::new();
        let mut of_atoms = vec![String::new(); export.names.len()];
        let mut of_queries = Vec::new();
        for (head, literal) in definitions.filter(|&(head, _)| taken.insert(head)) {
            if !literal.is_negated() && natural(literal.atom()) == Some(head) {
                of_atoms[literal.atom().index()] = head.to_owned();
            } else {
                of_queries.push((head, literal));
            }
        }
        // An outcome that shares its name is only one of the ways for that goal to hold.
        let mut bearers: HashMap<&str, usize> = HashMap::new();
        export
            .program
            .atoms()
            .filter_map(natural)
            .for_each(|name| *bearers.entry(name).or_default() += 1);
        let deserves = |atom, name| export.program.outcome(atom).is_none() || bearers[name] == 1;
        // From the end, so that a name goes to the last copy of an unrolled atom.
        for atom in export.program.atoms().rev() {
            let number = atom.index();
            if of_atoms[number].is_empty() {
                of_atoms[number] = match natural(atom) {
                    Some(name) if deserves(atom, name) && taken.insert(name) => name.to_owned(),
                    Some(name) => format!("{auxiliary}({number},{name})"),
                    None => format!("{auxiliary}({number})"),
                };
            }
        }
        Self { auxiliary, of_atoms, of_queries }
    }

    fn atom(&self, atom: Atom) -> &str {
        &self.of_atoms[atom.index()]
    }

    fn literal(&self, literal: Literal) -> String {
        match literal {
            Literal::FALSE => "fail".to_owned(),
            _ if literal.is_negated() => format!("\\+{}", self.atom(literal.atom())),
            _ => self.atom(literal.atom()).to_owned(),
        }
    }

    fn rule(&self, head: &str, body: &[Literal]) -> String {
        if body.iter().all(|&literal| literal == Literal::TRUE) {
            return format!("{head}.\n");
        }
        let body: Vec<String> = body.iter().map(|&literal| self.literal(literal)).collect();
        format!("{head} :- {}.\n", body.join(", "))
    }
}

impl Export {
    /// A ProbLog program with the same answers: its choices, rules, evidence and queries.
    ///
    /// An atom without a name of its own is `aux(Number)`, or `aux(Number, Name)` if it shares
    /// its name with another. If the program itself uses `aux`, underscores are added.
    pub fn to_prolog(&self) -> String {
        let (program, heads) = (&self.program, Heads::new(self));
        let auxiliary = &heads.auxiliary;
        let mut text = String::new();
        for choice in program.choices() {
            let outcomes = program.outcomes(choice).zip(program.probabilities(choice));
            let outcomes: Vec<String> =
                outcomes.map(|(atom, p)| format!("{p:?}::{}", heads.atom(atom))).collect();
            text.extend([&outcomes.join("; "), ".\n"]);
        }
        for atom in program.atoms().skip(1).filter(|&atom| program.outcome(atom).is_none()) {
            text.extend(program.rules(atom).map(|body| heads.rule(heads.atom(atom), body)));
            if program.rules(atom).next().is_none() {
                text += &heads.rule(heads.atom(atom), &[Literal::FALSE]);
            }
        }
        text.extend(heads.of_queries.iter().map(|&(head, literal)| heads.rule(head, &[literal])));

        for &literal in &self.evidence {
            text += &match literal {
                Literal::FALSE => format!("{auxiliary} :- fail.\nevidence({auxiliary},true).\n"),
                _ => {
                    format!("evidence({},{}).\n", heads.atom(literal.atom()), !literal.is_negated())
                }
            };
        }
        for (position, query) in self.queries.iter().enumerate() {
            if query.form == QueryForm::Wrapped {
                let head = format!("{auxiliary}(query,{},{})", position + 1, query.text);
                text += &format!("{}query({head}).\n", heads.rule(&head, &[query.literal]));
            } else {
                text += &format!("query({}).\n", query.text);
            }
        }
        text
    }
}
