//! The instruction set.

use std::cmp::Ordering;

use crate::term::{Cell, Functor};

pub(crate) type Register = u16;
/// A position in the code.
pub(crate) type Address = u32;

/// A power of two, so that masking a register number replaces a bounds check.
pub(crate) const REGISTERS: usize = 4096;
/// The most arguments that a predicate can have.
pub(crate) const MAX_ARITY: usize = 1024;

/// An arithmetic comparison, as the set of outcomes that it accepts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Comparison(u8);

impl Comparison {
    const LESS: u8 = 1;
    const EQUAL: u8 = 2;
    const GREATER: u8 = 4;
    const UNORDERED: u8 = 8;

    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(Self(match name {
            "<" => Self::LESS,
            "=<" => Self::LESS | Self::EQUAL,
            "=:=" => Self::EQUAL,
            "=\\=" => Self::LESS | Self::GREATER | Self::UNORDERED,
            ">=" => Self::GREATER | Self::EQUAL,
            ">" => Self::GREATER,
            _ => return None,
        }))
    }

    #[inline]
    pub(crate) fn accepts(self, order: Option<Ordering>) -> bool {
        self.0 & order.map_or(Self::UNORDERED, |order| 1 << (order as i8 + 1)) != 0
    }
}

/// What depends on how the current goal succeeds or fails, beyond the proof that it gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Nothing does.
    Free,
    /// A `catch/3` or a `*->` does, which passes the solutions on.
    Watched,
    /// Only whether there is a solution matters.
    Negated,
    /// Which solution comes first matters.
    Committed,
    /// Every solution matters, and so does their order.
    Collected,
}

impl Scope {
    pub(crate) const ALL: [Self; 5] =
        [Self::Free, Self::Watched, Self::Negated, Self::Committed, Self::Collected];

    /// The scope inside a construct that stands in this one.
    #[inline]
    pub(crate) fn entering(self, inner: Self) -> Self {
        if inner == Self::Watched && self != Self::Free { self } else { inner }
    }
}

/// A few moves, loads or stores, each as where to and where from. The last is repeated to fill the
/// array, so that running them takes no branch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transfers {
    pub count: u8,
    pub pairs: [[u8; 2]; 4],
}

/// A test goes to `otherwise` when it does not hold; address 0 holds `Fail`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    // Matching. The arguments of a compound are loaded into registers.
    GetConstant {
        from: Register,
        constant: Cell,
    },
    GetList {
        from: Register,
        head: Register,
        tail: Register,
    },
    /// As `GetList`, with a head that is already known.
    GetListWith {
        from: Register,
        head: Register,
        tail: Register,
    },
    GetStructure {
        from: Register,
        first: Register,
        functor: Functor,
    },
    Unify {
        left: Register,
        right: Register,
    },

    // Building and moving.
    PutConstant {
        to: Register,
        constant: Cell,
    },
    PutVariable {
        to: Register,
    },
    PutList {
        to: Register,
        head: Register,
        tail: Register,
    },
    /// The arguments are in the registers from `first` on.
    PutStructure {
        to: Register,
        first: Register,
        functor: Functor,
    },
    Move {
        to: Register,
        from: Register,
    },
    Load {
        to: Register,
        slot: u16,
    },
    Store {
        slot: u16,
        from: Register,
    },

    // Tests, arithmetic and builtins. They keep the registers.
    Identical {
        left: Register,
        right: Register,
        otherwise: Address,
    },
    NotIdentical {
        left: Register,
        right: Register,
        otherwise: Address,
    },
    IsVariable {
        from: Register,
        expected: bool,
        otherwise: Address,
    },
    Compare {
        comparison: Comparison,
        left: Register,
        right: Register,
        otherwise: Address,
    },
    CompareInteger {
        comparison: Comparison,
        left: Register,
        right: i32,
        otherwise: Address,
    },
    AddInteger {
        to: Register,
        from: Register,
        amount: i32,
    },
    Evaluate {
        to: Register,
        expression: u32,
    },
    Builtin {
        index: u16,
        first: Register,
        otherwise: Address,
    },
    /// Does nothing. It tells a scan that returns here that the next goal fails if the term in the
    /// slot is recorded under `key`.
    ExpectsUnrecorded {
        slot: u16,
        key: Cell,
    },

    // Calls.
    Allocate {
        slots: u16,
    },
    Deallocate,
    /// `live` has a bit for each of the frame's `slots` that is read after the call.
    Call {
        predicate: u32,
        slots: u16,
        live: u64,
    },
    /// A last call.
    Execute {
        predicate: u32,
    },
    Proceed,
    Jump {
        to: Address,
    },
    /// `call/N`: the closure is in register 0, and `extra` arguments follow.
    CallClosure {
        extra: u16,
    },
    /// Notes the place in the user's program that errors in the next call belong to.
    Site {
        site: u32,
    },

    // Choosing a clause.
    Switch {
        on: Register,
        variable: Address,
        list: Address,
        table: u32,
    },
    /// Drops the leading items of `list` that are atomic and not `sought`, if that is atomic.
    SkipOthers {
        sought: Register,
        list: Register,
    },
    /// Runs a clause up to its neck; if that fails, the next instruction follows.
    Try {
        clause: Address,
    },
    /// Turns the pending `Try`, if there is one, into a choice point.
    Neck {
        arity: u16,
    },
    /// A cut before the neck: forgets the pending `Try`.
    Commit,
    /// Starts a scan of a fact table. `NextFact` follows it.
    FirstFact {
        table: u32,
    },
    NextFact {
        table: u32,
    },
    /// Calls a predicate whose clauses are in the machine's database, if anywhere.
    CallDynamic {
        functor: Functor,
    },
    CallTabled {
        predicate: u32,
    },
    /// Calls a walk through a network, unless its end is too far.
    CallWalk {
        predicate: u32,
    },
    /// Runs a clause that is too large to compile.
    Interpret {
        clause: u32,
    },

    // Control.
    Fail,
    PushChoice {
        alternative: Address,
    },
    /// Saves the number of choice points, for a cut.
    Level {
        to: Register,
    },
    Cut {
        level: Register,
    },
    /// Disables the one choice point at `level`.
    SoftCut {
        level: Register,
    },
    /// Enters a scope, keeping the outer one in a slot.
    EnterScope {
        scope: Scope,
        slot: u16,
    },
    LeaveScope {
        slot: u16,
    },
    /// Saves the length of the current proof.
    MarkProof {
        to: Register,
    },
    /// Gives the code of the literal for all that has been assumed since the mark.
    Condition {
        to: Register,
        mark: Register,
    },
    BeforeSideEffect,

    // Fused instructions.
    Moves(Transfers),
    Loads(Transfers),
    Stores(Transfers),
    AllocateAndStore {
        slots: u16,
        stores: Transfers,
    },
    DeallocateAndExecute {
        predicate: u32,
    },
    /// `Try`, for a clause that starts with its `Neck`.
    TryAtOnce {
        arity: u16,
        body: Address,
        alternative: Address,
    },
    /// `Try`, for a clause that starts by unifying two registers.
    TryUnlessApart {
        left: Register,
        right: Register,
        clause: Address,
        alternative: Address,
    },

    /// The rarely run steps of the hand-written routines.
    Routine(Routine),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Routine {
    /// The query has a solution.
    Solution,
    /// The query has no more.
    Exhausted,
    EnterCatch,
    LeaveCatch,
    /// `'$fact'(Table, Row)`.
    ChooseFact,
    /// `'$choice'(Clause, Position, LabelledHeads, Variables)`.
    ChooseInstance,
    /// Tries the next clause of the newest cursor.
    NextDynamic,
    /// `'$clause'(Head, Body, Reference)`.
    FirstClause,
    NextClause,
    /// `'$assume'(Code)`.
    Assume,
    /// Logs a goal that has succeeded, for a tracer.
    Note,
    /// Logs a clause that has succeeded.
    NoteDerived,
    NewAnswer,
    Complete,
    NextAnswer,
    UnlessCut,
}

impl Instruction {
    /// Where the instruction may go, for the compiler to fill in.
    pub(super) fn target(&mut self) -> Option<&mut Address> {
        match self {
            Self::Identical { otherwise, .. }
            | Self::NotIdentical { otherwise, .. }
            | Self::IsVariable { otherwise, .. }
            | Self::Compare { otherwise, .. }
            | Self::CompareInteger { otherwise, .. }
            | Self::Builtin { otherwise, .. } => Some(otherwise),
            Self::Jump { to } => Some(to),
            Self::PushChoice { alternative } => Some(alternative),
            _ => None,
        }
    }
}
