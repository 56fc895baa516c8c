//! Facts as links between their arguments, leading from one argument of the answer to another.

use std::collections::{HashMap, HashSet, VecDeque};

use problog_inference::{Assumption, Explanation, Proof, Reason};
use problog_syntax::{Kind, Operators, Term, TermRef, WriteOptions, write_term};

use super::pieces::Pieces;
use super::{Draft, Graph, Node, Role, ends};
use crate::answer_text;

struct Network<'a> {
    explanation: &'a Explanation,
    operators: &'a Operators,
    ends: HashMap<(&'a str, usize), [usize; 2]>,
    /// The answer's arguments.
    asked: Vec<Term>,
}

/// `None` unless some facts are links, and those are about the answer or join up with each other.
pub(super) fn graph(explanation: &Explanation, operators: &Operators) -> Option<Graph> {
    let assumptions = explanation.proofs.iter().flat_map(|proof| &proof.facts);
    let used: HashSet<usize> = assumptions.map(|assumption| assumption.fact).collect();
    let facts: Vec<&Term> = used.iter().map(|&fact| &explanation.facts[fact].term).collect();
    let query = explanation.query.root();
    let asked = query.arguments().map(TermRef::to_term).collect();
    let network = Network { explanation, operators, ends: ends::find(&facts, query), asked };

    let links: Vec<[Node; 2]> = facts.iter().filter_map(|fact| network.link(fact)).collect();
    let sources: HashSet<&Node> = links.iter().map(|[from, _]| from).collect();
    let is_chained = links.iter().any(|[_, to]| sources.contains(to));
    let is_about_answer = links.iter().flatten().any(|end| end.role == Role::Asked);
    let are_rules = explanation.proofs.iter().any(has_fact_under_fact);
    ((is_chained || is_about_answer) && !are_rules).then(|| network.graph())
}

/// As in a Bayesian network, whose arguments are values and not things to be linked.
fn has_fact_under_fact(proof: &Proof) -> bool {
    let mut depth_of_fact = None;
    proof.tree.iter().any(|step| {
        let is_fact = matches!(step.reason, Reason::Fact(_));
        let above = depth_of_fact.filter(|&depth| depth < step.depth);
        depth_of_fact = above.or(is_fact.then_some(step.depth));
        is_fact && above.is_some()
    })
}

impl Network<'_> {
    fn graph(&self) -> Graph {
        let mut graph = Graph { is_network: true, ..Graph::default() };
        // Kinds of link that some path follows against the order of their arguments.
        let mut two_way = HashSet::new();
        for proof in &self.explanation.proofs {
            let mut drafts: Vec<Draft> = proof.facts.iter().map(|&fact| self.draft(fact)).collect();
            self.fill_gaps(proof, &mut drafts);
            let route = self.orient(&mut drafts);
            let backwards = drafts.iter().filter(|draft| draft.is_backwards && route.is_some());
            two_way.extend(backwards.map(|draft| self.predicate(draft.assumption)));
            if !graph.add_proof(drafts) {
                break;
            }
            let route = route.map(|nodes| nodes.iter().map(|node| graph.node(node)).collect());
            graph.routes[graph.proofs.len() - 1] = route;
        }
        for link in &mut graph.links {
            let is_property = matches!(graph.nodes[link.from].role, Role::Fact(_));
            link.has_arrow = !is_property && !two_way.contains(&self.predicate(link.assumption));
        }
        graph
    }

    fn predicate(&self, assumption: Option<Assumption>) -> Option<(&str, usize)> {
        self.explanation.facts[assumption?.fact].term.root().functor()
    }

    /// An atom goes without its quotes.
    fn text(&self, term: TermRef) -> String {
        let mut text = String::new();
        let options = WriteOptions::problog().quoted(!matches!(term.kind(), Kind::Atom(_)));
        write_term(&mut text, term, self.operators, options);
        text
    }

    fn thing(&self, term: TermRef) -> Node {
        let role = if self.asked.contains(&term.to_term()) { Role::Asked } else { Role::Plain };
        // The atom '1' must not become the number 1.
        let text = match term.kind() {
            Kind::Atom(name) if name.starts_with(char::is_alphabetic) && !name.contains('(') => {
                name.to_owned()
            }
            _ => answer_text(&term.to_term(), self.operators),
        };
        Node { text, role }
    }

    fn link(&self, fact: &Term) -> Option<[Node; 2]> {
        let [from, to] = self.ends.get(&fact.root().functor()?)?.map(|at| fact.root().argument(at));
        Some([self.thing(from?), self.thing(to?)]).filter(|[from, to]| from != to)
    }

    /// A fact that is no link hangs on its first argument, or else on the answer.
    fn draft(&self, assumption: Assumption) -> Draft {
        let term = &self.explanation.facts[assumption.fact].term;
        let (Some([from, to]), Some(predicate)) = (self.link(term), term.root().functor()) else {
            let text = answer_text(term, self.operators);
            let owner = term.root().argument(0).map_or_else(
                || Node {
                    text: answer_text(&self.explanation.query, self.operators),
                    role: Role::Asked,
                },
                |argument| self.thing(argument),
            );
            let property = Node { text, role: Role::Fact(assumption.fact) };
            return Draft::new(property, owner, Some(assumption));
        };
        Draft {
            caption: self.caption(term.root(), predicate),
            ..Draft::new(from, to, Some(assumption))
        }
    }

    /// The predicate, unless all links have the same, and the arguments that are not the link's ends.
    fn caption(&self, link: TermRef, predicate: (&str, usize)) -> String {
        let ends = self.ends.get(&predicate);
        let arguments = link.arguments().enumerate();
        let others = arguments.filter(|(position, _)| !ends.unwrap_or(&[0, 1]).contains(position));
        let name = (self.ends.len() > 1 || ends.is_none()).then(|| predicate.0.to_owned());
        let words: Vec<_> = name.into_iter().chain(others.map(|(_, a)| self.text(a))).collect();
        words.join(" ")
    }

    /// Adds the certain links without which the proof would be drawn in pieces.
    fn fill_gaps(&self, proof: &Proof, drafts: &mut Vec<Draft>) {
        let is_name = |term: TermRef| match term.kind() {
            Kind::Atom(name) => name != "[]",
            kind => matches!(kind, Kind::Integer(_) | Kind::String(_)),
        };
        let mut pieces = Pieces::default();
        drafts.iter().for_each(|draft| _ = pieces.join(&draft.ends));
        let mut certain = Vec::new();
        for step in proof.tree.iter().filter(|step| step.reason == Reason::Certain) {
            let goal = step.goal.root();
            let Some(predicate) = goal.functor().filter(|_| step.source.is_some()) else {
                continue;
            };
            let positions = self.ends.get(&predicate).or((predicate.1 == 2).then_some(&[0, 1]));
            let ends =
                positions.map(|ends| ends.map(|at| goal.argument(at).filter(|&a| is_name(a))));
            let Some([Some(from), Some(to)]) = ends else { continue };
            let draft = Draft::new(self.thing(from), self.thing(to), None);
            if pieces.join(&draft.ends) {
                certain.push(Draft { caption: self.caption(goal, predicate), ..draft });
            }
        }
        let mut degrees: HashMap<Node, usize> = HashMap::new();
        for end in drafts.iter().chain(&certain).flat_map(|draft| &draft.ends) {
            *degrees.entry(end.clone()).or_default() += 1;
        }
        let leads_on = |end: &Node| end.role == Role::Asked || degrees[end] > 1;
        drafts.extend(certain.into_iter().filter(|draft| draft.ends.iter().all(leads_on)));
    }

    /// Points the links away from the answer's first argument if they reach another, and otherwise
    /// towards it. Gives the nodes in order if the links are one path between two arguments.
    fn orient(&self, drafts: &mut [Draft]) -> Option<Vec<Node>> {
        let is_link = |draft: &Draft| !matches!(draft.ends[0].role, Role::Fact(_));
        let mut neighbours: HashMap<Node, Vec<Node>> = HashMap::new();
        for Draft { ends: [from, to], .. } in drafts.iter().filter(|draft| is_link(draft)) {
            neighbours.entry(from.clone()).or_default().push(to.clone());
            neighbours.entry(to.clone()).or_default().push(from.clone());
        }
        let mut asked = self.asked.iter().map(|argument| self.thing(argument.root()));
        let start = asked.find(|node| neighbours.contains_key(node))?;
        let mut places = HashMap::from([(&start, 0)]);
        let (mut pending, mut reached) = (VecDeque::from([&start]), Vec::new());
        while let Some(node) = pending.pop_front() {
            reached.push(node.clone());
            for next in &neighbours[node] {
                if !places.contains_key(next) {
                    places.insert(next, places.len());
                    pending.push_back(next);
                }
            }
        }
        let has_two_ends = reached[1..].iter().any(|node| node.role == Role::Asked);
        for draft in drafts.iter_mut().filter(|draft| is_link(draft)) {
            if let [Some(from), Some(to)] = draft.ends.each_ref().map(|end| places.get(end)) {
                draft.is_backwards = (from > to) == has_two_ends;
            }
        }
        let is_path = neighbours[&start].len() == 1
            && reached.len() == neighbours.len()
            && reached.last().is_some_and(|end| end.role == Role::Asked)
            && neighbours.values().all(|next| next.len() <= 2);
        is_path.then_some(reached)
    }
}
