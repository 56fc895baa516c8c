//! Answers as text and as JSON.

use std::collections::{HashMap, HashSet};

use problog::{Estimate, Program, Term, answer_text};
use serde::Serialize;

use crate::number::{general, rounded_down, rounded_up, shortest};

/// An estimate with its terms written out, so that it outlives the program's operators.
#[derive(Default, Serialize)]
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
    /// What a limit has left of an exact answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unfinished: Option<Unfinished>,
}

#[derive(Serialize)]
pub(crate) struct Document<'a> {
    pub results: &'a [Answer],
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Unfinished {
    /// There are bounds in place of the probability.
    Bounds,
    /// This is no answer, but a query that may have more than are listed.
    AnswersMissing,
}

/// Stands for the answers of `goal` that were not found.
pub(crate) fn missing(goal: &Term, program: &Program, file: Option<&str>) -> Answer {
    Answer {
        file: file.map(str::to_owned),
        query: answer_text(goal, program.operators()),
        unfinished: Some(Unfinished::AnswersMissing),
        ..Answer::default()
    }
}

/// How many answers are exact, and what the others are.
pub(crate) fn tally(answers: &[Answer]) -> String {
    let count = |state| answers.iter().filter(|answer| answer.unfinished == state).count();
    let (exact, bounded) = (count(None), count(Some(Unfinished::Bounds)));
    let mut text = format!("note: exact answers: {exact} of {}", exact + bounded);
    if bounded > 0 {
        text += "; the rest are guaranteed bounds, not probabilities";
    }
    match count(Some(Unfinished::AnswersMissing)) {
        0 => text + "\n",
        1 => text + "; 1 query may have more answers\n",
        queries => format!("{text}; {queries} queries may have more answers\n"),
    }
}

/// The answers in the order of the queries, each once.
pub(crate) fn collect(
    estimates: &[Estimate],
    program: &Program,
    file: Option<&str>,
) -> Vec<Answer> {
    let write = |term: &Term| answer_text(term, program.operators());
    let answer = |(estimate, query): (&Estimate, String)| Answer {
        file: file.map(str::to_owned),
        query,
        probability: estimate.probability,
        lower: estimate.lower,
        upper: estimate.upper,
        proofs: estimate.proofs,
        samples: estimate.samples,
        explanation: estimate.explanation.as_ref().map(|facts| facts.iter().map(write).collect()),
        unfinished: estimate.is_unfinished.then_some(Unfinished::Bounds),
    };
    // Of two goals with the same answer, only one may have been finished.
    let finished: HashSet<&Term> = match estimates.iter().any(|estimate| estimate.is_unfinished) {
        true => estimates.iter().filter(|e| !e.is_unfinished).map(|e| &e.query).collect(),
        false => HashSet::new(),
    };
    let best = estimates.iter().filter(|e| !(e.is_unfinished && finished.contains(&e.query)));
    let mut seen = HashSet::new();
    let distinct: Vec<&Estimate> = best.filter(|estimate| seen.insert(&estimate.query)).collect();
    let mut texts: Vec<String> = distinct.iter().map(|estimate| write(&estimate.query)).collect();
    // Floats are rounded as ProbLog 2 rounds them, unless two answers would then read alike.
    let mut readers: HashMap<String, usize> = HashMap::new();
    texts.iter().for_each(|text| *readers.entry(text.clone()).or_default() += 1);
    for (text, estimate) in texts.iter_mut().zip(&distinct).filter(|(text, _)| readers[*text] > 1) {
        *text = estimate.query.to_string();
    }
    distinct.into_iter().zip(texts).map(answer).collect()
}

impl Answer {
    /// The probability, or else the bounds, of which there is one if they are equal.
    fn numbers(&self) -> impl Iterator<Item = f64> {
        let numbers = match self.probability {
            Some(probability) => [Some(probability), None],
            None => [self.lower, self.upper.filter(|_| self.upper != self.lower)],
        };
        numbers.into_iter().flatten()
    }

    fn explanation_comment(&self) -> String {
        match self.explanation.as_deref() {
            Some([]) => "% true\n".to_owned(),
            Some(facts) => format!("% {}\n", facts.join(", ")),
            None => String::new(),
        }
    }
}

pub(crate) fn sort(answers: &mut [Answer]) {
    answers.sort_by(|left, right| left.query.cmp(&right.query));
}

/// ProbLog 2's table: each atom, a colon, and the rest of its row. It is one empty line without rows.
pub(crate) fn right_aligned(rows: Vec<(&str, String)>) -> String {
    let widths = rows.iter().map(|(atom, _)| atom.chars().count());
    let Some(width) = widths.max() else { return "\n".to_owned() };
    let mut table = String::new();
    for (atom, rest) in rows {
        // A width in a format string may not pass 65,535, and a term may.
        table.extend(std::iter::repeat_n(' ', width - atom.chars().count()));
        table.extend([atom, ":", &rest]);
    }
    table
}

pub(crate) fn text(answers: &[Answer]) -> String {
    let rest = |answer: &Answer| {
        let value = match (answer.unfinished, answer.lower.zip(answer.upper)) {
            (None, _) => answer.numbers().map(|p| format!("\t{:<10}", general(p))).collect(),
            (_, Some((lower, upper))) => {
                format!("\tbetween {} and {}", rounded_down(lower), rounded_up(upper))
            }
            (_, None) => "\tanswers may be missing".to_owned(),
        };
        value + "\n" + &answer.explanation_comment()
    };
    right_aligned(answers.iter().map(|answer| (answer.query.as_str(), rest(answer))).collect())
}

/// A `problog_result/2` fact for each answer, or `problog_result/3` with its bounds. What a limit
/// left unfinished has another name.
pub(crate) fn prolog(answers: &[Answer]) -> String {
    let fact = |answer: &Answer| {
        let numbers = match answer.probability {
            Some(probability) => vec![probability],
            None => answer.lower.into_iter().chain(answer.upper).collect(),
        };
        let numbers: String = numbers.into_iter().map(|p| format!(", {}", shortest(p))).collect();
        let name = match answer.unfinished {
            None => "problog_result",
            Some(Unfinished::Bounds) => "problog_bounds",
            Some(Unfinished::AnswersMissing) => "problog_answers_missing",
        };
        format!("{name}({}{numbers}).\n{}", answer.query, answer.explanation_comment())
    };
    answers.iter().map(fact).collect()
}
