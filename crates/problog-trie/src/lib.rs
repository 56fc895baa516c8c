//! Sets of proofs as tries, and their translation to a shared and/or graph.
//!
//! This follows "Sets of Proofs" and Algorithm 2 in Kimmig, Demoen, De Raedt, Santos Costa and
//! Rocha, *On the Implementation of the Probabilistic Logic Programming Language ProbLog* (2011).
//! A proof is a list of facts, and a fact is a number whose meaning is up to the caller.
//!
//! ```
//! use problog_trie::ProofTrie;
//!
//! let names = ["cd", "ce", "ed"];
//! let mut proofs = ProofTrie::new();
//! proofs.insert(&[0]);
//! proofs.insert(&[1, 2]);
//!
//! let script = proofs.translate();
//! assert_eq!(
//!     script.display(|fact| names[fact as usize]).to_string(),
//!     "n1 = ce ∧ ed\nn2 = cd ∨ n1\ntop = n2\n",
//! );
//! ```
//!
//! # Departures from the paper
//!
//! - The translation is one pass that looks each step up in a table, not repeated rewriting.
//! - It also handles no proof, the empty proof, and a proof that is a prefix of another.
//! - A fact is one token, and nodes have no parent pointer.

mod dot;
mod script;
mod translate;
mod trie;

pub use script::{Gate, Operand, Script, Step, Top};
pub use trie::ProofTrie;
