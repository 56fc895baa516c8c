//! Explanations with their terms written out, as JSON has them.

use std::collections::HashMap;

use problog::syntax::Operators;
use problog::{Basis, Explanation, Influence, Reason, SourceLine, Term, answer_text};
use serde::Serialize;
use serde_json::json;

use super::text;

#[derive(Serialize)]
pub(super) struct Document {
    pub results: Vec<Answer>,
}

#[derive(Serialize)]
pub(super) struct Answer {
    pub query: String,
    #[serde(flatten)]
    pub figure: Figure,
    pub proofs: Vec<Proof>,
    pub more_proofs: bool,
    pub order_certain: bool,
    pub facts: Vec<Fact>,
}

/// A bound has a name of its own, so that no script takes it for the probability.
#[derive(Clone, Copy, Serialize)]
#[serde(tag = "basis", rename_all = "snake_case")]
pub(super) enum Figure {
    Exact { probability: f64 },
    BestProofs { best_proofs: usize, lower: f64 },
}

#[derive(Serialize)]
pub(super) struct Proof {
    pub probability: f64,
    pub prior: f64,
    pub facts: Vec<Assumption>,
    pub tree: Vec<Step>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub untraced: bool,
}

#[derive(Serialize)]
pub(super) struct Assumption {
    pub fact: usize,
    pub term: String,
    pub holds: bool,
}

#[derive(Serialize)]
pub(super) struct Step {
    pub depth: usize,
    pub goal: String,
    #[serde(flatten)]
    pub reason: Why,
    #[serde(flatten)]
    pub source: Option<Place>,
}

#[derive(Serialize)]
#[serde(tag = "reason", rename_all = "snake_case")]
pub(super) enum Why {
    Rule,
    Fact { fact: usize, probability: f64 },
    Certain,
    Negation,
    Repeated { step: usize },
}

#[derive(Serialize)]
pub(super) struct Place {
    pub file: String,
    pub line: usize,
}

#[derive(Serialize)]
pub(super) struct Fact {
    pub term: String,
    pub bindings: Vec<String>,
    pub probability: f64,
    pub derivative: f64,
    pub without: Option<f64>,
    #[serde(flatten)]
    pub source: Option<Place>,
}

fn place(source: Option<&SourceLine>) -> Option<Place> {
    source.map(|source| Place { file: source.file.to_string(), line: source.line })
}

impl Document {
    pub(super) fn new(explanations: &[Explanation], operators: &Operators) -> Self {
        let write = |term: &Term| answer_text(term, operators);
        let mut results: Vec<Answer> =
            explanations.iter().map(|it| Answer::new(it, &write)).collect();
        // Floats are rounded as ProbLog 2 rounds them, unless two answers would then read alike.
        let mut readers: HashMap<String, usize> = HashMap::new();
        results.iter().for_each(|answer| *readers.entry(answer.query.clone()).or_default() += 1);
        for (answer, explanation) in results.iter_mut().zip(explanations) {
            if readers[&answer.query] > 1 {
                answer.query = explanation.query.to_string();
            }
        }
        Self { results }
    }
}

impl Answer {
    fn new(explanation: &Explanation, write: &dyn Fn(&Term) -> String) -> Self {
        let fact = |influence: &Influence| Fact {
            term: write(&influence.term),
            bindings: influence.bindings.iter().map(write).collect(),
            probability: influence.probability,
            derivative: influence.derivative,
            without: influence.without,
            source: place(influence.source.as_ref()),
        };
        let facts: Vec<Fact> = explanation.facts.iter().map(fact).collect();
        let step = |step: &problog::Step| Step {
            depth: step.depth,
            goal: write(&step.goal),
            reason: match step.reason {
                Reason::Fact(fact) => Why::Fact { fact, probability: facts[fact].probability },
                Reason::Certain => Why::Certain,
                Reason::Negation => Why::Negation,
                Reason::Repeated(step) => Why::Repeated { step },
                _ => Why::Rule,
            },
            source: place(step.source.as_ref()),
        };
        let assumption = |&problog::Assumption { fact, holds, .. }: &_| Assumption {
            fact,
            term: facts[fact].term.clone(),
            holds,
        };
        let proof = |proof: &problog::Proof| Proof {
            probability: proof.probability,
            prior: proof.prior,
            facts: proof.facts.iter().map(assumption).collect(),
            tree: proof.tree.iter().map(step).collect(),
            untraced: !proof.is_traced,
        };
        let probability = explanation.probability;
        Self {
            query: write(&explanation.query),
            figure: match explanation.basis {
                Basis::BestProofs(count) => {
                    Figure::BestProofs { best_proofs: count, lower: probability }
                }
                _ => Figure::Exact { probability },
            },
            proofs: explanation.proofs.iter().map(proof).collect(),
            more_proofs: explanation.has_more_proofs,
            order_certain: explanation.is_order_certain,
            facts,
        }
    }
}

/// What ProbLog 2 prints for `--web`. No program is transformed here, so that list is empty.
pub(super) fn web(Document { results }: &Document) -> String {
    let exact = results.iter().filter_map(|answer| match answer.figure {
        Figure::Exact { probability } => Some((answer.query.clone(), json!(probability))),
        Figure::BestProofs { .. } => None,
    });
    let proofs: Vec<Vec<String>> = results.iter().map(text::clauses).collect();
    let document = json!({
        "SUCCESS": true,
        "program": [],
        "proofs": proofs.join(&String::new()),
        "results": exact.clone().collect::<serde_json::Map<_, _>>(),
        "probabilities": exact.collect::<Vec<_>>(),
    });
    format!("{document}\n")
}
