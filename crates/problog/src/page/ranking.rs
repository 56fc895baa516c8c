//! The table of the facts that an answer depends on.

use std::collections::{HashMap, HashSet};

use problog_inference::{Explanation, Influence};
use problog_syntax::Operators;

use super::graph::Graph;
use super::markup::{counted, escaped, number, pointer, term};

/// Further facts are listed only if a proof has them.
const MOST_RANKED: usize = 200;

pub(super) struct Ranking<'a> {
    explanation: &'a Explanation,
    operators: &'a Operators,
    graph: &'a Graph,
    /// For each fact, whether another has the same text.
    has_namesake: Vec<bool>,
}

impl<'a> Ranking<'a> {
    pub(super) fn new(
        explanation: &'a Explanation,
        operators: &'a Operators,
        graph: &'a Graph,
        names: &[String],
    ) -> Self {
        let mut counts: HashMap<&String, usize> = HashMap::new();
        names.iter().for_each(|name| *counts.entry(name).or_default() += 1);
        let has_namesake = names.iter().map(|name| counts[name] > 1).collect();
        Self { explanation, operators, graph, has_namesake }
    }

    pub(super) fn html(&self) -> String {
        let Explanation { facts, proofs, .. } = self.explanation;
        if facts.is_empty() {
            return String::new();
        }
        let used: HashSet<usize> = proofs.iter().flat_map(|p| &p.facts).map(|a| a.fact).collect();
        let listed = (0..facts.len()).filter(|id| *id < MOST_RANKED || used.contains(id));
        let largest =
            facts.iter().map(|fact| fact.derivative.abs()).fold(f64::MIN_POSITIVE, f64::max);
        let rows: Vec<String> =
            listed.map(|id| self.row(id, largest, used.contains(&id))).collect();
        let mut note = "<b>Effect</b> is how fast the answer’s probability grows with the fact’s (the \
                        derivative). <b>Without</b> is the answer’s probability if the fact’s were 0."
            .to_owned();
        if rows.len() > used.len() {
            note += " Grey facts are in none of these proofs.";
        }
        if rows.len() < facts.len() {
            note += &format!(" Not listed: {}.", counted(facts.len() - rows.len(), "lesser fact"));
        }
        format!(
            "<h2>What it depends on</h2>\n<div class=\"scroll\"><table class=\"ranking\"><thead><tr><th>\
             <th>fact<th>prob.<th>effect<th>without</thead><tbody>\n{}</tbody></table></div>\n\
             <p class=\"note\">{note}</p>\n",
            rows.concat()
        )
    }

    fn row(&self, id: usize, largest: f64, is_used: bool) -> String {
        let Influence { term: fact, bindings, probability, source, derivative, without, .. } =
            &self.explanation.facts[id];
        let place = source.as_ref().map_or(String::new(), |source| escaped(&source.to_string()));
        let mut name = term(fact, self.operators).replace(',', ",<wbr>");
        if self.has_namesake[id] {
            let line = source.iter().map(|source| format!("line {}", source.line));
            let details: Vec<_> =
                line.chain(bindings.iter().map(|value| term(value, self.operators))).collect();
            name += &format!(" <small>{}</small>", details.join(", "));
        }
        format!(
            "<tr tabindex=\"0\" class=\"{}\" {}><td>{}<td title=\"{place}\">{name}<td>{}\
             <td class=\"{}\" style=\"background-size:{:.0}% 4px\">{}<td>{}\n",
            if is_used { "used" } else { "unused" },
            pointer(&format!("f{id}"), self.graph.keys_of_fact(id)),
            id + 1,
            number(*probability, 3),
            if *derivative < 0.0 { "lowers" } else { "raises" },
            100.0 * derivative.abs() / largest,
            number(*derivative, 3),
            without.map_or("<small>evidence impossible</small>".to_owned(), |p| number(p, 3))
        )
    }
}
