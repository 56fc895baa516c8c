//! Models with unknown parameters, and examples drawn from their true ones.

use std::array;

use super::model::{distribution, probability};
use crate::random::Random;

/// The atoms that an example observes, and whether each holds.
type Example = Vec<(String, bool)>;

pub(super) struct Problem {
    /// Without their full stops. Each parameter has a start, so that all systems take the same steps.
    pub clauses: Vec<String>,
    pub examples: Vec<Example>,
}

impl Problem {
    /// The examples as an evidence file.
    pub(super) fn evidence(&self) -> String {
        let text = |example: &Example| -> String {
            example.iter().map(|(atom, holds)| format!("evidence({atom},{holds}).\n")).collect()
        };
        self.examples.iter().map(text).collect::<Vec<_>>().join("----\n")
    }
}

fn parameter(random: &mut Random, atom: &str) -> String {
    format!("t({})::{atom}", probability(random, 0.2, 0.6))
}

/// Some of the numbers below `end`, rising.
fn some(random: &mut Random, count: usize, end: usize) -> Vec<usize> {
    let mut numbers: Vec<usize> = (0..end).collect();
    random.shuffle(&mut numbers);
    numbers.truncate(count);
    numbers.sort_unstable();
    numbers
}

/// Hidden diseases cause symptoms, through a noisy or: 51 parameters. Four symptoms of each patient
/// were looked for.
pub(super) fn diagnosis(patients: usize, random: &mut Random) -> Problem {
    const DISEASES: usize = 6;
    const SYMPTOMS: usize = 15;
    let mut clauses = vec![
        "symptom(S) :- leak(S)".to_owned(),
        "symptom(S) :- causes(D,S), disease(D)".to_owned(),
    ];
    clauses.extend((0..DISEASES).map(|d| parameter(random, &format!("disease(d{d})"))));
    let priors: [f64; DISEASES] = array::from_fn(|_| probability(random, 0.1, 0.4));
    let symptoms: [(f64, Vec<(usize, f64)>); SYMPTOMS] = array::from_fn(|s| {
        clauses.push(parameter(random, &format!("leak(s{s})")));
        let causes = some(random, 2, DISEASES).into_iter().map(|d| {
            clauses.push(parameter(random, &format!("causes(d{d},s{s})")));
            (d, probability(random, 0.4, 0.9))
        });
        let causes = causes.collect();
        (probability(random, 0.05, 0.2), causes)
    });
    let patient = |_| {
        let has = priors.map(|prior| random.fraction() < prior);
        let looked_for = some(random, 4, SYMPTOMS);
        let observe = |s: usize| {
            let (leak, causes) = &symptoms[s];
            let is_caused = causes.iter().any(|&(d, p)| has[d] && random.fraction() < p);
            (format!("symptom(s{s})"), is_caused || random.fraction() < *leak)
        };
        looked_for.into_iter().map(observe).collect()
    };
    Problem { clauses, examples: (0..patients).map(patient).collect() }
}

/// A hidden class decides the answers of a survey, through annotated disjunctions: 57 parameters.
/// Each person leaves out two of the six questions.
pub(super) fn survey(people: usize, random: &mut Random) -> Problem {
    const VALUES: usize = 3;
    const QUESTIONS: usize = 6;
    let mut clauses = Vec::new();
    let mut disjunction = |atom: &dyn Fn(usize) -> String, body: String| {
        let heads = distribution(random, VALUES).into_iter().enumerate();
        let heads: Vec<_> = heads.map(|(value, p)| format!("t({p})::{}", atom(value))).collect();
        clauses.push(heads.join("; ") + &body);
        distribution(random, VALUES)
    };
    let classes = disjunction(&|c| format!("class(c{c})"), String::new());
    let answers: [[Vec<f64>; VALUES]; QUESTIONS] = array::from_fn(|q| {
        array::from_fn(|c| {
            disjunction(&|a| format!("answer(q{q},a{a})"), format!(" :- class(c{c})"))
        })
    });
    let person = |_| {
        let class = outcome(random, &classes);
        let answered = some(random, QUESTIONS - 2, QUESTIONS).into_iter();
        let answer = |q: usize| format!("answer(q{q},a{})", outcome(random, &answers[q][class]));
        answered.map(answer).map(|atom| (atom, true)).collect()
    };
    Problem { clauses, examples: (0..people).map(person).collect() }
}

fn outcome(random: &mut Random, chances: &[f64]) -> usize {
    let mut left = random.fraction();
    let is_reached = |chance: &f64| {
        left -= chance;
        left < 0.0
    };
    chances.iter().position(is_reached).unwrap_or(0)
}

/// Each station of a line relays to the next two: 51 parameters. On each day, two messages were sent
/// over three stations, and got through or not.
pub(super) fn relays(days: usize, random: &mut Random) -> Problem {
    const STATIONS: usize = 27;
    const SPAN: usize = 3;
    // No link is tried in vain. ProbLog 2 would count it in the example, and so take smaller steps.
    let mut clauses = vec![
        "reaches(X,Y) :- link(X,Y)".to_owned(),
        "reaches(X,Y) :- between(1,2,D), Z is X + D, Z < Y, link(X,Z), reaches(Z,Y)".to_owned(),
    ];
    let ends = (0..STATIONS).flat_map(|from| [(from, from + 1), (from, from + 2)]);
    let links = ends.filter(|&(_, to)| to < STATIONS).map(|(from, to)| {
        clauses.push(parameter(random, &format!("link({from},{to})")));
        (from, to, probability(random, 0.3, 0.9))
    });
    let links: Vec<_> = links.collect();
    let day = |_| {
        let working: Vec<_> = links.iter().filter(|link| random.fraction() < link.2).collect();
        let observe = |start: usize| {
            let mut is_reached: [bool; STATIONS] = array::from_fn(|station| station == start);
            working.iter().for_each(|&&(from, to, _)| is_reached[to] |= is_reached[from]);
            (format!("reaches({start},{})", start + SPAN), is_reached[start + SPAN])
        };
        some(random, 2, STATIONS - SPAN).into_iter().map(observe).collect()
    };
    Problem { clauses, examples: (0..days).map(day).collect() }
}
