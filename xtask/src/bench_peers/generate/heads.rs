//! Annotated disjunctions of growing size: a dense program with a simple function.

use super::model::{Model, Variant, choice, probability};
use crate::random::Random;

/// Each alarm but the first may ring by itself. One that rings may set off one of the earlier alarms,
/// all of which are equally likely.
pub(super) fn growing(alarms: usize, _: Variant, random: &mut Random) -> Model {
    let mut clauses = Vec::new();
    // The chance that so many of the alarms that are left have been set off. All such sets of alarms
    // are equally likely.
    let mut set_off = vec![0.0; alarms + 1];
    set_off[0] = 1.0;
    for earlier in (1..alarms).rev() {
        let alone = probability(random, 0.1, 0.5);
        let each = probability(random, 0.5 / earlier as f64, 0.9 / earlier as f64);
        let head = choice(&vec![each; earlier], |alarm| format!("rings{alarm}"));
        clauses.extend([format!("{alone}::rings{earlier}"), format!("{head} :- rings{earlier}")]);

        let mut next = vec![0.0; earlier + 2];
        for count in 0..=earlier {
            // The ways in which `count` of the earlier alarms are set off before this one acts.
            let with_this = set_off[count + 1] * (count + 1) as f64 / (earlier + 1) as f64;
            let without = set_off[count] * (earlier + 1 - count) as f64 / (earlier + 1) as f64;
            let one_more = (with_this + without * alone) * each * (earlier - count) as f64;
            next[count] += with_this + without - one_more;
            next[count + 1] += one_more;
        }
        set_off = next;
    }
    Model { clauses, queries: vec![("rings0".to_owned(), Some(set_off[1]))] }
}
