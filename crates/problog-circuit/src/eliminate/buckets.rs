//! Bucket elimination, recorded as contractions.

use std::cmp::Reverse;

use problog_bdd::{BddError, Limits};

use super::levels::Rule;
use super::network::{Network, Table, Variable};
use crate::circuit::{Axis, Circuit, Contraction, MAX_WIRES, ONE, Operand, weak_orders};

/// A product of fewer entries is made in one go.
const LARGE: f64 = 256.0;
/// Some factors of a large product are multiplied first if they make one this many times smaller.
const SAVING: f64 = 3.0;
const VARIABLES_PER_POLL: usize = 1 << 10;

struct Buckets {
    circuit: Circuit,
    axes: Vec<Axis>,
    /// When each variable is eliminated.
    ranks: Vec<u32>,
    /// Every weak order of each number of atoms that a rule has had.
    orders: Vec<Vec<Vec<u8>>>,
}

/// The circuit that sums the variables out in this order.
pub(super) fn record(
    network: Network,
    order: &[Variable],
    limits: &Limits,
) -> Result<Circuit, BddError> {
    let Network { variables, mut tables, rules, circuit } = network;
    let mut ranks = vec![0; order.len()];
    (0..).zip(order).for_each(|(rank, &variable)| ranks[variable as usize] = rank);
    let mut buckets = Buckets { circuit, axes: variables, ranks, orders: Vec::new() };
    tables.extend(rules.iter().map(|rule| buckets.rule_table(rule)));

    // The last bucket is for the tables without variables.
    let mut waiting: Vec<Vec<Table>> = (0..=order.len()).map(|_| Vec::new()).collect();
    let bucket = |table: &Table, ranks: &[u32]| {
        table
            .scope
            .iter()
            .map(|&variable| ranks[variable as usize] as usize)
            .min()
            .unwrap_or(order.len())
    };
    tables.into_iter().for_each(|table| waiting[bucket(&table, &buckets.ranks)].push(table));
    for rank in 0..order.len() {
        let tables = std::mem::take(&mut waiting[rank]);
        // No table has a variable of one value, and a level without any sums to one.
        if !tables.is_empty() {
            let sum = buckets.product(tables, true);
            waiting[bucket(&sum, &buckets.ranks)].push(sum);
        }
        if buckets.circuit.end() > MAX_WIRES {
            return Err(BddError::OutOfMemory);
        }
        if rank.is_multiple_of(VARIABLES_PER_POLL) {
            limits.poll()?;
        }
    }
    let numbers = waiting.pop().filter(|numbers| !numbers.is_empty());
    buckets.circuit.root = numbers.map_or(ONE, |numbers| buckets.product(numbers, false).start);
    Ok(buckets.circuit)
}

impl Buckets {
    fn rule_table(&mut self, Rule { scope, levels, excuses }: &Rule) -> Table {
        let (head, mut scope) = (scope[0], scope.clone());
        scope[..*levels].sort_unstable_by_key(|&variable| Reverse(self.ranks[variable as usize]));
        let head = scope.iter().take_while(|&&variable| variable != head).count();
        while self.orders.len() <= *levels {
            self.orders.push(weak_orders::all(self.orders.len()));
        }
        let row = |heights: &Vec<u8>| {
            let body = heights.iter().enumerate().filter(|&(position, _)| position != head);
            let is_met = heights[head] <= body.map(|(_, &height)| height).max().unwrap_or(0);
            excuses.iter().map(move |&excuse| if is_met { ONE } else { excuse })
        };
        Table { scope, start: self.circuit.table(self.orders[*levels].iter().flat_map(row)) }
    }

    /// The variables of some tables as a contraction has them: the first to be eliminated last, and
    /// the atoms of a cycle together.
    fn scope<'a>(&self, variables: impl Iterator<Item = &'a Variable>) -> Vec<Variable> {
        let mut scope: Vec<Variable> = variables.copied().collect();
        scope.sort_unstable_by_key(|&variable| self.ranks[variable as usize]);
        scope.dedup();
        for position in 1..scope.len() {
            let axis = self.axes[scope[position] as usize];
            let is_fellow = |&other: &Variable| self.axes[other as usize] == axis;
            if let (Axis::Level(_), Some(fellow)) =
                (axis, scope[..position].iter().rposition(is_fellow))
            {
                scope[fellow + 1..=position].rotate_right(1);
            }
        }
        scope.reverse();
        scope
    }

    fn axes(&self, scope: &[Variable]) -> Vec<Axis> {
        scope.iter().map(|&variable| self.axes[variable as usize]).collect()
    }

    fn size(&self, scope: &[Variable]) -> f64 {
        Axis::size(&self.axes(scope))
    }

    /// The product of some tables, perhaps summed over the first of their variables to be eliminated.
    fn product(&mut self, mut tables: Vec<Table>, sums: bool) -> Table {
        let mut scope = self.scope(tables.iter().flat_map(|table| &table.scope));
        let axes = self.axes(&scope);
        if tables.len() > 2 && Axis::size(&axes) > LARGE {
            tables = self.with_small_products(tables, Axis::size(&axes) / SAVING);
        }
        let operand = |table: &Table| {
            let position = |variable| scope.iter().take_while(|&other| other != variable).count();
            Operand { start: table.start, axes: table.scope.iter().map(position).collect() }
        };
        let operands: Vec<Operand> = tables.iter().map(operand).collect();
        scope.truncate(scope.len() - usize::from(sums));
        Table { scope, start: self.circuit.contract(Contraction::new(axes, &operands, sums)) }
    }

    /// Multiplies tables in groups of at most `limit` entries, each table going where it adds least.
    fn with_small_products(&mut self, mut tables: Vec<Table>, limit: f64) -> Vec<Table> {
        tables.sort_by_cached_key(|table| Reverse(self.size(&table.scope).to_bits()));
        let mut groups: Vec<(Vec<Variable>, Vec<Table>)> = Vec::new();
        for table in tables {
            let joined = groups.iter().enumerate().map(|(position, (scope, _))| {
                let scope = self.scope(scope.iter().chain(&table.scope));
                (self.size(&scope), position, scope)
            });
            match joined.filter(|(size, ..)| *size <= limit).min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, position, scope)) => {
                    groups[position].0 = scope;
                    groups[position].1.push(table);
                }
                None => groups.push((table.scope.clone(), vec![table])),
            }
        }
        let product = |(_, mut group): (_, Vec<Table>)| match group.len() {
            1 => group.swap_remove(0),
            _ => self.product(group, false),
        };
        groups.into_iter().map(product).collect()
    }
}
