//! Compiling a part by variable elimination, which takes time in proportion to its size where its
//! treewidth is low, whether or not it has cycles.
//!
//! 1. [`network`] gives the part variables and factors. Most steps of the part become one variable
//!    with a conditional table; [`levels`] gives each atom of a cycle a level instead.
//! 2. [`order`] searches for a cheap order in which to sum the variables out of their [`graph`].
//! 3. [`buckets`] records those sums as contractions.

mod buckets;
mod graph;
mod levels;
mod network;
mod order;

use problog_bdd::BddError;

pub(crate) use self::network::Levelled;
use self::network::Network;
use self::order::Search;
use crate::circuit::{Circuit, MAX_WIRES};
use crate::compile::Diagrams;
use crate::error::Stop;
use crate::parts::Part;

/// An order is taken once it costs about as much as the other ways waste in a round.
const ENTRIES_PER_WORK: f64 = 32.0;

/// The search for an order may do this much work for each entry of the best one so far.
const SEARCH_PER_ENTRY: f64 = 0.1;

/// If so much search finds no order that fits in memory, there is taken to be none.
const MOST_SEARCH: usize = 1 << 26;

/// The value and the derivative of an entry, and its share of partial products.
const BYTES_PER_ENTRY: f64 = 24.0;

/// An elimination that keeps what it has found from one attempt to the next.
pub(crate) struct Elimination {
    levelled: Levelled,
    begun: Option<(Network, Search)>,
}

impl Elimination {
    pub(crate) fn new(levelled: Levelled) -> Self {
        Self { levelled, begun: None }
    }

    pub(crate) fn attempt(&mut self, part: &Part, diagrams: &Diagrams) -> Result<Circuit, Stop> {
        let budget = diagrams.work_left();
        let (network, mut search) = match self.begun.take() {
            Some(begun) => begun,
            None => {
                let network = Network::new(part, self.levelled, diagrams)?;
                let search = Search::new(&network, diagrams.limits)?;
                (network, search)
            }
        };
        let is_worth_more = |search: &Search| {
            let Some(cost) = search.cost() else { return search.has_untried_ways() };
            let worth = (cost.products * SEARCH_PER_ENTRY) as usize;
            search.work < worth.min(MOST_SEARCH)
                && (search.work < budget / 2 || search.has_untried_ways())
        };
        while is_worth_more(&search) {
            search.try_another(diagrams.limits)?;
        }
        let cost = search.cost().ok_or(BddError::OutOfMemory)?;
        let fits = cost.entries < (MAX_WIRES / 2) as f64
            && diagrams
                .has_room(network.circuit.bytes() + (cost.entries * BYTES_PER_ENTRY) as usize);
        if fits && cost.products <= budget as f64 * ENTRIES_PER_WORK {
            let circuit = buckets::record(network, &search.order(), diagrams.limits)?;
            let fits = diagrams.has_room(circuit.bytes());
            return if fits { Ok(circuit) } else { Err(BddError::OutOfMemory.into()) };
        }
        if !fits && budget / 2 >= MOST_SEARCH {
            return Err(BddError::OutOfMemory.into());
        }
        self.begun = Some((network, search));
        Err(Stop::OverBudget)
    }
}
