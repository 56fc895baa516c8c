//! Where to cut a part into stages, and how to order the variables of each.
//!
//! 1. [`chains`] rewrites atoms with many inputs so that they can take them one at a time.
//! 2. [`steps`] groups the atoms that no cut may separate, among them [`families`].
//! 3. [`schedule`] lines the steps up so that few atoms are needed across any point.
//! 4. [`line`](mod@line) cuts that line wherever they are few enough.
//! 5. [`order`] orders the choices within a stage.

mod chains;
mod families;
mod line;
mod lists;
mod order;
mod schedule;
mod stage;
mod steps;

pub(crate) use self::chains::chained;
pub(crate) use self::line::Line;
pub(crate) use self::order::Order;
pub(crate) use self::stage::{Place, Stage, State};
pub(crate) use self::steps::Steps;
