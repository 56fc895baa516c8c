//! People who smoke from stress, or because a friend does.

use super::model::{Model, Variant, probability};
use crate::random::Random;

const CLIQUE: usize = 4;
/// The people whom a clique shares with the one before it and the one after it.
const FIRST: usize = 0;
const LAST: usize = CLIQUE - 1;
/// Influence crosses a clique with a probability below 0.4, so it goes round a ring of this many with
/// one below 1e-11. The formula leaves that out.
pub(super) const SHORTEST_RING: usize = 30;

fn rules() -> Vec<String> {
    ["smokes(X) :- stress(X)", "smokes(X) :- influences(Y,X), smokes(Y)"].map(String::from).into()
}

fn stress(person: usize, probability: f64) -> String {
    format!("{probability}::stress(p{person})")
}

fn influence(from: usize, to: usize, probability: f64) -> String {
    format!("{probability}::influences(p{from},p{to})")
}

fn smokes(person: usize) -> String {
    format!("smokes(p{person})")
}

/// Each newcomer makes two friends, and prefers those who have many (Barabási and Albert).
pub(super) fn society(people: usize, _: Variant, random: &mut Random) -> Model {
    let mut friends = vec![[0, 1]];
    for person in 2..people {
        let ends = friends.as_flattened();
        let first = ends[random.below(ends.len())];
        let others: Vec<_> = ends.iter().copied().filter(|&end| end != first).collect();
        friends.extend([[person, first], [person, others[random.below(others.len())]]]);
    }
    let mut clauses = rules();
    clauses.extend((0..people).map(|person| stress(person, probability(random, 0.1, 0.4))));
    for (from, to) in friends.into_iter().flat_map(|[a, b]| [(a, b), (b, a)]) {
        clauses.push(influence(from, to, probability(random, 0.1, 0.3)));
    }
    Model { clauses, queries: (0..people).map(|person| (smokes(person), None)).collect() }
}

struct Clique {
    /// The stress of all but the last person, who is the first of the next clique.
    stress: [f64; LAST],
    /// From whom, on whom.
    influence: [[f64; CLIQUE]; CLIQUE],
}

/// A ring of cliques is one cycle of the ground program. Everybody is queried.
pub(super) fn ring(size: usize, _: Variant, random: &mut Random) -> Model {
    let draw = |_| Clique {
        stress: [(); LAST].map(|()| probability(random, 0.1, 0.4)),
        influence: [(); CLIQUE].map(|()| [(); CLIQUE].map(|()| probability(random, 0.1, 0.25))),
    };
    let cliques: Vec<Clique> = (0..size).map(draw).collect();
    let next = |place: usize| (place + 1) % size;
    let calm = |place: usize| 1.0 - cliques[place].stress[FIRST];

    // The chance that nobody on one side makes a clique's first person smoke. Two rounds settle it.
    let (mut before, mut after) = (vec![1.0; size], vec![1.0; size]);
    for place in (0..size).chain(0..size) {
        before[next(place)] = cliques[place].abstains(LAST, [calm(place) * before[place], 1.0]);
        let back = size - 1 - place;
        after[back] = cliques[back].abstains(FIRST, [1.0, calm(next(back)) * after[next(back)]]);
    }

    let mut model = Model { clauses: rules(), queries: Vec::new() };
    for (place, clique) in cliques.iter().enumerate() {
        let person = |member: usize| (place * LAST + member) % (size * LAST);
        let ends = [calm(place) * before[place], calm(next(place)) * after[next(place)]];
        for member in 0..LAST {
            model.clauses.push(stress(person(member), clique.stress[member]));
            model.queries.push((smokes(person(member)), Some(1.0 - clique.abstains(member, ends))));
        }
        for (from, to) in pairs().filter(|(from, to)| from != to) {
            model.clauses.push(influence(person(from), person(to), clique.influence[from][to]));
        }
    }
    model
}

fn pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..CLIQUE).flat_map(|from| (0..CLIQUE).map(move |to| (from, to)))
}

impl Clique {
    /// The chance that a member does not smoke, given the chances that the first and the last have no
    /// cause outside the clique. It sums over the set of those whose influence reaches the member.
    fn abstains(&self, member: usize, [first, last]: [f64; 2]) -> f64 {
        let has = |set: usize, person: usize| set >> person & 1 == 1;
        let no_influence = |sources: usize, targets: usize| -> f64 {
            let crossing = pairs().filter(|&(from, to)| has(sources, from) && has(targets, to));
            crossing.map(|(from, to)| 1.0 - self.influence[from][to]).product()
        };
        let no_cause = |person: usize| match person {
            FIRST => first,
            LAST => last,
            _ => 1.0 - self.stress[person],
        };
        // The chance that all of a set reach the member, within that set.
        let mut all_reach = [0.0; 1 << CLIQUE];
        let mut total = 0.0;
        for set in (0..1 << CLIQUE).filter(|&set| has(set, member)) {
            let parts = (0..set).filter(|&part| part & !set == 0 && has(part, member));
            let fewer: f64 =
                parts.map(|part| all_reach[part] * no_influence(set & !part, part)).sum();
            all_reach[set] = 1.0 - fewer;
            let calm: f64 = (0..CLIQUE).filter(|&person| has(set, person)).map(no_cause).product();
            total += all_reach[set] * no_influence(!set, set) * calm;
        }
        total
    }
}
