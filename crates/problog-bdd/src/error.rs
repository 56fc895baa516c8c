//! Why a diagram could not be built.

/// Why a diagram could not be built, or a probability not be computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BddError {
    /// The diagrams outgrew their limit.
    #[error("the decision diagram does not fit in the memory allowed")]
    OutOfMemory,
    /// The interrupt asked to stop.
    #[error("building the decision diagram was interrupted")]
    Interrupted,
    /// One diagram needs more variables than the backend has.
    #[error("the decision diagram needs {needed} variables, but the backend has at most {limit}")]
    TooManyVariables {
        /// How many variables were asked for.
        needed: usize,
        /// How many the backend can give.
        limit: usize,
    },
    /// A variable of a formula was given a number outside [0, 1].
    #[error("variable {variable} has probability {probability}, which is not between 0 and 1")]
    InvalidProbability {
        /// The variable's id.
        variable: u32,
        /// The number that it was given.
        probability: f64,
    },
    /// The backend failed in a way of its own, or was given an unknown handle or variable.
    #[error("decision diagram backend: {0}")]
    Backend(String),
}
