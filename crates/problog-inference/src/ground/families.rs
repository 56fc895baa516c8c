//! Families of minimal, consistent sets, as zero-suppressed decision diagrams.
//!
//! The operations are Rauzy's for the minimal cut sets of fault trees. They run on a stack of their
//! own, since a diagram is as deep as the program.

use rustc_hash::FxHashMap;

use super::meter::{Meter, Stop};

/// A position in [`Families::splits`]. Children come before their parents.
pub(super) type Family = u32;

/// No set at all: false.
pub(super) const NONE: Family = 0;
/// Only the empty set: true.
pub(super) const EMPTY_SET: Family = 1;

/// An element, numbered upward from 1.
pub(super) type Level = u32;

/// A family, divided by its highest element.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Split {
    pub level: Level,
    pub without: Family,
    /// The rest of each set that has the element.
    pub with: Family,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Or,
    And,
    /// The sets of the first family that hold no set of the second.
    Unless,
}

type Call = (Operation, Family, Family);

/// An instruction for a stack of families.
#[derive(Clone, Copy)]
enum Task {
    Push(Call),
    /// Replaces the top two by the result of an operation.
    Combine(Operation),
    /// Drops from the top the sets that hold one of this family.
    Remove(Family),
    /// Does so for the family under the top.
    RemoveSubsumed,
    /// Makes one family of the top two, as the answer to a call.
    Answer(Call, Level),
}

pub(super) struct Families {
    pub splits: Vec<Split>,
    /// For each level, the lower elements that contradict it, as sets of one.
    pub rivals: Vec<Family>,
    unique: FxHashMap<Split, Family>,
    answers: FxHashMap<Call, Family>,
    tasks: Vec<Task>,
    stack: Vec<Family>,
}

impl Families {
    pub(super) fn new(levels: usize) -> Self {
        Self {
            splits: vec![Split::default(); 2],
            rivals: vec![NONE; levels + 1],
            unique: FxHashMap::default(),
            answers: FxHashMap::default(),
            tasks: Vec::new(),
            stack: Vec::new(),
        }
    }

    pub(super) fn level(&self, family: Family) -> Level {
        self.splits[family as usize].level
    }

    pub(super) fn join(&mut self, level: Level, without: Family, with: Family) -> Family {
        if with == NONE {
            return without;
        }
        let split = Split { level, without, with };
        *self.unique.entry(split).or_insert_with(|| {
            self.splits.push(split);
            self.splits.len() as Family - 1
        })
    }

    /// An error leaves the stacks unfit for another call.
    pub(super) fn apply(&mut self, call: Call, meter: &mut Meter) -> Result<Family, Stop> {
        meter.spend(1)?;
        self.start(call);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Push(call) => self.start(call),
                Task::Combine(operation) => {
                    let (second, first) = (self.pop(), self.pop());
                    self.start((operation, first, second));
                }
                Task::Remove(subsets) => {
                    let family = self.pop();
                    self.start((Operation::Unless, family, subsets));
                }
                Task::RemoveSubsumed => {
                    let (with, without) = (self.pop(), self.pop());
                    self.stack.push(without);
                    self.start((Operation::Unless, with, without));
                }
                Task::Answer(call, level) => {
                    meter.spend(1)?;
                    let (with, without) = (self.pop(), self.pop());
                    let family = self.join(level, without, with);
                    self.answers.insert(call, family);
                    self.stack.push(family);
                }
            }
        }
        Ok(self.pop())
    }

    fn pop(&mut self) -> Family {
        self.stack.pop().unwrap_or(NONE)
    }

    /// Pushes the answer to a call, or the tasks that will.
    fn start(&mut self, (operation, a, b): Call) {
        use Operation::{And, Or, Unless};
        use Task::{Answer, Combine, Push, Remove, RemoveSubsumed};

        let (a, b) = if operation == Unless { (a, b) } else { (a.min(b), a.max(b)) };
        let call = (operation, a, b);
        let known = match call {
            (Or, NONE, _) | (And, EMPTY_SET, _) => Some(b),
            (Or, EMPTY_SET, _) | (And | Unless, NONE, _) | (Unless, _, NONE) => Some(a),
            (Or | And, ..) if a == b => Some(a),
            (Unless, ..) if a == b || b == EMPTY_SET => Some(NONE),
            (Unless, EMPTY_SET, _) => Some(a),
            _ => self.answers.get(&call).copied(),
        };
        if let Some(family) = known {
            return self.stack.push(family);
        }
        let level = self.level(a).max(self.level(b));
        let [(a0, a1), (b0, b1)] = [a, b].map(|family| match self.splits[family as usize] {
            split if split.level == level => (split.without, split.with),
            _ => (family, NONE),
        });
        let with: &[Task] = match operation {
            Or => &[Push((Or, a1, b1)), RemoveSubsumed],
            And => &[
                Push((Or, a0, a1)),
                Push((Or, b0, b1)),
                Combine(And),
                Remove(self.rivals[level as usize]),
                RemoveSubsumed,
            ],
            Unless => &[Push((Unless, a1, b0)), Remove(b1)],
        };
        self.tasks.push(Answer(call, level));
        self.tasks.extend(with.iter().rev());
        self.tasks.push(Push((operation, a0, b0)));
    }
}
