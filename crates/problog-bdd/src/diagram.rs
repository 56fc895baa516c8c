//! A finished diagram as plain data, the same for every backend.

use crate::BddError;

/// Where an edge of a [`Diagram`] leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Link {
    /// The 0-terminal.
    False,
    /// The 1-terminal.
    True,
    /// The decision at this position in [`Diagram::decisions`].
    Decision(u32),
}

/// An inner node of a [`Diagram`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decision {
    /// The variable that is tested.
    pub variable: u32,
    /// Followed when the variable is false.
    pub low: Link,
    /// Followed when the variable is true.
    pub high: Link,
}

/// An ordered binary decision diagram, as an array with children before their parents.
#[derive(Clone, Debug)]
pub struct Diagram {
    decisions: Vec<Decision>,
    root: Link,
}

impl Diagram {
    /// A diagram of these decisions. It need not be reduced.
    ///
    /// # Errors
    ///
    /// [`BddError::Backend`] unless the root exists, and every link to a decision leads to an
    /// earlier position and a greater variable.
    pub fn new(decisions: Vec<Decision>, root: Link) -> Result<Self, BddError> {
        let invalid = |problem| Err(BddError::Backend(format!("invalid diagram: {problem}")));
        for (position, parent) in decisions.iter().enumerate() {
            for link in [parent.low, parent.high] {
                let Link::Decision(child) = link else { continue };
                match decisions[..position].get(child as usize) {
                    None => return invalid("a decision does not come after its children"),
                    Some(child) if child.variable <= parent.variable => {
                        return invalid("the variables are out of order");
                    }
                    Some(_) => {}
                }
            }
        }
        if matches!(root, Link::Decision(root) if root as usize >= decisions.len()) {
            return invalid("the root does not exist");
        }
        Ok(Self { decisions, root })
    }

    /// The inner nodes, each after its children.
    pub fn decisions(&self) -> &[Decision] {
        &self.decisions
    }

    /// Where evaluation starts.
    pub fn root(&self) -> Link {
        self.root
    }
}
