//! The forward-backward algorithm, on a graph whose paths are the worlds that fit the evidence.

use problog_bdd::Scaled;
use problog_ground::Literal;
use rustc_hash::FxHashMap;

use crate::inference::Posterior;

/// A joint value of the atoms that cross a cut. Node 0 is the start, and the last one the end.
pub(crate) type Node = u32;

/// A set of outcomes of one stage's choices, which many edges may share.
pub(crate) type Event = u32;

/// A graph that is built from its start: no edge enters a node after one has left it.
pub(crate) struct Trellis {
    /// The probability of reaching each node.
    forward: Vec<Scaled>,
    edges: Vec<(Node, Event, Node)>,
    /// The probability of each event.
    events: Vec<Scaled>,
    /// The probability that an event happens and a query holds.
    answers: Vec<(Event, Literal, Scaled)>,
}

impl Trellis {
    pub(crate) fn new() -> Self {
        Self {
            forward: vec![Scaled::ONE],
            edges: Vec::new(),
            events: Vec::new(),
            answers: Vec::new(),
        }
    }

    pub(crate) fn add_node(&mut self) -> Node {
        self.forward.push(Scaled::ZERO);
        self.forward.len() as Node - 1
    }

    pub(crate) fn add_event(&mut self, probability: Scaled) -> Event {
        self.events.push(probability);
        self.events.len() as Event - 1
    }

    pub(crate) fn add_answer(&mut self, event: Event, query: Literal, probability: Scaled) {
        self.answers.push((event, query, probability));
    }

    pub(crate) fn add_edge(&mut self, from: Node, event: Event, to: Node) {
        let through = self.forward[from as usize] * self.events[event as usize];
        self.forward[to as usize] = self.forward[to as usize] + through;
        self.edges.push((from, event, to));
    }

    /// About as many diagram nodes as would take the same memory.
    pub(crate) fn size(&self) -> usize {
        self.forward.len() + self.events.len() + self.answers.len() + self.edges.len() / 4
    }

    /// The probability of reaching the end, and that of each query given that it is reached.
    pub(crate) fn posterior(self, queries: &[Literal]) -> Posterior {
        let end = self.forward.len() - 1;
        let mut backward = vec![Scaled::ZERO; end + 1];
        backward[end] = Scaled::ONE;
        // The probability of the paths through each event, leaving out that of the event itself.
        let mut around = vec![Scaled::ZERO; self.events.len()];
        for &(from, event, to) in self.edges.iter().rev() {
            let (from, event, after) = (from as usize, event as usize, backward[to as usize]);
            backward[from] = backward[from] + self.events[event] * after;
            around[event] = around[event] + self.forward[from] * after;
        }

        let mut totals: FxHashMap<Literal, Scaled> = FxHashMap::default();
        for (event, query, probability) in self.answers {
            let total = totals.entry(query).or_insert(Scaled::ZERO);
            *total = *total + around[event as usize] * probability;
        }
        let evidence = self.forward[end];
        let given = |query| totals.get(query).map_or(Scaled::ZERO, |&total| total / evidence);
        Posterior { evidence, queries: queries.iter().map(given).collect() }
    }
}
