//! The proofs of an explanation as a trie and as a binary decision diagram, for Graphviz.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use problog_bdd::{Backend, BddError, Formula};
use problog_engine::{Error, ErrorKind, Limits};
use problog_inference::Explanation;
use problog_syntax::Operators;
use problog_trie::ProofTrie;

use crate::answer_text;

/// Room for a million nodes, which is far more than Graphviz can draw.
const MOST_DIAGRAM_BYTES: usize = 64 << 20;

/// The proofs that an [`Explanation`] lists, with names for their facts.
#[derive(Clone, Debug)]
pub struct ProofSet {
    title: String,
    /// Twice the position of a fact, plus one if it must be false.
    proofs: Vec<Vec<u32>>,
    names: HashMap<u32, String>,
}

impl ProofSet {
    /// Facts are named as they are written. Those that look alike also get their place and bindings.
    pub fn new(explanation: &Explanation, operators: &Operators) -> Self {
        let literals = |proof: &problog_inference::Proof| {
            proof.facts.iter().map(|a| 2 * a.fact as u32 + u32::from(!a.holds)).collect()
        };
        let proofs: Vec<Vec<u32>> = explanation.proofs.iter().map(literals).collect();
        let used: BTreeSet<u32> = proofs.iter().flatten().map(|literal| literal / 2).collect();
        let mut alike: HashMap<String, Vec<u32>> = HashMap::new();
        for id in used {
            let fact = &explanation.facts[id as usize];
            let name = format!("{:?}::{}", fact.probability, answer_text(&fact.term, operators));
            alike.entry(name).or_default().push(id);
        }
        let mut names = HashMap::new();
        for (name, ids) in alike {
            for &id in &ids {
                let fact = &explanation.facts[id as usize];
                let values = fact.bindings.iter().map(|value| answer_text(value, operators));
                let details = fact.source.iter().map(ToString::to_string).chain(values);
                names.insert(
                    id,
                    match ids.len() {
                        1 => name.clone(),
                        _ => format!("{name}\n{}", details.collect::<Vec<_>>().join(", ")),
                    },
                );
            }
        }
        let mut title = answer_text(&explanation.query, operators);
        if explanation.has_more_proofs {
            title += &format!("\nthe best {} of its proofs", proofs.len());
        }
        Self { title, proofs, names }
    }

    /// The trie of the proofs in the DOT language, as [`ProofTrie::to_dot`] draws it.
    pub fn trie_dot(&self) -> String {
        let mut trie = ProofTrie::new();
        self.proofs.iter().for_each(|proof| _ = trie.insert(proof));
        trie.to_dot(&self.title, |literal| {
            let sign = if literal % 2 == 1 { "not " } else { "" };
            format!("{sign}{}", self.names[&(literal / 2)])
        })
    }

    /// The diagram of "one of the proofs holds" in the DOT language, as
    /// [`Diagram::to_dot`](problog_bdd::Diagram::to_dot) draws it. Each fact is a variable, even
    /// where two are heads of one annotated disjunction.
    ///
    /// # Errors
    ///
    /// If the diagram is far too large to draw, or a limit is reached.
    pub fn bdd_dot(&self, backend: &dyn Backend, limits: &Limits) -> Result<String, Error> {
        let mut formula = Formula::default();
        let mut conjunctions = Vec::new();
        for proof in &self.proofs {
            let operand = |literal: &u32| {
                // With its own probability, a fact of 0 or 1 would vanish.
                let variable = formula.variable(literal / 2, 0.5);
                if literal % 2 == 1 { formula.not(variable) } else { variable }
            };
            let operands: Vec<_> = proof.iter().map(operand).collect();
            conjunctions.push(formula.and(&operands));
        }
        let root = formula.or(&conjunctions);

        let watched = limits.clone();
        let room = problog_bdd::Limits::default()
            .max_bytes(limits.memory_left().unwrap_or(usize::MAX).min(MOST_DIAGRAM_BYTES))
            .interrupt(Arc::new(move || watched.check().is_err()));
        let built = formula.diagram(root, backend, &room);
        limits.check()?;
        let (diagram, facts) = built.map_err(|cause| match cause {
            BddError::OutOfMemory | BddError::TooManyVariables { .. } => Error::new(
                ErrorKind::OutOfMemory,
                "the diagram of these proofs is too large to draw",
            )
            .with_help("ask for fewer proofs"),
            _ => Error::new(ErrorKind::Backend, cause.to_string()),
        })?;
        Ok(diagram.to_dot(&self.title, |variable| &self.names[&facts[variable as usize]]))
    }
}
