//! Samples as one JSON document, which is written as they come, a line for each.

use problog::syntax::Operators;
use problog::{Sample, Truth};
use serde_json::Value;

use super::text::term_text;
use super::{Arguments, Shape};
use crate::number::scaled;

pub(super) struct Json<'a> {
    arguments: &'a Arguments,
    operators: &'a Operators,
    /// The quoted text of each numbered term; empty until it is needed.
    keys: Vec<String>,
}

impl<'a> Json<'a> {
    pub(super) fn new(arguments: &'a Arguments, operators: &'a Operators) -> Self {
        Self { arguments, operators, keys: Vec::new() }
    }

    fn object<'t>(&mut self, truths: impl Iterator<Item = Truth<'t>>, text: &mut String) {
        text.push('{');
        for (position, Truth { term, holds, number, .. }) in truths.enumerate() {
            text.push_str(if position > 0 { ", " } else { "" });
            let key = || Value::from(term_text(term, self.operators)).to_string();
            match number {
                None => text.push_str(&key()),
                Some(number) => {
                    self.keys.resize(self.keys.len().max(number + 1), String::new());
                    if self.keys[number].is_empty() {
                        self.keys[number] = key();
                    }
                    text.push_str(&self.keys[number]);
                }
            }
            text.push_str(if holds { ": true" } else { ": false" });
        }
        text.push('}');
    }
}

impl Shape for Json<'_> {
    fn separator(&self) -> &'static str {
        ",\n"
    }

    fn ends(&self) -> [&'static str; 2] {
        ["{\"samples\": [\n", "\n]}\n"]
    }

    fn write(&mut self, sample: &Sample, text: &mut String) {
        text.push_str("  {\"answers\": ");
        self.object(sample.answers(), text);
        if self.arguments.with_facts {
            text.push_str(", \"facts\": ");
            self.object(sample.facts(), text);
        }
        if let Some(probability) = sample.probability() {
            let number = match probability.to_f64() {
                value if value.is_normal() => Value::from(value).to_string(),
                _ => scaled(probability),
            };
            let logarithm = Value::from(probability.ln()).to_string();
            text.extend([", \"probability\": ", &number, ", \"log_probability\": ", &logarithm]);
        }
        text.push('}');
    }
}
