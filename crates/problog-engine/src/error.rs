//! The error that loading or running a program ends with.

use std::fmt;

use crate::location::Location;

/// What went wrong. Where ProbLog 2 has the same error, [`ErrorKind::name`] is its name for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not Prolog.
    Parse,
    /// A file could not be found or read.
    Consult,
    /// A called predicate has no definition.
    UnknownClause,
    /// A builtin got an unbound argument, or one of the wrong type.
    CallMode,
    /// An expression has no value.
    Arithmetic,
    /// A program tried to change what it may not, such as a control construct.
    Access,
    /// A term contains itself.
    OccursCheck,
    /// No `catch/3` took a thrown term.
    UncaughtException,
    /// A probability or a setting is out of its range.
    InvalidValue,
    /// A probabilistic fact was called with unbound variables.
    NonGroundProbabilisticClause,
    /// An answer with variables overlaps another answer.
    NonGroundQuery,
    /// A goal depends on its own negation.
    NegativeCycle,
    /// A goal depends on itself through `findall/3`, a cut or a condition.
    IndirectCallCycle,
    /// No world agrees with the evidence.
    InconsistentEvidence,
    /// The method cannot give this program its meaning. The error's help names one that can.
    Unsupported,
    /// Writing the program's output failed.
    Output,
    /// The program called `halt/0,1`.
    Halted,
    /// The program called `error/1` or one of its kin.
    User,
    /// The time limit passed.
    Timeout,
    /// A memory limit was reached.
    OutOfMemory,
    /// The stop flag was set.
    Interrupted,
    /// A BDD backend failed.
    Backend,
}

impl ErrorKind {
    /// The name that starts the error's message.
    pub fn name(self) -> &'static str {
        match self {
            Self::Parse => "ParseError",
            Self::Consult => "ConsultError",
            Self::UnknownClause => "UnknownClause",
            Self::CallMode => "CallModeError",
            Self::Arithmetic => "ArithmeticError",
            Self::Access => "AccessError",
            Self::OccursCheck => "OccursCheck",
            Self::UncaughtException => "UncaughtException",
            Self::InvalidValue => "InvalidValue",
            Self::NonGroundProbabilisticClause => "NonGroundProbabilisticClause",
            Self::NonGroundQuery => "NonGroundQuery",
            Self::NegativeCycle => "NegativeCycle",
            Self::IndirectCallCycle => "IndirectCallCycleError",
            Self::InconsistentEvidence => "InconsistentEvidenceError",
            Self::Unsupported => "Unsupported",
            Self::Output => "OutputError",
            Self::Halted => "Halted",
            Self::User => "UserError",
            Self::Timeout => "Timeout",
            Self::OutOfMemory => "OutOfMemory",
            Self::Interrupted => "Interrupted",
            Self::Backend => "BackendError",
        }
    }

    /// Whether a limit ended the work, with nothing wrong in the program.
    pub fn is_limit(self) -> bool {
        matches!(self, Self::Timeout | Self::OutOfMemory | Self::Interrupted)
    }
}

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    location: Option<Location>,
    related: Vec<(String, Location)>,
    others: Vec<Error>,
    exit_status: Option<u8>,
}

/// An error, with its place in the program where it has one.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

impl Error {
    /// An error without a place.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            help: None,
            location: None,
            related: Vec::new(),
            others: Vec::new(),
            exit_status: None,
        }))
    }

    /// Adds what the user can do about it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Adds a place that has a part in the error, with a few words on which. A place that it has gets
    /// the words too, and past 20 places no more are added.
    #[must_use]
    pub fn with_related(mut self, label: impl Into<String>, location: &Location) -> Self {
        const MOST_PLACES: usize = 20;
        const LONGEST_LABEL: usize = 60;
        let (label, related) = (label.into(), &mut self.0.related);
        match related.iter().position(|(_, known)| known == location) {
            Some(at) if related[at].0.ends_with("...") => {}
            Some(at) if related[at].0.len() + label.len() > LONGEST_LABEL => {
                related[at].0 += ", ..."
            }
            Some(at) => related[at].0 += &format!(", {label}"),
            None if related.len() < MOST_PLACES => related.push((label, location.clone())),
            None => {}
        }
        self
    }

    /// Adds an error that was found after this one, and those that were found after that.
    pub(crate) fn add_other(&mut self, mut other: Self) {
        let later = std::mem::take(&mut other.0.others);
        self.0.others.push(other);
        self.0.others.extend(later);
    }

    pub(crate) fn halted(status: u8) -> Self {
        let mut error = Self::new(ErrorKind::Halted, "the program called halt");
        error.0.exit_status = Some(status);
        error
    }

    /// The status that a directive gave to `halt/1`.
    pub fn exit_status(&self) -> Option<u8> {
        self.0.exit_status
    }

    pub(crate) fn message_mut(&mut self) -> &mut String {
        &mut self.0.message
    }

    /// Gives the error a place, unless it has one.
    #[must_use]
    pub fn at(mut self, location: Option<&Location>) -> Self {
        self.0.location = self.0.location.take().or_else(|| location.cloned());
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message, without the kind or the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What the user can do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Where in the program it went wrong.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The places that make the error together, each with a label: the observations that conflict, or
    /// the steps of a cycle. Its own [location](Self::location) may be among them.
    pub fn related(&self) -> impl ExactSizeIterator<Item = (&str, &Location)> {
        self.0.related.iter().map(|(label, location)| (label.as_str(), location))
    }

    /// The errors that loading found after this one, in order. After 20 in all, a last one without a
    /// place says that there are more.
    pub fn others(&self) -> &[Error] {
        &self.0.others
    }
}

/// One line, and one for each of the [others](Error::others).
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.kind().name(), self.message())?;
        if let Some(location) = self.location() {
            write!(f, " at {location}")?;
        }
        self.help().map_or(Ok(()), |help| write!(f, " ({help})"))?;
        self.others().iter().try_for_each(|other| write!(f, "\n{other}"))
    }
}

impl std::error::Error for Error {}
