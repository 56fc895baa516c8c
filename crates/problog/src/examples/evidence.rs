//! ProbLog's evidence files: statements, and a line of dashes between two examples.

use std::collections::HashMap;
use std::ops::Range;

use problog_engine::{Error, ErrorKind, Limits, Location, Program, Source};
use problog_learning::Interpretations;
use problog_learning::internal::{Observation, atom_number};
use problog_syntax::{Reader, Span, TermRef};

/// The clauses between two lines of dashes.
#[derive(Default)]
struct Block {
    observations: Vec<Observation>,
    range: Range<usize>,
    has_statement: bool,
    /// Whether a statement is a rule or has variables, so that it has to be run.
    has_program: bool,
    /// The first clause that is no statement.
    other: Option<Range<usize>>,
}

fn range(Span { start, end }: Span) -> Range<usize> {
    start..end
}

fn is_statement(term: TermRef) -> bool {
    matches!(term.functor(), Some(("evidence", 1 | 2)))
}

/// Where the next clause starts, and whether a line of dashes comes before it.
fn skip_layout(text: &str, mut offset: usize) -> (usize, bool) {
    let mut has_dashes = false;
    loop {
        // Files that were joined have byte order marks inside, and DOS ends one with Ctrl-Z.
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}');
        let rest = text[offset..].trim_start_matches(is_blank);
        offset = text.len() - rest.len();
        let line = || rest.split(['\r', '\n']).next().unwrap_or_default();
        offset += if rest.starts_with("---") {
            has_dashes = true;
            // The rest of the line may be a title, but evidence is never skipped.
            line()
                .find("evidence(")
                .filter(|&at| !line()[..at].contains('%'))
                .unwrap_or(line().len())
        } else if rest.starts_with('%') {
            line().len()
        } else if let Some(length) = rest.strip_prefix("/*").and_then(|inside| inside.find("*/")) {
            length + "/**/".len()
        } else {
            return (offset, has_dashes);
        };
    }
}

pub(super) fn read(
    examples: &mut Interpretations,
    source: &Source,
    program: &Program,
    limits: &Limits,
) -> Result<Vec<Vec<Observation>>, Error> {
    let (text, mut numbers) = (source.text(), HashMap::new());
    let at = |error: Error, span| error.at(Some(&Location::new(source.name(), text, range(span))));
    let (mut read, mut offset) = (Vec::new(), skip_layout(text, 0).0);
    while offset < text.len() {
        limits.check_time()?;
        let mut block = Block { range: offset..offset, ..Block::default() };
        let (mut reader, mut has_ended) = (Reader::at(text, offset), false);
        while !has_ended {
            let Some(clause) = reader.next_clause(program.operators()) else {
                offset = text.len();
                break;
            };
            let clause =
                clause.map_err(|e| at(Error::new(ErrorKind::Parse, e.to_string()), e.span()))?;
            let number = |atom: TermRef| {
                let new = || atom_number(examples, atom.to_term());
                *numbers.entry(&text[range(atom.span())]).or_insert_with(new)
            };
            block.add(clause.root(), number).map_err(|(error, span)| at(error, span))?;
            block.range.end = reader.offset();
            (offset, has_ended) = skip_layout(text, reader.offset());
            has_ended |= offset == text.len();
        }
        match block.other {
            _ if block.has_program => {
                read.push(run(examples, source, block.range, program, limits)?)
            }
            Some(Range { start, end }) => {
                let error = Error::new(ErrorKind::InvalidValue, "this clause is not evidence");
                let help =
                    "write evidence(Atom, true) or evidence(Atom, false), or move it to the model";
                return Err(at(error.with_help(help), Span { start, end }));
            }
            None => read.extend(block.has_statement.then_some(block.observations)),
        }
    }
    Ok(read)
}

impl Block {
    fn add(
        &mut self,
        clause: TermRef,
        number: impl FnOnce(TermRef) -> usize,
    ) -> Result<(), (Error, Span)> {
        let (Some(mut atom), true) = (clause.argument(0), is_statement(clause)) else {
            match (clause.functor(), clause.argument(0)) {
                (Some((":-" | "<-", 2)), Some(head)) if is_statement(head) => {
                    self.has_program = true
                }
                (Some(("query", 1)), _) => {}
                _ => _ = self.other.get_or_insert(range(clause.span())),
            }
            return Ok(());
        };
        self.has_statement = true;
        let mut holds = match clause.argument(1).map(|value| (value, value.functor())) {
            None | Some((_, Some(("true", 0)))) => true,
            Some((_, Some(("false", 0)))) => false,
            Some((_, Some(("none", 0)))) => return Ok(()),
            Some((value, _)) => {
                let error =
                    Error::new(ErrorKind::InvalidValue, format!("{value} is not a truth value"));
                return Err((
                    error.with_help("write true, false, or none if it is unknown"),
                    value.span(),
                ));
            }
        };
        while let (Some(("\\+" | "not", 1)), Some(negated)) = (atom.functor(), atom.argument(0)) {
            (atom, holds) = (negated, !holds);
        }
        if atom.is_ground() {
            self.observations.push(Observation {
                atom: number(atom),
                holds,
                range: range(atom.span()),
            });
        } else {
            self.has_program = true;
        }
        Ok(())
    }
}

/// The evidence that some bytes of the source add to the program.
fn run(
    examples: &mut Interpretations,
    source: &Source,
    block: Range<usize>,
    program: &Program,
    limits: &Limits,
) -> Result<Vec<Observation>, Error> {
    let evidence = |lines_before: usize| {
        let mut extended = program.with_open_labels();
        let text = "\n".repeat(lines_before) + &source.text()[block.clone()];
        extended.load_source(Source::new(source.name(), text), limits)?;
        extended.evidence(limits)
    };
    // Only an error is worth counting lines for.
    let line = || Location::new(source.name(), source.text(), block.clone()).line();
    let mut observations = Vec::new();
    for seen in evidence(0).or_else(|_| evidence(line() - 1))? {
        if let Some(at) = seen.goal.location().filter(|at| at.file() == source.name()) {
            let start = block.start + at.offset();
            let (atom, range) =
                (atom_number(examples, seen.goal.term().clone()), start..start + at.range().len());
            observations.push(Observation { atom, holds: seen.holds, range });
        }
    }
    Ok(observations)
}
