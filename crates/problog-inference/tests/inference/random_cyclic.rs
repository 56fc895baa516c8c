//! Programs with cycles, negation, annotated disjunctions and evidence, against their worlds.

use problog_engine::ErrorKind;
use problog_inference::{Bounds, Method, Solver};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::{assert_sampled, load, sampling};

/// Atom n is written `s<n / 3>(n % 3)`. Atoms 0 to 2 are the
/// first stratum, and so on; a rule negates only lower ones.
pub(crate) const ATOMS: usize = 9;

struct Rule {
    heads: Vec<(usize, f64)>,
    body: Vec<(usize, bool)>,
    /// A goal for "some atom of this stratum holds", which is a call with a variable.
    some_of: Option<usize>,
}

pub(crate) struct Case {
    rules: Vec<Rule>,
    evidence: Vec<(usize, bool)>,
}

pub(crate) fn atom(number: usize) -> String {
    format!("s{}({})", number / 3, number % 3)
}

impl Case {
    pub(crate) fn new(random: &mut Xoshiro256PlusPlus) -> Self {
        let mut choices = 0;
        let mut rule = |random: &mut Xoshiro256PlusPlus| {
            let stratum = random.random_range(0..3);
            let head = |random: &mut Xoshiro256PlusPlus| 3 * stratum + random.random_range(0..3);
            let labels: &[f64] = match random.random_range(0..8) {
                _ if choices == 7 => &[1.0],
                0 => &[0.2, 0.5],
                1 => &[0.25, 0.25, 0.5],
                2..=4 => &[0.4],
                _ => &[1.0],
            };
            choices += usize::from(labels != [1.0]);
            let literal = |random: &mut Xoshiro256PlusPlus| {
                let goal = random.random_range(0..3 * stratum + 3);
                (goal, goal >= 3 * stratum || random.random_bool(0.5))
            };
            let length = random.random_range(usize::from(labels == [1.0])..3);
            Rule {
                heads: labels.iter().map(|&label| (head(random), label)).collect(),
                body: (0..length).map(|_| literal(random)).collect(),
                some_of: (labels == [1.0] && random.random_bool(0.3))
                    .then(|| random.random_range(0..=stratum)),
            }
        };
        let rules = (0..random.random_range(8..20)).map(|_| rule(random)).collect();
        let observed = random.random_range(0..3);
        let evidence = (0..observed)
            .map(|_| (random.random_range(0..ATOMS), random.random_bool(0.5)))
            .collect();
        Self { rules, evidence }
    }

    pub(crate) fn without_evidence(self) -> Self {
        Self { evidence: Vec::new(), ..self }
    }

    pub(crate) fn text(&self) -> String {
        let mut text = ":- dynamic s0/1, s1/1, s2/1.\n".to_owned();
        for Rule { heads, body, some_of } in &self.rules {
            let head = |&(head, label): &(usize, f64)| {
                if label == 1.0 { atom(head) } else { format!("{label}::{}", atom(head)) }
            };
            let literal = |&(goal, holds): &(usize, bool)| {
                format!("{}{}", if holds { "" } else { "\\+ " }, atom(goal))
            };
            let goals = some_of
                .iter()
                .map(|stratum| format!("s{stratum}(_)"))
                .chain(body.iter().map(literal));
            let goals: Vec<String> = goals.chain(["true".to_owned()]).collect();
            text += &format!(
                "{} :- {}.\n",
                heads.iter().map(head).collect::<Vec<_>>().join("; "),
                goals.join(", ")
            );
        }
        self.evidence.iter().fold(text, |text, (goal, holds)| {
            text + &format!("evidence({}, {holds}).\n", atom(*goal))
        })
    }

    /// The least model, stratum by stratum, where each rule has the head that was chosen for it.
    fn model(&self, chosen: &[Option<usize>]) -> [bool; ATOMS] {
        let mut model = [false; ATOMS];
        for stratum in [0, 0, 0, 1, 1, 1, 2, 2, 2] {
            for (rule, head) in self.rules.iter().zip(chosen) {
                let fires = rule.body.iter().all(|&(goal, holds)| model[goal] == holds)
                    && rule.some_of.is_none_or(|some| model[3 * some..][..3].contains(&true));
                if let Some(head) = head.filter(|head| fires && head / 3 == stratum) {
                    model[head] = true;
                }
            }
        }
        model
    }

    /// The model and the probability of each world that agrees with the evidence.
    pub(crate) fn worlds(&self) -> Vec<([bool; ATOMS], f64)> {
        let mut worlds = vec![(Vec::new(), 1.0)];
        for Rule { heads, .. } in &self.rules {
            let rest = 1.0 - heads.iter().map(|(_, label)| label).sum::<f64>();
            let options: Vec<_> =
                heads.iter().map(|&(head, p)| (Some(head), p)).chain([(None, rest)]).collect();
            let extend = |(chosen, weight): (Vec<Option<usize>>, f64)| {
                let possible = options.iter().filter(|(_, p)| *p > 0.0);
                possible.map(move |&(head, p)| ([&chosen[..], &[head]].concat(), weight * p))
            };
            worlds = worlds.into_iter().flat_map(extend).collect();
        }
        let models = worlds.into_iter().map(|(chosen, weight)| (self.model(&chosen), weight));
        let agrees = |model: &[bool]| self.evidence.iter().all(|&(at, holds)| model[at] == holds);
        models.filter(|(model, _)| agrees(model)).collect()
    }

    /// The probability of the evidence, and of each atom together with it.
    fn enumerate(&self) -> (f64, [f64; ATOMS]) {
        let (mut total, mut joint) = (0.0, [0.0; ATOMS]);
        for (model, weight) in self.worlds() {
            total += weight;
            (0..ATOMS).filter(|&goal| model[goal]).for_each(|goal| joint[goal] += weight);
        }
        (total, joint)
    }
}

#[test]
fn cyclic_programs_agree_with_their_worlds() {
    let mut uncertain = 0;
    for seed in 0..300 {
        let case = Case::new(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let (text, (total, joint)) = (case.text(), case.enumerate());
        let program = load(&text);
        let goals: Vec<_> = (0..ATOMS).map(|goal| program.goal(&atom(goal)).unwrap()).collect();
        if total == 0.0 {
            let error = Solver::new(Method::Exact).solve(&program, &goals).expect_err(&text);
            assert_eq!(error.kind(), ErrorKind::InconsistentEvidence, "{text}");
            continue;
        }
        let expected = joint.map(|joint| joint / total);
        uncertain += expected.iter().filter(|p| (0.01..0.99).contains(*p)).count();
        let mut methods = vec![(Method::Exact, 0.0), (Method::Bounds(Bounds::new(0.1)), 0.1)];
        if case.evidence.is_empty() {
            methods.push((Method::KBest(usize::MAX), 0.0));
        }
        for (backend, (method, width)) in
            problog_bdd::backends().iter().flat_map(|b| methods.iter().map(move |m| (b, m)))
        {
            let estimates =
                Solver::new(*method).backend(backend.clone()).solve(&program, &goals).expect(&text);
            for (estimate, expected) in estimates.iter().zip(expected) {
                let (lower, upper) = (
                    estimate.lower.or(estimate.probability).unwrap(),
                    estimate.upper.or(estimate.probability).unwrap(),
                );
                let is_right = lower - 1e-12 <= expected
                    && expected <= upper + 1e-12
                    && upper - lower <= *width;
                assert!(is_right, "{estimate:?} should be {expected} in\n{text}");
            }
        }
        let goal = seed as usize % ATOMS;
        let sampled = Solver::new(sampling(0.1))
            .threads(1)
            .solve(&program, &goals[goal..=goal])
            .expect(&text);
        assert_sampled(&sampled[0], expected[goal]);
    }
    assert!(uncertain > 500, "only {uncertain} answers were uncertain");
}
