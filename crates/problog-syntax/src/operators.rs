//! The operator table, which `op/3` changes while a program is read.

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use OperatorKind::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};

/// The priority of a whole clause.
pub(crate) const MAX_PRIORITY: u16 = 1200;
/// The priority of the comma.
pub(crate) const COMMA_PRIORITY: u16 = 1000;

#[rustfmt::skip]
const DEFAULTS: &[(u16, OperatorKind, &[&str])] = &[
    (1200, Xfx, &[":-", "-->", "<-", "<--"]),
    (1200, Fx, &[":-", "?-"]),
    (1150, Fx, &["dynamic", "discontiguous", "initialization", "multifile", "table"]),
    (1100, Xfy, &[";", "|"]),
    (1050, Xfy, &["->", "*->"]),
    (1000, Xfy, &[",", "&"]),
    (1000, Xfx, &["::", "~"]),
    (900, Fy, &["\\+", "not"]),
    (900, Fx, &["~"]),
    (700, Xfx, &["=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=@=", "\\=@=", "=.."]),
    (700, Xfx, &["is", "as", "=:=", "=\\=", "<", ">", "=<", ">="]),
    (700, Yfx, &["=>"]),
    (600, Xfy, &[":"]),
    (500, Yfx, &["+", "-", "/\\", "\\/", "xor"]),
    (400, Yfx, &["*", "/", "//", "mod", "rem", "div", "<<", ">>"]),
    (200, Xfx, &["**"]),
    (200, Xfy, &["^"]),
    (200, Fy, &["-", "+", "\\"]),
];

/// Where an operator (`f`) stands, and which operands may have its own priority (`y`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OperatorKind {
    /// Infix, not associative.
    Xfx,
    /// Infix, grouping to the right.
    Xfy,
    /// Infix, grouping to the left.
    Yfx,
    /// Prefix, and may be repeated.
    Fy,
    /// Prefix.
    Fx,
    /// Postfix.
    Xf,
    /// Postfix, and may be repeated.
    Yf,
}

impl OperatorKind {
    /// The kind that `op/3` calls `name`, such as `xfy`.
    pub fn from_name(name: &str) -> Option<Self> {
        [Xfx, Xfy, Yfx, Fy, Fx, Xf, Yf].into_iter().find(|kind| kind.name() == name)
    }

    /// What `op/3` calls this kind.
    pub fn name(self) -> &'static str {
        match self {
            Xfx => "xfx",
            Xfy => "xfy",
            Yfx => "yfx",
            Fy => "fy",
            Fx => "fx",
            Xf => "xf",
            Yf => "yf",
        }
    }
}

/// Why an operator cannot be defined.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OperatorError {
    /// The priority is too high. ISO calls this a domain error; the others are permission errors.
    #[error("an operator's priority is at most 1200, not {0}")]
    Priority(u16),
    /// The name is `,`, `[]` or `{}`.
    #[error("`{0}` cannot be redefined as an operator")]
    Reserved(String),
    /// The name is `|`, and the definition would make lists ambiguous.
    #[error("`|` can only be an infix operator with a priority above 1000")]
    Bar,
    /// The name would be both an infix and a postfix operator.
    #[error("`{0}` cannot be both an infix and a postfix operator")]
    InfixAndPostfix(String),
}

/// One definition of a name as an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operator {
    pub(crate) priority: u16,
    pub(crate) kind: OperatorKind,
}

impl Operator {
    /// The highest priority that the left operand may have.
    pub(crate) fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.kind, Yfx | Yf))
    }

    /// The highest priority that the right operand may have.
    pub(crate) fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.kind, Xfy | Fy))
    }
}

/// All definitions of one name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Definitions {
    pub(crate) prefix: Option<Operator>,
    pub(crate) infix: Option<Operator>,
    pub(crate) postfix: Option<Operator>,
}

impl Definitions {
    pub(crate) fn is_empty(self) -> bool {
        self == Definitions::default()
    }

    fn set(&mut self, priority: u16, kind: OperatorKind) {
        let slot = match kind {
            Fy | Fx => &mut self.prefix,
            Xfx | Xfy | Yfx => &mut self.infix,
            Xf | Yf => &mut self.postfix,
        };
        *slot = (priority > 0).then_some(Operator { priority, kind });
    }
}

/// A table of operators.
///
/// The default has ISO Prolog's, the common ones of SWI-Prolog, and ProbLog's: `::`, `<-`, `<--`,
/// `not`, `&`, `=>` and `~`.
#[derive(Clone, Debug)]
pub struct Operators {
    table: FxHashMap<Cow<'static, str>, Definitions>,
}

impl Default for Operators {
    fn default() -> Self {
        let mut table: FxHashMap<_, Definitions> = FxHashMap::default();
        for &(priority, kind, names) in DEFAULTS {
            for &name in names {
                table.entry(Cow::Borrowed(name)).or_default().set(priority, kind);
            }
        }
        Operators { table }
    }
}

impl Operators {
    /// Defines an operator as `op/3` does. Priority 0 removes it.
    ///
    /// # Errors
    ///
    /// Refuses what ISO Prolog refuses, and leaves the table as it was.
    pub fn define(
        &mut self,
        priority: u16,
        kind: OperatorKind,
        name: &str,
    ) -> Result<(), OperatorError> {
        if priority > MAX_PRIORITY {
            return Err(OperatorError::Priority(priority));
        }
        if matches!(name, "," | "[]" | "{}") {
            return Err(OperatorError::Reserved(name.to_owned()));
        }
        let infix = matches!(kind, Xfx | Xfy | Yfx);
        if name == "|" && (!infix || (1..=COMMA_PRIORITY).contains(&priority)) {
            return Err(OperatorError::Bar);
        }
        let mut definitions = self.get(name);
        definitions.set(priority, kind);
        if definitions.infix.is_some() && definitions.postfix.is_some() {
            return Err(OperatorError::InfixAndPostfix(name.to_owned()));
        }
        self.table.insert(Cow::Owned(name.to_owned()), definitions);
        Ok(())
    }

    /// The name, priority and kind of every operator: by name, then prefix, infix, postfix.
    pub fn iter(&self) -> impl Iterator<Item = (&str, u16, OperatorKind)> {
        let mut entries: Vec<_> = self.table.iter().collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        entries.into_iter().flat_map(|(name, all)| {
            [all.prefix, all.infix, all.postfix]
                .into_iter()
                .flatten()
                .map(move |operator| (name.as_ref(), operator.priority, operator.kind))
        })
    }

    /// The default table, built once.
    pub(crate) fn standard() -> &'static Operators {
        static STANDARD: LazyLock<Operators> = LazyLock::new(Operators::default);
        &STANDARD
    }

    pub(crate) fn get(&self, name: &str) -> Definitions {
        self.table.get(name).copied().unwrap_or_default()
    }
}
