//! What a line of the shell asks for.

use problog::syntax::{TermRef, read_term};
use problog::{Error, Goal, Program, Term};

pub(super) enum Command {
    Help,
    Listing,
    /// Gives a value to `show_zero`, or asks for it.
    ShowZero(Option<bool>),
    /// Clauses or directives.
    Load(String),
    /// `query/1` and `evidence/1,2` statements: a table of answers, as in the default mode.
    Queries {
        goals: Vec<Goal>,
        evidence: Vec<Term>,
    },
    /// A goal, with the `evidence/1` statements for what stood behind its bar.
    Ask {
        goal: Goal,
        evidence: Vec<Term>,
    },
}

fn conjuncts(term: TermRef) -> Vec<TermRef> {
    let (mut pending, mut found) = (vec![term], Vec::new());
    while let Some(term) = pending.pop() {
        match term.functor() {
            Some((",", 2)) => pending.extend(term.arguments().rev()),
            _ => found.push(term),
        }
    }
    found
}

fn is_evidence(term: &TermRef) -> bool {
    matches!(term.functor(), Some(("evidence", 1 | 2)))
}

fn is_clause(term: TermRef) -> bool {
    match term.functor() {
        Some((":-", 1 | 2) | ("<-" | "<--" | "-->" | "::", 2)) => true,
        Some((";", 2)) => term.argument(0).and_then(TermRef::functor) == Some(("::", 2)),
        _ => false,
    }
}

/// Goals that mean more as directives.
fn is_directive(term: TermRef) -> bool {
    matches!(
        term.functor(),
        Some(
            ("consult" | "ensure_loaded" | "table", 1)
                | ("use_module", 1 | 2)
                | (".", 2)
                | ("halt", 0 | 1)
        )
    )
}

/// The reader takes `|` for `;`, so the bar is looked for in the text between the operands. One
/// within parentheses leaves halves that cannot be read, and stays a disjunction.
fn split_at_bar(text: &str, mut term: TermRef, program: &Program) -> Option<(Goal, Term)> {
    loop {
        let (left, right) = (term.argument(0)?, term.argument(1)?);
        if term.functor() != Some((";", 2)) {
            return None;
        }
        let gap = left.span().end..right.span().start;
        if let Some(bar) = text.get(gap.clone())?.find('|').map(|at| gap.start + at) {
            let evidence = read_term(&text[bar + 1..], program.operators()).ok()?;
            return Some((program.goal(&text[..bar]).ok()?, evidence));
        }
        term = right;
    }
}

impl Command {
    pub(super) fn read(text: &str, program: &Program) -> Result<Self, Error> {
        let text = text.strip_prefix("?-").unwrap_or(text);
        let goal = program.goal(text)?;
        let term = goal.term().root();
        // Only the last text of a pipe can lack its full stop.
        let clause = || if text.ends_with('.') { text.to_owned() } else { format!("{text}\n.") };
        let name = |position| term.argument(position).and_then(TermRef::functor);
        match (term.functor(), name(0), name(1)) {
            (Some(("help", 0)), ..) => return Ok(Self::Help),
            (Some(("listing", 0)), ..) => return Ok(Self::Listing),
            (
                Some(("option", 2)),
                Some(("show_zero", 0)),
                value @ (None | Some(("yes" | "no", 0))),
            ) => {
                return Ok(Self::ShowZero(value.map(|(value, _)| value == "yes")));
            }
            _ if is_clause(term) => return Ok(Self::Load(clause())),
            _ if is_directive(term) => return Ok(Self::Load(format!(":- {}", clause()))),
            _ => {}
        }
        if let Some((goal, observed)) = split_at_bar(text, term, program) {
            let statement = |observed: TermRef| Term::compound("evidence", &[observed.to_term()]);
            let evidence = conjuncts(observed.root()).into_iter().map(statement).collect();
            return Ok(Self::from_goal(goal, evidence));
        }
        Ok(Self::from_goal(goal, Vec::new()))
    }

    fn from_goal(goal: Goal, mut evidence: Vec<Term>) -> Self {
        let (observed, rest): (Vec<_>, Vec<_>) =
            conjuncts(goal.term().root()).into_iter().partition(is_evidence);
        if rest.iter().any(|term| term.functor() != Some(("query", 1))) {
            return Self::Ask { goal, evidence };
        }
        evidence.extend(observed.into_iter().map(TermRef::to_term));
        let asked = rest.into_iter().filter_map(|query| query.argument(0));
        Self::Queries { goals: asked.map(|term| Goal::new(term.to_term())).collect(), evidence }
    }
}
