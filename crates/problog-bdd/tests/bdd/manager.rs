//! The contract of `Backend` and `Manager`.

use std::sync::Arc;

use problog_bdd::{BddError, Handle, Manager, backend_named, backends};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::{assert_close, every_backend, seeded};

/// The disjunction of x(i) ∧ x(i + pairs), which has 2^(pairs + 1) - 2 nodes in this order.
fn distant_pairs(manager: &mut dyn Manager, pairs: u32) -> Result<Handle, BddError> {
    let mut total = manager.constant(false)?;
    for first in 0..pairs {
        let (left, right) = (manager.variable(first)?, manager.variable(first + pairs)?);
        let pair = manager.and(left, right)?;
        let next = manager.or(total, pair)?;
        [left, right, pair, total].into_iter().for_each(|handle| manager.release(handle));
        total = next;
    }
    Ok(total)
}

#[test]
fn backends_are_found_by_name_with_the_default_first() {
    let features = [("biodivine", cfg!(feature = "biodivine")), ("oxidd", cfg!(feature = "oxidd"))];
    let enabled = features.iter().filter(|(_, enabled)| *enabled).map(|(name, _)| *name);
    assert!(backends().iter().map(|backend| backend.name()).eq(enabled));
    for (name, enabled) in features {
        assert_eq!(backend_named(name).is_some(), enabled);
    }
}

#[test]
fn handles_stay_valid_while_the_manager_grows() {
    for backend in every_backend() {
        let mut manager = backend.open(32, usize::MAX).unwrap();
        let early = distant_pairs(manager.as_mut(), 3).unwrap();
        let large = distant_pairs(manager.as_mut(), 16).unwrap();
        assert_eq!(manager.node_count(large), (1 << 17) - 2);
        assert_close(manager.export(large).unwrap().probability(|_| 0.5), 1.0 - 0.75f64.powi(16));
        let again = distant_pairs(manager.as_mut(), 3).unwrap();
        assert!(manager.equal(early, again));
    }
}

#[test]
fn the_node_limit_is_an_error_that_spares_other_handles() {
    for backend in every_backend() {
        for limit in [0, 1, 100, 10_000] {
            let mut manager = backend.open(40, limit).unwrap();
            let early = manager.variable(0);
            assert_eq!(distant_pairs(manager.as_mut(), 20), Err(BddError::OutOfMemory));
            assert!(early.map_or(limit == 0, |early| manager.node_count(early) == 1));
        }
    }
}

#[test]
fn released_nodes_do_not_count_towards_the_limit() {
    for backend in backends() {
        let mut manager = backend.open(24, 20_000).unwrap();
        for pairs in (8..=11).cycle().take(40) {
            let handle = distant_pairs(manager.as_mut(), pairs).unwrap();
            manager.release(handle);
        }
    }
}

#[test]
fn long_operations_can_be_interrupted() {
    for backend in backends() {
        let mut manager = backend.open(40, usize::MAX).unwrap();
        manager.set_interrupt(Arc::new(|| true));
        assert_eq!(distant_pairs(manager.as_mut(), 20), Err(BddError::Interrupted));
    }
}

#[test]
fn deep_diagrams_do_not_overflow_the_stack() {
    for backend in backends() {
        for variables in [512, 40_000] {
            let mut manager = backend.open(variables as usize, usize::MAX).unwrap();
            let mut layer: Vec<_> = (0..variables).map(|v| manager.variable(v).unwrap()).collect();
            while layer.len() > 1 {
                let pairs = layer.chunks(2);
                layer = pairs.map(|p| manager.or(p[0], p[p.len() - 1]).unwrap()).collect();
            }
            let none = manager.not(layer[0]).unwrap();
            assert_eq!(manager.node_count(none), variables as usize);
        }
    }
}

#[test]
fn misuse_is_an_error() {
    for backend in backends() {
        let too_many = backend.open(usize::MAX, usize::MAX).err();
        assert!(matches!(too_many, Some(BddError::TooManyVariables { .. })));
        let mut manager = backend.open(1, usize::MAX).unwrap();
        assert!(manager.variable(1).is_err());
        let released = manager.variable(0).unwrap();
        manager.release(released);
        manager.release(released);
        assert!(manager.not(released).is_err() && manager.export(Handle::new(99)).is_err());
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn operations_agree_with_truth_tables(steps in vec((0..3, any::<[Index; 2]>()), 0..60)) {
        for backend in every_backend() {
            let mut manager = backend.open(4, usize::MAX).unwrap();
            let mut known = vec![(manager.constant(false)?, 0), (manager.constant(true)?, !0)];
            for (variable, table) in (0..).zip([0xAAAAu16, 0xCCCC, 0xF0F0, 0xFF00]) {
                known.push((manager.variable(variable)?, table));
            }
            for (operation, operands) in &steps {
                let [(left, a), (right, b)] = operands.map(|index| *index.get(&known));
                known.push(match operation {
                    0 => (manager.and(left, right)?, a & b),
                    1 => (manager.or(left, right)?, a | b),
                    _ => (manager.not(left)?, !a),
                });
            }
            for &(handle, table) in &known {
                let diagram = manager.export(handle)?;
                prop_assert_eq!(diagram.decisions().len(), manager.node_count(handle));
                for world in 0..16u16 {
                    let value = diagram.probability(|variable| f64::from(world >> variable & 1));
                    prop_assert_eq!(value, f64::from(table >> world & 1));
                }
                for &(other, other_table) in &known {
                    prop_assert_eq!(manager.equal(handle, other), table == other_table);
                }
            }
        }
    }
}
