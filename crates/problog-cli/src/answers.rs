//! Answers as text and as JSON.

use problog::syntax::{WriteOptions, write_term};
use problog::{Estimate, Program, Term};
use serde::Serialize;

use crate::number::general;

/// An estimate with its terms written out, so that it outlives the program's operators.
#[derive(Serialize)]
pub(crate) struct Answer {
    /// The model that gave it, where there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    pub query: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub probability: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proofs: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub samples: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Vec<String>>,
}

/// The answers in the order of their text, each once.
pub(crate) fn collect(
    estimates: &[Estimate],
    program: &Program,
    file: Option<&str>,
) -> Vec<Answer> {
    let write = |term: &Term| {
        let mut text = String::new();
        write_term(&mut text, term.root(), program.operators(), WriteOptions::problog());
        text
    };
    let answer = |estimate: &Estimate| Answer {
        file: file.map(str::to_owned),
        query: write(&estimate.query),
        probability: estimate.probability,
        lower: estimate.lower,
        upper: estimate.upper,
        proofs: estimate.proofs,
        samples: estimate.samples,
        explanation: estimate.explanation.as_ref().map(|facts| facts.iter().map(write).collect()),
    };
    let mut answers: Vec<Answer> = estimates.iter().map(answer).collect();
    answers.sort_by(|left, right| left.query.cmp(&right.query));
    answers.dedup_by(|later, earlier| later.query == earlier.query);
    answers
}

/// ProbLog 2's table, which is one empty line if there are no answers.
pub(crate) fn text(answers: &[Answer]) -> String {
    let length = |answer: &Answer| answer.query.chars().count();
    let Some(width) = answers.iter().map(length).max() else { return "\n".to_owned() };
    let mut table = String::new();
    for answer in answers {
        // A width in a format string may not pass 65,535, and a term may.
        table.extend(std::iter::repeat_n(' ', width - length(answer)));
        table.extend([&answer.query, ":"]);
        let columns = match answer.probability {
            Some(probability) => [Some(probability), None],
            None => [answer.lower, answer.upper.filter(|_| answer.upper != answer.lower)],
        };
        table.extend(columns.into_iter().flatten().map(|p| format!("\t{:<10}", general(p))));
        table.push('\n');
        match answer.explanation.as_deref() {
            Some([]) => table.push_str("% true\n"),
            Some(facts) => table.extend(["% ", &facts.join(", "), "\n"]),
            None => {}
        }
    }
    table
}

pub(crate) fn json(results: &[Answer]) -> serde_json::Result<String> {
    #[derive(Serialize)]
    struct Document<'a> {
        results: &'a [Answer],
    }
    Ok(serde_json::to_string_pretty(&Document { results })? + "\n")
}
