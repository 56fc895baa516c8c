//! The depth-first part of branch and bound.

use problog_bdd::Limits;

use crate::CircuitError;

/// A variable, and its values in the order in which to try them.
pub(super) type Branch = (usize, Vec<usize>);

/// Calls `examine` on partial assignments of `count` variables, beginning with the empty one. It
/// says how to split each, or nothing if no completion can beat the best that it has seen.
pub(super) fn explore(
    count: usize,
    limits: &Limits,
    mut examine: impl FnMut(&[Option<usize>]) -> Result<Option<Branch>, CircuitError>,
) -> Result<(), CircuitError> {
    let (mut partial, mut path) = (vec![None; count], Vec::new());
    loop {
        limits.poll()?;
        path.extend(examine(&partial)?.map(|(variable, values)| (variable, values.into_iter())));
        loop {
            let Some((variable, values)) = path.last_mut() else { return Ok(()) };
            partial[*variable] = values.next();
            if partial[*variable].is_some() {
                break;
            }
            path.pop();
        }
    }
}
