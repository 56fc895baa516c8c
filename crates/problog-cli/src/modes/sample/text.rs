//! Samples as ProbLog 2 prints them.

use std::collections::HashMap;

use problog::syntax::{Kind, Operators, TermRef, WriteOptions, write_term};
use problog::{Sample, Term, Truth, answer_text};

use super::{Arguments, Shape};
use crate::number::scaled;

/// One statement, and the last sample that had it. A sample has each only once.
struct Statement {
    text: String,
    sample: u64,
}

pub(super) struct Text<'a> {
    arguments: &'a Arguments,
    operators: &'a Operators,
    statements: Vec<Statement>,
    positions: HashMap<String, usize>,
    /// For each numbered term, its statement as a false and a true answer, and as such a fact.
    known: Vec<[Option<usize>; 4]>,
    sample: u64,
}

impl<'a> Text<'a> {
    pub(super) fn new(arguments: &'a Arguments, operators: &'a Operators) -> Self {
        let (statements, positions, known) = Default::default();
        Self { arguments, operators, statements, positions, known, sample: 0 }
    }

    /// The position of the statement for an answer or a fact.
    fn statement(&mut self, truth: Truth, is_fact: bool) -> usize {
        let form = 2 * usize::from(is_fact) + usize::from(truth.holds);
        if let Some(position) = truth.number.and_then(|number| self.known.get(number)?[form]) {
            return position;
        }
        let text = self.compose(truth, is_fact);
        let position = *self.positions.entry(text).or_insert_with_key(|text| {
            self.statements.push(Statement { text: text.clone(), sample: 0 });
            self.statements.len() - 1
        });
        if let Some(number) = truth.number {
            self.known.resize(self.known.len().max(number + 1), [None; 4]);
            self.known[number][form] = Some(position);
        }
        position
    }

    fn compose(&self, truth: Truth, is_fact: bool) -> String {
        let (mut atom, mut holds) = (truth.term.root(), truth.holds);
        while let (Some(("\\+" | "not", 1)), Some(negated)) = (atom.functor(), atom.argument(0)) {
            (atom, holds) = (negated, !holds);
        }
        let atom = if self.arguments.strip_tag && !is_fact { untagged(atom) } else { atom };
        let under = |name| term_text(&Term::compound(name, &[atom.to_term()]), self.operators);
        let text = match (self.arguments.as_evidence, holds) {
            (false, true) => term_text(&atom.to_term(), self.operators),
            (false, false) => under("\\+"),
            (true, true) => under("evidence"),
            // Within a term, the writer would make it `\+(a)`.
            (true, false) => format!("evidence({})", under("\\+")),
        };
        // A full stop would join a symbol's token.
        let is_symbol = |last| "+-*/\\^<>=~:.?@#&$".contains(last);
        if text.ends_with(is_symbol) { text + " ." } else { text + "." }
    }
}

/// The first argument, if there is one.
fn untagged(answer: TermRef) -> TermRef {
    answer.argument(0).unwrap_or(answer)
}

/// As an answer is printed, but with all the digits of a float, so that it reads back the same.
pub(super) fn term_text(term: &Term, operators: &Operators) -> String {
    let is_rounded = |part: TermRef| match part.kind() {
        Kind::Float(value) => format!("{value:.15}").parse() != Ok(value),
        _ => false,
    };
    if !term.post_order().any(is_rounded) {
        return answer_text(term, operators);
    }
    let mut text = String::new();
    write_term(&mut text, term.root(), operators, WriteOptions::writeq());
    text
}

impl Shape for Text<'_> {
    fn separator(&self) -> &'static str {
        if self.arguments.oneline { "" } else { "----------------\n" }
    }

    fn write(&mut self, sample: &Sample, text: &mut String) {
        self.sample += 1;
        // Terms without numbers may be new in every sample.
        if self.known.is_empty() {
            self.statements.clear();
            self.positions.clear();
        }
        let Arguments { as_evidence, oneline, .. } = *self.arguments;
        let (start, gap) = (text.len(), if oneline { ' ' } else { '\n' });
        let answers = sample.answers().filter(|answer| answer.holds || as_evidence);
        let facts = sample.facts().map(|fact| (fact, true));
        for (truth, is_fact) in answers.map(|answer| (answer, false)).chain(facts) {
            let position = self.statement(truth, is_fact);
            let statement = &mut self.statements[position];
            if std::mem::replace(&mut statement.sample, self.sample) != self.sample {
                text.push_str(&statement.text);
                text.push(gap);
            }
        }
        if let Some(probability) = sample.probability() {
            text.extend(["% Probability: ", &scaled(probability)]);
        } else if text.len() > start {
            text.pop();
        }
        text.push('\n');
    }
}
