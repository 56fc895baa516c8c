//! The network that a goal must walk through, which bounds its probability from above.

use super::{Goal, Part, Program};
use crate::analysis::{End, Walk};
use crate::observer::ChoiceId;
use crate::term::Cell;

/// From and to, as numbers that are equal where the nodes are.
type Nodes = [u64; 2];
type Step = (Nodes, Option<ChoiceId>);

/// If the goal cannot succeed without a walk between two known nodes: those nodes, and each step
/// that the walk may take with the fact that it needs, unless there are more than `most`.
pub fn needed_walk(program: &Program, goal: &Goal, most: usize) -> Option<(Nodes, Vec<Step>)> {
    let (walk, ends) = find(program, goal)?;
    let mut steps = Vec::new();
    for &(number, next) in &walk.steps {
        let table = &program.definitions.tables[number as usize];
        let first = program.definitions.first_choices[number as usize];
        if steps.len() + table.len() > most {
            return None;
        }
        steps.extend((0..table.len()).map(|row| {
            let nodes = [1 - next, next].map(|column| table.columns[column][row].bits());
            (nodes, table.probability(row).map(|_| first + row as ChoiceId))
        }));
    }
    Some((ends.map(Cell::bits), steps))
}

/// Looks through conjunctions and predicates of one clause for a walk whose ends are constants.
fn find<'p>(program: &'p Program, goal: &Goal) -> Option<(&'p Walk, [Cell; 2])> {
    const MOST_GOALS: usize = 64;
    let (definitions, analysis) = (&*program.definitions, program.analysis());
    let mut pool = program.pool.clone();
    let goal = pool.import_with(goal.term().root(), program.database.double_quotes, |_, _| {});
    // Changed clauses are not among the definitions.
    if !program.database.predicates.is_empty()
        || analysis.effects(definitions, &pool, goal).may_change_state
    {
        return None;
    }
    // Each goal comes with the constants that variables of its clause are known to be.
    let mut goals: Vec<(Cell, Vec<(Cell, Cell)>)> = vec![(goal, Vec::new())];
    for position in 0..MOST_GOALS {
        let (goal, known) = goals.get(position)?.clone();
        let arguments = pool.arguments(goal);
        let value = |at: usize| match arguments[at] {
            constant if constant.is_constant() => Some(constant),
            other => known.iter().find(|(slot, _)| *slot == other).map(|&(_, value)| value),
        };
        if pool.name(goal) == "," && arguments.len() == 2 {
            goals.extend(arguments.iter().map(|&part| (part, known.clone())));
            continue;
        }
        let functor = pool.functor(goal).filter(|&functor| definitions.is_user_defined(functor));
        let Some(id) = functor.and_then(|functor| definitions.find_user(functor)) else { continue };
        if let Some(walk) = analysis.walks.get(&id) {
            let end = match walk.end {
                End::Argument(at) => value(at),
                End::Node(node) => Some(node),
            };
            if let Some(ends) = value(walk.here).zip(end) {
                return Some((walk, ends.into()));
            }
        } else if let [Part::Rule(clause)] = &definitions.predicates[id as usize].parts[..] {
            let slots = clause.arguments.iter().enumerate().filter(|(_, a)| a.as_slot().is_some());
            let known = slots.filter_map(|(at, &slot)| Some((slot, value(at)?)));
            goals.push((clause.body, known.collect()));
        }
    }
    None
}
