//! A ground ProbLog program as plain data.
//!
//! Each atom is either one outcome of an independent random choice, or is defined by rules. In a
//! world, which picks at most one outcome of each choice, the true atoms are those of the least
//! model. Rules may be cyclic, but no cycle may pass through a negation. Atoms are numbers; their
//! names are up to the caller.
//!
//! ```
//! use problog_ground::{GroundProgram, Literal};
//!
//! // 0.3::rain; 0.5::snow.  dry :- \+ rain, \+ snow.
//! let mut program = GroundProgram::new();
//! let weather = program.add_choice(&[0.3, 0.5]);
//! let neither: Vec<Literal> = program.outcomes(weather).map(|atom| !Literal::from(atom)).collect();
//! let dry = program.add_atom();
//! program.add_rule(dry, &neither);
//!
//! assert_eq!(program.rules(dry).collect::<Vec<_>>(), [&neither]);
//! assert_eq!(program.outcome(neither[1].atom()).unwrap().probability, 0.5);
//! ```

mod components;
mod excerpt;
mod export;
mod least_model;
mod literal;
mod negative_cycle;
mod program;
mod propagate;
mod restriction;
mod simplify;
mod twins;

pub use components::Components;
pub use export::{Export, Name, Query, QueryForm};
pub use literal::{Atom, Literal};
pub use negative_cycle::NegativeCycle;
pub use program::{Choice, GroundProgram, Outcome};
pub use restriction::Restriction;

/// What the other `problog` crates share. It is not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::excerpt::{Excerpt, choices_among};
    pub use crate::program::rest_of;
}
