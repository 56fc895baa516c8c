//! What the leader has decided, as an order carries it.

use super::{Order, Writer};
use crate::MonteCarlo;
use crate::sampling::Plan;

#[derive(Clone, Copy)]
pub(crate) enum Route {
    /// The program is run in each world.
    Machine { has_tables: bool },
    /// Its ground program is sampled.
    Ground { is_weighted: bool },
}

impl Route {
    pub(super) fn of(order: &Order) -> Option<Self> {
        match order.route[..] {
            [0, flag, ..] => Some(Self::Machine { has_tables: flag == 1 }),
            [1, flag, ..] => Some(Self::Ground { is_weighted: flag == 1 }),
            _ => None,
        }
    }

    /// The route, and then enough for a process to notice that it would draw other worlds.
    pub(super) fn describe(self, settings: MonteCarlo, plan: Option<&Plan>) -> Vec<u8> {
        let mut writer = Writer(match self {
            Self::Machine { has_tables } => vec![0, has_tables.into()],
            Self::Ground { is_weighted } => vec![1, is_weighted.into()],
        });
        writer.text(env!("CARGO_PKG_VERSION"));
        writer.word(settings.seed);
        writer.word(settings.batch);
        if let Some(Plan { program, .. }) = plan {
            writer.count(program.atoms().len());
            writer.count(program.rule_count());
        }
        writer.0
    }
}
