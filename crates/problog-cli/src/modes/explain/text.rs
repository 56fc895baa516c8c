//! Explanations as text, under ProbLog 2's headings. What it does not print among the proofs is a
//! comment.

use std::collections::HashMap;

use super::json::{Answer, Document, Fact, Figure, Place, Proof, Step, Why};
use crate::answers::right_aligned;
use crate::number::{general, rounded_down};

/// A deeper step shows its depth as a number, so that a long proof is not mostly spaces.
const DEEPEST_INDENTED: usize = 24;
/// A longer cell does not widen its column.
const WIDEST_ALIGNED: usize = 64;

pub(super) fn document(Document { results }: &Document, top: usize) -> String {
    let proofs: Vec<String> = results.iter().map(proofs).collect();
    let facts: Vec<String> = results.iter().filter_map(|answer| facts(answer, top)).collect();
    let mut sections = vec![section("Proofs", &proofs.join("\n"))];
    sections.extend((!facts.is_empty()).then(|| section("Facts", &facts.join("\n"))));
    sections.push(section("Probabilities", &probabilities(results)));
    sections.join("\n")
}

fn section(heading: &str, body: &str) -> String {
    format!("{heading}\n{}\n{body}", "-".repeat(heading.len()))
}

/// Each proof as a clause, as ProbLog 2 writes it.
pub(super) fn clauses(answer: &Answer) -> Vec<String> {
    if answer.proofs.is_empty() && !answer.more_proofs && answer.order_certain {
        return vec![format!("{} :- fail.", answer.query)];
    }
    let clause = |proof: &Proof| {
        let sign = |holds| if holds { "" } else { "\\+" };
        let body: Vec<_> =
            proof.facts.iter().map(|it| format!("{}{}", sign(it.holds), it.term)).collect();
        match body[..] {
            [] => format!("{} :- true.", answer.query),
            _ => format!(
                "{} :- {}.  % P={}",
                answer.query,
                body.join(", "),
                general(proof.probability)
            ),
        }
    };
    answer.proofs.iter().map(clause).collect()
}

fn proofs(answer: &Answer) -> String {
    let (query, count) = (&answer.query, answer.proofs.len());
    let mut text = match (count, answer.more_proofs) {
        (0, true) => format!("% {query} has proofs, which are not shown.\n"),
        (0 | 1, false) => String::new(),
        (1, true) => format!("% The best proof of {query}; there are more.\n"),
        (_, has_more) => {
            let which = if has_more { format!("The {count} best") } else { format!("All {count}") };
            format!("% {which} proofs of {query}. They may overlap, so their P do not add up.\n")
        }
    };
    if !answer.order_certain {
        text += "% The search met its budget: there may be likelier proofs than these.\n";
    }
    let trees = answer.proofs.iter().map(tree).chain([String::new()]);
    text.extend(clauses(answer).into_iter().zip(trees).map(|(clause, tree)| clause + "\n" + &tree));
    text
}

fn tree(proof: &Proof) -> String {
    let row = |Step { depth, goal, reason, source }: &Step| {
        let mut cell = format!("%   {}", "  ".repeat(*depth.min(&DEEPEST_INDENTED)));
        cell.extend((*depth > DEEPEST_INDENTED).then(|| format!("[{depth}] ")));
        let remark = match (reason, source) {
            (Why::Repeated { .. }, _) => "as above".to_owned(),
            (Why::Certain, None) => "certain".to_owned(),
            _ => place(source.as_ref()),
        };
        if let Why::Fact { probability, .. } = reason {
            cell += &format!("{}::", general(*probability));
        }
        vec![cell + goal, remark]
    };
    let note = "%   The steps of this proof could not be traced, so only its facts are shown.\n";
    let rows = table(&proof.tree.iter().map(row).collect::<Vec<_>>());
    if proof.untraced { format!("{note}{rows}") } else { rows }
}

fn place(source: Option<&Place>) -> String {
    source.map_or(String::new(), |Place { file, line }| format!("{file}:{line}"))
}

fn facts(answer: &Answer, top: usize) -> Option<String> {
    let shown = Some(&answer.facts[..top.min(answer.facts.len())]).filter(|it| !it.is_empty())?;
    let mut text = match answer.figure {
        Figure::Exact { probability } => format!("{} = {}\n", answer.query, general(probability)),
        Figure::BestProofs { best_proofs, lower } => format!(
            "{} >= {}\n  These figures are not exact: they are those of its {}, a lower bound.\n",
            answer.query,
            rounded_down(lower),
            if best_proofs == 1 {
                "best proof".to_owned()
            } else {
                format!("{best_proofs} best proofs")
            },
        ),
    };
    let mut namesakes: HashMap<&str, usize> = HashMap::new();
    answer.facts.iter().for_each(|fact| *namesakes.entry(&fact.term).or_default() += 1);
    let row = |fact: &Fact| {
        let mut name = format!("{}::{}", general(fact.probability), fact.term);
        if namesakes[fact.term.as_str()] > 1 && !fact.bindings.is_empty() {
            name += &format!(" for {}", fact.bindings.join(", "));
        }
        let without = fact.without.map_or("impossible".to_owned(), general);
        vec![format!("  {}", general(fact.derivative)), without, name, place(fact.source.as_ref())]
    };
    let heading = ["  derivative", "without it", "fact", "line"].map(str::to_owned).to_vec();
    text += &table(&std::iter::once(heading).chain(shown.iter().map(row)).collect::<Vec<_>>());
    if shown.len() < answer.facts.len() {
        text += &format!("  and {} more\n", answer.facts.len() - shown.len());
    }
    Some(text)
}

fn table(rows: &[Vec<String>]) -> String {
    let length = |cell: &String| cell.chars().count();
    let width = |column| {
        let lengths = rows.iter().map(|row: &Vec<String>| length(&row[column]));
        lengths.map(|length| length.min(WIDEST_ALIGNED)).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: String =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  ")).collect();
        cells.trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// ProbLog 2's table. A bound is no bare number, so that no script takes it for the probability.
fn probabilities(answers: &[Answer]) -> String {
    let mut sorted: Vec<&Answer> = answers.iter().collect();
    sorted.sort_by_key(|answer| &answer.query);
    let figure = |answer: &Answer| match answer.figure {
        Figure::Exact { probability } => format!("\t{:<10}\n", general(probability)),
        Figure::BestProofs { lower, .. } => format!("\tat least {}\n", rounded_down(lower)),
    };
    right_aligned(
        sorted.into_iter().map(|answer| (answer.query.as_str(), figure(answer))).collect(),
    )
}
