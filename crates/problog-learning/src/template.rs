//! The text of a program, as one file that needs none of those it consults.

use std::ops::Range;

use problog_engine::{Error, ErrorKind, Program, Source};
use problog_syntax::{Kind, Reader, TermRef};

use crate::clause::Clause;

/// The text that [`Learned::text`](crate::Learned::text) puts the learned probabilities in.
#[derive(Clone, Debug)]
pub struct Template {
    pub(crate) sources: Vec<Source>,
    /// The parts of the text in order: a source, and some of its bytes.
    pub(crate) stretches: Vec<(usize, Range<usize>)>,
}

/// What is still to be laid out.
enum Pending {
    Source(Source),
    /// A source, from this offset on.
    Rest(usize, usize),
}

impl Template {
    /// The sources that a program was loaded from, one after another. A file that they consult is
    /// read through the program's host, and takes the place of its directive.
    ///
    /// # Errors
    ///
    /// `Unsupported` if a clause that is to be learned is in none of those.
    pub fn new(program: &Program, sources: &[Source]) -> Result<Self, Error> {
        let mut template = Self { sources: Vec::new(), stretches: Vec::new() };
        let mut pending: Vec<_> = sources.iter().rev().cloned().map(Pending::Source).collect();
        while let Some(next) = pending.pop() {
            match next {
                Pending::Source(source) => {
                    if template.sources.iter().all(|known| known.name() != source.name()) {
                        pending.push(Pending::Rest(template.sources.len(), 0));
                        template.sources.push(source);
                    }
                }
                Pending::Rest(position, start) => {
                    let source = &template.sources[position];
                    let mut end = source.text().len();
                    if let Some((directive, files)) = next_consult(program, source, start) {
                        end = directive.start;
                        pending.push(Pending::Rest(position, directive.end));
                        pending.extend(files.into_iter().rev().map(Pending::Source));
                    }
                    template.stretches.push((position, start..end));
                }
            }
        }
        Clause::all_of(program)?.iter().try_for_each(|clause| template.locate(clause).map(drop))?;
        Ok(template)
    }

    /// The position of the source that has the clause, and the clause's bytes in that.
    pub(crate) fn locate(&self, clause: &Clause) -> Result<(usize, Range<usize>), Error> {
        let place = clause.location.as_ref().and_then(|location| {
            let text = &location.excerpt()[location.range()];
            let range = location.offset()..location.offset() + text.len();
            let has_it = |source: &Source| {
                source.name() == location.file() && source.text().get(range.clone()) == Some(text)
            };
            Some((self.sources.iter().position(has_it)?, range))
        });
        place.ok_or_else(|| {
            let head = clause.heads().first().map(|(_, head)| head.to_string()).unwrap_or_default();
            let message = format!(
                "the learned program cannot be written: the clause for {head} is not in its text"
            );
            Error::new(ErrorKind::Unsupported, message)
                .with_help(
                    "write the clause in the model, rather than assert it or keep it in a library",
                )
                .at(clause.location.as_ref())
        })
    }
}

/// The bytes of the next directive that has loaded files, and those files.
fn next_consult(
    program: &Program,
    source: &Source,
    start: usize,
) -> Option<(Range<usize>, Vec<Source>)> {
    let mut reader = Reader::at(source.text(), start);
    while let Some(read) = reader.next_clause(program.operators()) {
        let Ok(clause) = read.map(|clause| clause.root()) else { continue };
        let load = |path| program.host().read(path, source.name()).ok();
        let load = |path| load(path).filter(|file| program.has_loaded(file.name()));
        let files = consulted(clause).and_then(|paths| paths.into_iter().map(load).collect());
        let start = clause.span().start;
        if let Some(files) = files {
            return Some((start..reader.offset(), files));
        }
    }
    None
}

/// The paths of a directive that loads files, and no library.
fn consulted(clause: TermRef<'_>) -> Option<Vec<&str>> {
    let goal = clause.argument(0).filter(|_| matches!(clause.functor(), Some((":-" | "?-", 1))))?;
    let files = match goal.functor()? {
        (".", 2) => goal,
        ("consult" | "ensure_loaded" | "include" | "use_module", 1) => goal.argument(0)?,
        _ => return None,
    };
    let is_list = |kind: &Kind| matches!(kind, Kind::Compound(".", 2) | Kind::Atom("[]"));
    let path = |kind| match kind {
        Kind::Atom(path) | Kind::String(path) => Some(path),
        _ => None,
    };
    files.post_order().map(TermRef::kind).filter(|kind| !is_list(kind)).map(path).collect()
}
