//! The user's text, with the learned probabilities in place of the labels.

use std::ops::Range;

use problog_engine::Error;
use problog_syntax::internal::format_float;
use problog_syntax::{Kind, Operators, Span, TermRef, WriteOptions, write_term};

use crate::clause::Clause;
use crate::parameters::Distribution;
use crate::{Learned, Template};

type Edit = (Range<usize>, String);

/// A stretch of a text with the edits in it. Of those that overlap, only the first is made.
fn edited(text: &str, stretch: Range<usize>, edits: &mut [Edit]) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let (mut result, mut end) = (String::new(), stretch.start);
    for (range, replacement) in edits {
        if range.start >= end && range.end <= stretch.end {
            result.extend([&text[end..range.start], replacement]);
            end = range.end;
        }
    }
    result + &text[end..stretch.end]
}

/// Text that reads as this term wherever a variable stood.
fn operand(term: TermRef, operators: &Operators) -> String {
    let mut text = String::new();
    write_term(&mut text, term, operators, WriteOptions::writeq().number_variables(false));
    let is_operator = |(name, _)| operators.iter().any(|(operator, ..)| operator == name);
    let is_open = text.starts_with('-') || term.functor().is_some_and(is_operator);
    let is_symbol = !text.starts_with(|c: char| c.is_alphanumeric() || "'\"[".contains(c));
    if is_open || is_symbol { format!("({text})") } else { text }
}

impl Learned {
    /// The learned program: the text of the template, with its comments and layout. A clause
    /// with `t(_,X)` becomes one for each instance that the examples reach.
    ///
    /// # Errors
    ///
    /// `Unsupported` if a learned clause is not in the template.
    pub fn text(&self, template: &Template) -> Result<String, Error> {
        let sources = &template.sources;
        let mut edits = vec![Vec::new(); sources.len()];
        let has_returns: Vec<bool> = sources.iter().map(|s| s.text().contains("\r\n")).collect();
        for instances in self.state.distributions.chunk_by(|a, b| a.clause == b.clause) {
            let clause = &self.state.clauses[instances[0].clause];
            let (source, range) = template.locate(clause)?;
            let (text, after) = sources[source].text()[range.start..].split_at(range.len());
            // The last instance gets the full stop of the clause, and any parentheses around it.
            let closers = after.chars().filter(|c| !c.is_whitespace()).take_while(|&c| c == ')');
            let depth = closers.count();
            let gap =
                if text.ends_with(|c: char| c.is_alphanumeric() || c == ')') { "" } else { " " };
            let line_end = if has_returns[source] { "\r\n" } else { "\n" };
            let joint = format!("{gap}{}.{line_end}{}", ")".repeat(depth), "(".repeat(depth));
            let texts: Vec<_> =
                instances.iter().map(|one| self.instance(clause, text, one)).collect();
            edits[source].push((range, texts.join(&joint)));
        }
        let texts = template.stretches.iter().map(|(source, stretch)| {
            edited(sources[*source].text(), stretch.clone(), &mut edits[*source])
        });
        let mut program = String::new();
        for text in texts.chain([self.additions.clone()]) {
            program += &text;
            program.extend((!program.is_empty() && !program.ends_with('\n')).then_some('\n'));
        }
        Ok(program)
    }

    fn instance(&self, clause: &Clause, text: &str, instance: &Distribution) -> String {
        let range = |Span { start, end }| start..end;
        let (heads, bindings) = (clause.heads(), clause.bindings(&instance.labels));
        let learned = instance.heads.iter().zip(&self.state.values[instance.slots.clone()]);
        let labels =
            learned.map(|(&head, &value)| (range(heads[head].0.span()), format_float(value)));
        let variables = clause.term.post_order().filter_map(|node| {
            let Kind::Variable(number) = node.kind() else { return None };
            Some((range(node.span()), operand(*bindings.get(&number)?, &self.operators)))
        });
        edited(text, 0..text.len(), &mut labels.chain(variables).collect::<Vec<_>>())
    }
}
