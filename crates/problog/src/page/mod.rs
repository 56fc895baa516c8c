//! Explanations as one web page.
//!
//! `graph` decides what to draw, `layout` where, and `drawing` how. `answer` puts that beside the
//! `ranking` and the proofs. All text of the user's passes through `markup::escaped`.

mod answer;
mod drawing;
mod graph;
mod label;
mod layout;
mod markup;
mod ranking;

use problog_engine::{Error, Evidence, Limits};
use problog_inference::Explanation;
use problog_syntax::Operators;

use self::answer::{Answer, probability_text};
use self::markup::{counted, term};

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
    let title = match explanations {
        [only] => format!("Why {}", term(&only.query, operators)),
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
        html += &observations(evidence, operators);
    }
    if explanations.len() != 1 {
        html += &contents(explanations, operators);
    }
    for (position, explanation) in explanations.iter().enumerate() {
        limits.check()?;
        html += &Answer::new(explanation, operators).html(position, !evidence.is_empty());
    }
    Ok(format!("{html}<script>{SCRIPT}</script>\n</body>\n</html>\n"))
}

fn observations(evidence: &[Evidence], operators: &Operators) -> String {
    let seen = |it: &Evidence| format!("{} is {}", term(it.goal.term(), operators), it.holds);
    let mut listed: Vec<_> = evidence.iter().take(MOST_OBSERVATIONS).map(seen).collect();
    if let Some(rest @ 1..) = evidence.len().checked_sub(MOST_OBSERVATIONS) {
        listed.push(format!("and {}", counted(rest, "more observation")));
    }
    format!("<p class=\"evidence\"><b>Evidence:</b> {}.</p>\n", listed.join("; "))
}

/// A link to the section of each answer.
fn contents(explanations: &[Explanation], operators: &Operators) -> String {
    let row = |(position, explanation): (usize, &Explanation)| {
        let query = term(&explanation.query, operators);
        let probability = probability_text(explanation);
        format!("<tr><td><a href=\"#answer{position}\">{query}</a><td>{probability}\n")
    };
    let rows: String = explanations.iter().enumerate().map(row).collect();
    format!(
        "<nav><h2>{}</h2><table>\n{rows}</table></nav>\n",
        counted(explanations.len(), "answer")
    )
}

#[cfg(test)]
mod tests {
    use problog_engine::Program;
    use problog_inference::{ExplainOptions, Solver};

    use super::*;

    #[test]
    fn proofs_of_uncertain_order_are_not_called_the_most_likely() -> Result<(), Error> {
        let mut program = Program::new();
        program.load("wet.pl", "0.3::rain. 0.5::hose. wet :- rain. wet :- hose.")?;
        let explain = |goal, proofs| {
            let options = ExplainOptions::default().proofs(proofs);
            Solver::default().explain(&program, &[program.goal(goal)?], &options)
        };
        for (goal, proofs, claim) in [
            ("wet", 1, "most likely proof; there are more"),
            ("wet", 2, "it has 2 proofs"),
            ("wet, fail", 1, "it has no proof"),
        ] {
            let mut found = explain(goal, proofs)?;
            let [certain, uncertain] = [true, false].map(|is_certain| {
                found[0].is_order_certain = is_certain;
                explanation_page(&found, &[], program.operators(), &Limits::default())
            });
            let (certain, uncertain) = (certain?.to_lowercase(), uncertain?.to_lowercase());
            assert!(certain.contains(claim) && !certain.contains("met its budget"), "{claim}");
            assert!(uncertain.contains("met its budget") && !uncertain.contains(claim), "{claim}");
            assert!(!uncertain.contains("most likely"), "{claim}");
        }
        Ok(())
    }
}
