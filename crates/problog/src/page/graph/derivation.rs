//! Facts that link nothing are drawn by what follows from them: an arrow leads from each fact to the
//! goal that it serves, and so on to the answer.

use std::collections::{HashMap, HashSet};

use problog_inference::{Assumption, Explanation, Proof, Reason};
use problog_syntax::{Operators, Term};

use super::{Draft, Graph, Node, Role};
use crate::answer_text;

pub(super) fn graph(explanation: &Explanation, operators: &Operators) -> Graph {
    let mut graph = Graph::default();
    for proof in &explanation.proofs {
        if !graph.add_proof(drafts(explanation, proof, operators)) {
            break;
        }
    }
    graph
}

fn drafts(explanation: &Explanation, proof: &Proof, operators: &Operators) -> Vec<Draft> {
    let answer = Node { text: answer_text(&explanation.query, operators), role: Role::Asked };
    let goal_node = |goal: &Term| Node { text: answer_text(goal, operators), role: Role::Plain };
    let fact_node =
        |fact: usize| Node { role: Role::Fact(fact), ..goal_node(&explanation.facts[fact].term) };
    let assumed: HashMap<_, _> = proof.facts.iter().map(|&a| ((a.fact, a.holds), a)).collect();
    let denied = proof.facts.iter().filter(|a| !a.holds);
    let denied: HashMap<&Term, Assumption> =
        denied.map(|&a| (&explanation.facts[a.fact].term, a)).collect();
    let is_conjunction = proof.tree.iter().filter(|step| step.depth == 0).count() > 1;

    let mut drafts = Vec::new();
    // What the children of each step point to, for the steps above the present one.
    let mut above: Vec<Node> = Vec::new();
    for (position, step) in proof.tree.iter().enumerate() {
        above.truncate(step.depth);
        let parent = above.last().unwrap_or(&answer).clone();
        let is_answer = step.depth == 0 && !is_conjunction;
        let has_children = proof.tree.get(position + 1).is_some_and(|next| next.depth > step.depth);
        let mut node = if is_answer { answer.clone() } else { goal_node(&step.goal) };
        let reason = match step.reason {
            Reason::Repeated(earlier) => proof.tree.get(earlier).map_or(step.reason, |s| s.reason),
            reason => reason,
        };
        let negated = step.goal.root().argument(0).filter(|_| reason == Reason::Negation);
        match (reason, negated.and_then(|goal| denied.get(&goal.to_term()))) {
            (_, Some(&assumption)) => {
                drafts.push(Draft::new(fact_node(assumption.fact), parent, Some(assumption)));
            }
            (Reason::Fact(fact), _) => {
                node = fact_node(fact);
                let draft = Draft::new(node.clone(), parent, assumed.get(&(fact, true)).copied());
                let rule = explanation.facts[fact].source.as_ref().filter(|_| has_children);
                let caption = rule.map_or(String::new(), |rule| format!("line {}", rule.line));
                drafts.push(Draft { caption, ..draft });
            }
            (Reason::Certain, _) => {}
            _ => drafts.push(Draft::new(node.clone(), parent, None)),
        }
        above.push(node);
    }

    // The facts that make a negation hold are in no step.
    let served = sole_negation(proof, &drafts, goal_node).unwrap_or(answer);
    let placed: HashSet<usize> = drafts.iter().filter_map(|d| Some(d.assumption?.fact)).collect();
    for &assumption in proof.facts.iter().filter(|a| !placed.contains(&a.fact)) {
        drafts.push(Draft::new(fact_node(assumption.fact), served.clone(), Some(assumption)));
    }
    drafts.retain(|draft| draft.ends[0] != draft.ends[1]);
    drafts
}

/// The negated goal that is drawn, if there is exactly one.
fn sole_negation(proof: &Proof, drafts: &[Draft], node: impl Fn(&Term) -> Node) -> Option<Node> {
    let negations = proof.tree.iter().filter(|step| step.reason == Reason::Negation);
    let negations: HashSet<Node> = negations.map(|step| node(&step.goal)).collect();
    let mut drawn = drafts.iter().map(|draft| &draft.ends[0]).filter(|n| negations.contains(n));
    drawn.next().filter(|&first| drawn.all(|other| other == first)).cloned()
}
