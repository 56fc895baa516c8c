//! Terms as the machine holds them: one-word cells on a heap, over a pool of shared constants.

mod cell;
mod compare;
mod convert;
mod freeze;
mod garbage;
mod heap;
mod lists;
pub(crate) mod names;
mod pool;
mod texts;
mod unify;
mod walk;

pub(crate) use cell::{Atom, Cell, Functor};
pub(crate) use convert::DoubleQuotes;
pub(crate) use heap::{Heap, View};
pub(crate) use pool::Pool;
pub(crate) use texts::HashedTexts;
