//! Programs whose stored outcome contradicts Prolog or the possible-world semantics.

/// A correction to the stored outcome of one program.
pub(super) struct Difference {
    /// The folder and the file, such as `problog2/coin.pl`.
    pub file: &'static str,
    /// Each is `atom probability`, spelt as in the file, or `ERROR Name`. The stored answers for
    /// other atoms still hold.
    pub outcome: &'static [&'static str],
    /// Why this outcome is the right one.
    pub reason: &'static str,
}

const QUOTED_BOB: &str = "ProbLog 2 takes the table's 'bob' and the query's bob for two people, and so counts each of \
     their choices twice";

pub(super) const DIFFERENCES: &[Difference] = &[
    Difference {
        file: "problog2/00_builtins.pl",
        outcome: &["is_list_002 0"],
        reason: "in Prolog, the partial list [a,b|_] is not a list",
    },
    Difference {
        file: "problog2/smokers_csv.pl",
        outcome: &["smokes(bob) 0.62021314"],
        reason: QUOTED_BOB,
    },
    Difference {
        file: "problog2/smokers_db.pl",
        outcome: &["smokes(bob) 0.62021314"],
        reason: QUOTED_BOB,
    },
];
