//! Both learners, against an enumeration of worlds and on data from known probabilities.

mod em;
mod least_squares;
mod text;
mod worlds;

use std::sync::{Arc, Mutex};

use problog_engine::Program;
use problog_learning::{Interpretations, Learned, Learner};

fn load(text: &str) -> Program {
    let mut program = Program::new();
    program.load("model.pl", text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    program
}

/// Each example is its literals, with spaces between them and `-` before one that fails.
fn examples(texts: &[&str]) -> Interpretations {
    let mut examples = Interpretations::new();
    for text in texts {
        let literal =
            |text: &str| (text.trim_start_matches('-').parse().unwrap(), !text.starts_with('-'));
        examples.push(text.split_whitespace().map(literal));
    }
    examples
}

fn values(learned: &Learned) -> Vec<f64> {
    learned.parameters.iter().map(|parameter| parameter.probability).collect()
}

/// What `learn` gives with this learner, and the score after each iteration.
fn with_scores(learner: Learner, learn: impl FnOnce(&Learner) -> Learned) -> (Learned, Vec<f64>) {
    let scores = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&scores);
    let learned = learn(&learner.on_iteration(move |at| heard.lock().unwrap().push(at.score)));
    (learned, scores.lock().unwrap().clone())
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64, context: &str) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance * b.abs().max(1.0);
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_close),
        "found {found:?}\nexpected {expected:?}\n{context}"
    );
}
