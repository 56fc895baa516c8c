//! The part of the page about one answer.

use problog_engine::SourceLine;
use problog_inference::{Basis, Explanation, Proof, Reason, Step};
use problog_syntax::Operators;

use super::drawing::Drawing;
use super::graph::Graph;
use super::markup::{counted, escaped, number, pointer, rounded_down, shortened, term};
use super::ranking::Ranking;
use crate::answer_text;

const MOST_STEPS: usize = 1000;
const DEEPEST_INDENT: usize = 40;

pub(super) struct Answer<'a> {
    explanation: &'a Explanation,
    operators: &'a Operators,
    graph: Graph,
    /// The text of each fact.
    names: Vec<String>,
}

pub(super) fn probability_text(explanation: &Explanation) -> String {
    match explanation.basis {
        Basis::Exact => number(explanation.probability, 4),
        _ => format!("≥ {}", number(rounded_down(explanation.probability, 4), 4)),
    }
}

impl<'a> Answer<'a> {
    pub(super) fn new(explanation: &'a Explanation, operators: &'a Operators) -> Self {
        let names =
            explanation.facts.iter().map(|fact| answer_text(&fact.term, operators)).collect();
        Self { explanation, operators, graph: Graph::new(explanation, operators), names }
    }

    pub(super) fn html(&self, position: usize, has_evidence: bool) -> String {
        let Self { explanation, operators, graph, names } = self;
        let given = if has_evidence { " given the evidence" } else { "" };
        let mut html = format!(
            "<section id=\"answer{position}\">\n<header><h1>{}</h1>\
             <p class=\"probability\">probability{given} <b>{}</b></p></header>\n<p class=\"note\">{}</p>\n",
            term(&explanation.query, operators),
            probability_text(explanation),
            self.summary()
        );
        html += "<div class=\"columns\">\n";
        if !graph.links.is_empty() {
            html += &Drawing { explanation, graph, names }.html();
        }
        let ranking = Ranking::new(explanation, operators, graph, names).html();
        html += &format!("<aside>{ranking}{}</aside>\n</div>\n", self.proof_list());
        if !explanation.proofs.is_empty() {
            html += "<h2>Proof trees</h2>\n";
            html.extend(
                explanation.proofs.iter().enumerate().map(|(at, proof)| self.tree(at, proof)),
            );
        }
        html + "</section>\n"
    }

    /// Which of the answer's proofs the page has.
    fn extent(&self) -> String {
        let Explanation { proofs, has_more_proofs, is_order_certain, .. } = self.explanation;
        match (proofs.len(), has_more_proofs) {
            (0, true) => "Its proofs are not shown.".to_owned(),
            (0, false) if *is_order_certain => "It has no proof.".to_owned(),
            (0, false) => "The search met its budget before it found a proof.".to_owned(),
            _ if proofs[0].facts.is_empty() => "It holds in every world.".to_owned(),
            (count, _) if !is_order_certain => format!(
                "The search met its budget: there may be likelier proofs than the {count} shown."
            ),
            (count, false) => format!("It has {}.", counted(count, "proof")),
            (1, true) => "This is its most likely proof; there are more.".to_owned(),
            (count, true) => format!("These are its {count} most likely proofs; there are more."),
        }
    }

    fn summary(&self) -> String {
        let Explanation { proofs, basis, .. } = self.explanation;
        let mut text = self.extent();
        if self.graph.is_cut_short {
            text += " The best is too large to draw in full.";
        } else if self.graph.proofs.len() < proofs.len() {
            text += &format!(" The picture has room for the best {}.", self.graph.proofs.len());
        }
        if let Basis::BestProofs(count) = basis {
            let proofs = counted(*count, "best proof");
            text += &format!(" The probability and the ranking count only the {proofs}.");
        }
        text
    }

    fn proof_list(&self) -> String {
        let row = |(at, proof): (usize, &Proof)| {
            let links = self.graph.proofs.get(at).into_iter().flatten().copied();
            format!(
                "<tr tabindex=\"0\" {}><td>{}<td>{}<td>{}\n",
                pointer(&format!("p{at}"), self.graph.keys(links)),
                at + 1,
                self.outline(at, proof),
                number(proof.probability, 3)
            )
        };
        let is_certain = self.explanation.is_order_certain;
        let heading = if is_certain { "Most likely proofs" } else { "Best proofs found" };
        match self.explanation.proofs.iter().enumerate().map(row).collect::<String>() {
            rows if rows.is_empty() => rows,
            rows => format!(
                "<h2>{heading}</h2>\n<div class=\"scroll short\"><table class=\"proofs\"><tbody>\n\
                 {rows}</tbody></table></div>\n"
            ),
        }
    }

    /// The nodes of a path, or else the facts.
    fn outline(&self, at: usize, proof: &Proof) -> String {
        let text = if let Some(Some(route)) = self.graph.routes.get(at) {
            route
                .iter()
                .map(|&node| self.graph.nodes[node].text.as_str())
                .collect::<Vec<_>>()
                .join(" › ")
        } else if proof.facts.is_empty() {
            "no uncertain fact".to_owned()
        } else {
            let sign = |holds| if holds { "" } else { "not " };
            let facts =
                proof.facts.iter().map(|a| format!("{}{}", sign(a.holds), self.names[a.fact]));
            facts.collect::<Vec<_>>().join(", ")
        };
        shortened(&text)
    }

    fn tree(&self, at: usize, proof: &Proof) -> String {
        let mut rows: String =
            proof.tree.iter().take(MOST_STEPS).map(|step| self.step(step)).collect();
        if let Some(rest @ 1..) = proof.tree.len().checked_sub(MOST_STEPS) {
            rows += &format!("<tr><td>… and {}<td><td>\n", counted(rest, "more step"));
        }
        if !proof.is_traced {
            rows += "<tr><td>Its steps could not be traced, so only its facts are shown.<td><td>\n";
        }
        let mut heading =
            format!("<b>Proof {}</b> probability {}", at + 1, number(proof.probability, 4));
        if number(proof.prior, 4) != number(proof.probability, 4) {
            heading += &format!(", or {} without the evidence", number(proof.prior, 4));
        }
        format!(
            "<details{}><summary>{heading} <span>{}</span></summary>\n\
             <table class=\"tree\"><tbody>\n{rows}</tbody></table></details>\n",
            if at == 0 { " open" } else { "" },
            self.outline(at, proof)
        )
    }

    fn step(&self, Step { depth, goal, reason, source, .. }: &Step) -> String {
        let (class, remark) = match *reason {
            Reason::Fact(fact) => ("fact", number(self.explanation.facts[fact].probability, 4)),
            Reason::Certain => ("certain", "certain".to_owned()),
            Reason::Repeated(_) => ("rule", "as above".to_owned()),
            _ => ("rule", String::new()),
        };
        let indent = 14 * (*depth).min(DEEPEST_INDENT);
        format!(
            "<tr class=\"{class}\"><td style=\"padding-left:{indent}px;background-size:{indent}px\">{}\
             <td>{remark}<td>{}\n",
            term(goal, self.operators),
            escaped(&source.as_ref().map(SourceLine::to_string).unwrap_or_default())
        )
    }
}
