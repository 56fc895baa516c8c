//! A target, and whether a run has met it.

/// From best to worst.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Verdict {
    NotMeasured,
    Met,
    /// A time limit was too short to tell, or nothing confirms an answer.
    Undecided,
    Missed,
}

impl Verdict {
    pub(super) fn text(self) -> &'static str {
        match self {
            Self::NotMeasured => "not measured",
            Self::Met => "met",
            Self::Undecided => "undecided",
            Self::Missed => "missed",
        }
    }

    /// A figure that is only a bound may prove one verdict, and leave the other open.
    pub(super) fn of(is_met: bool, is_certain: bool) -> Self {
        match (is_met, is_certain) {
            (_, false) => Self::Undecided,
            (true, true) => Self::Met,
            (false, true) => Self::Missed,
        }
    }
}

pub(super) struct Target {
    pub name: String,
    pub goal: &'static str,
    pub measured: String,
    pub verdict: Verdict,
    /// The programs on which it is not met.
    pub exceptions: Vec<(String, Verdict)>,
}

impl Target {
    /// A target that must hold on each of some programs, with a figure for the worst of them.
    pub(super) fn on_each(
        name: &str,
        goal: &'static str,
        cases: Vec<(&str, Verdict)>,
        figure: Option<String>,
    ) -> Self {
        let verdict = cases.iter().map(|case| case.1).max().unwrap_or(Verdict::NotMeasured);
        let unmet = cases.iter().filter(|case| case.1 != Verdict::Met);
        let exceptions: Vec<_> = unmet.map(|&(name, v)| (name.to_owned(), v)).collect();
        let count = (!cases.is_empty())
            .then(|| format!("{} of {}", cases.len() - exceptions.len(), cases.len()));
        let measured = count.into_iter().chain(figure).collect::<Vec<_>>().join("; ");
        Self { name: name.to_owned(), goal, measured, verdict, exceptions }
    }

    pub(super) fn single(
        name: String,
        goal: &'static str,
        (measured, verdict): (String, Verdict),
    ) -> Self {
        Self { name, goal, measured, verdict, exceptions: Vec::new() }
    }
}
