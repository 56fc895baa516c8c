//! Explanations as one web page.
//!
//! `graph` decides what to draw, `layout` where, and `drawing` how. `answer` puts that beside the
//! ranking and the proofs. All text of the user's passes through `markup::escaped`.

mod answer;
mod drawing;
mod graph;
mod label;
mod layout;
mod markup;

use problog_engine::{Error, Evidence, Limits};
use problog_inference::Explanation;
use problog_syntax::{Operators, Term};

use self::answer::{Answer, LONGEST_TERM, probability_text};
use self::markup::{counted, escaped, shortened};
use crate::answer_text;

const STYLE: &str = include_str!("style.css");
const SCRIPT: &str = include_str!("script.js");
/// No other script may run. From `openssl dgst -sha256 -binary script.js | base64`.
const SCRIPT_HASH: &str = "NcBvWENjhRQ4D7wvlgr4ilh0u7WXxHdQ/ARzCOhPdD8=";
const MOST_OBSERVATIONS: usize = 50;

/// One HTML document that draws the proofs of each answer as a graph, beside the ranking of its facts.
/// It uses no network, and needs no script to be read. It names the `evidence` that was given.
///
/// # Errors
///
/// If a limit is reached.
pub fn explanation_page(
    explanations: &[Explanation],
    evidence: &[Evidence],
    operators: &Operators,
    limits: &Limits,
) -> Result<String, Error> {
    let text = |term: &Term| escaped(&shortened(&answer_text(term, operators), LONGEST_TERM));
    let title = match explanations {
        [only] => format!("Why {}", text(&only.query)),
        _ => "Explanations".to_owned(),
    };
    let mut html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; base-uri 'none'; \
         form-action 'none'; style-src 'unsafe-inline'; script-src 'sha256-{SCRIPT_HASH}'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n"
    );
    if !evidence.is_empty() {
        let seen = |e: &Evidence| format!("{} is {}", text(e.goal.term()), e.holds);
        let mut listed: Vec<_> = evidence.iter().take(MOST_OBSERVATIONS).map(seen).collect();
        if let Some(rest @ 1..) = evidence.len().checked_sub(MOST_OBSERVATIONS) {
            listed.push(format!("and {}", counted(rest, "more observation")));
        }
        html += &format!("<p class=\"evidence\"><b>Evidence:</b> {}.</p>\n", listed.join("; "));
    }
    if explanations.len() != 1 {
        html += &format!("<nav><h2>{}</h2><table>\n", counted(explanations.len(), "answer"));
        for (position, explanation) in explanations.iter().enumerate() {
            let (query, probability) = (text(&explanation.query), probability_text(explanation));
            html +=
                &format!("<tr><td><a href=\"#answer{position}\">{query}</a><td>{probability}\n");
        }
        html += "</table></nav>\n";
    }
    for (position, explanation) in explanations.iter().enumerate() {
        limits.check()?;
        html += &Answer::new(explanation, operators).html(position, !evidence.is_empty());
    }
    Ok(format!("{html}<script>{SCRIPT}</script>\n</body>\n</html>\n"))
}
