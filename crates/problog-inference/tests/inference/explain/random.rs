//! Explanations of random programs, against their worlds.

use problog_engine::ErrorKind;
use problog_inference::{Basis, ExplainOptions, Explanation, Proof, Reason, Solver, Strategy};

use super::oracle::{ATOMS, Fact, Facts, Model, name};
use crate::load;

const SHOWN: usize = 2;

type Event<'a> = &'a dyn Fn(&Facts, &[Option<bool>; ATOMS]) -> bool;

struct Oracle {
    model: Model,
    worlds: Vec<(Facts, [Option<bool>; ATOMS])>,
}

#[track_caller]
fn assert_near(found: f64, expected: f64, what: &str) {
    assert!((found - expected).abs() <= 1e-9 * expected.abs(), "{what}: {found} is not {expected}");
}

impl Oracle {
    fn weight(&self, event: Event, changed: Option<(Fact, f64)>) -> f64 {
        let worlds = self.worlds.iter().filter(|(world, values)| event(world, values));
        worlds.map(|(world, _)| self.model.weight(world, changed)).sum()
    }

    fn given(&self, event: Event, changed: Option<(Fact, f64)>) -> Option<f64> {
        let all = self.weight(&|_, _| true, changed);
        (all != 0.0).then(|| self.weight(event, changed) / all)
    }

    fn fact(&self, explanation: &Explanation, position: usize) -> Fact {
        let fact = &explanation.facts[position];
        let clause = fact.source.as_ref().unwrap().line - 1;
        let heads = &self.model.clauses[clause].heads;
        (clause, heads.iter().position(|&head| name(head) == fact.term.to_string()).unwrap())
    }

    fn facts(&self, explanation: &Explanation, proof: &Proof) -> Facts {
        self.model
            .with_siblings(proof.facts.iter().map(|it| (self.fact(explanation, it.fact), it.holds)))
    }

    fn check_proofs(&self, explanation: &Explanation, proofs: &[Facts], what: &str) {
        let score = |proof: &Facts| self.given(&|world, _| proof.is_subset(world), None).unwrap();
        let mut scores: Vec<f64> = proofs.iter().map(score).filter(|&score| score > 0.0).collect();
        scores.sort_by(|one, other| other.total_cmp(one));
        assert!(explanation.is_order_certain, "{what}");
        assert_eq!(explanation.proofs.len(), scores.len().min(SHOWN), "{what}");
        assert_eq!(explanation.has_more_proofs, scores.len() > SHOWN, "{what}");
        for (proof, best) in explanation.proofs.iter().zip(scores) {
            let facts = self.facts(explanation, proof);
            assert!(proofs.contains(&facts), "{what}: {facts:?} is no proof");
            assert_near(proof.probability, best, what);
            assert_near(proof.probability, score(&facts), what);
            assert_near(proof.prior, self.model.weight(&facts, None), what);
            self.check_tree(explanation, proof, &facts, what);
        }
    }

    /// Each step must be an instance of the clause on its line, from the proof's facts alone.
    fn check_tree(&self, explanation: &Explanation, proof: &Proof, facts: &Facts, what: &str) {
        let (tree, what) = (&proof.tree, &format!("{what}: {:#?}", proof.tree));
        let atom = |goal: &str| (0..ATOMS).find(|&atom| name(atom) == goal).unwrap();
        let below =
            |at: usize| tree[at + 1..].iter().take_while(move |it| it.depth > tree[at].depth);
        assert_eq!(
            (&tree[0].goal, below(0).count()),
            (&explanation.query, tree.len() - 1),
            "{what}"
        );
        for (at, step) in tree.iter().enumerate() {
            let goal = step.goal.to_string();
            let children = below(at).filter(|child| child.depth == step.depth + 1);
            let children: Vec<String> = children.map(|child| child.goal.to_string()).collect();
            let line = step.source.as_ref().map(|source| source.line - 1);
            match step.reason {
                Reason::Negation => {
                    assert_eq!(self.model.values(facts)[atom(&goal[2..])], Some(false), "{what}");
                }
                Reason::Certain => {
                    assert_eq!(self.model.values(&Facts::new())[atom(&goal)], Some(true), "{what}");
                }
                Reason::Repeated(first) => {
                    assert!(
                        tree[first].goal == step.goal && first + below(first).count() < at,
                        "{what}"
                    );
                    assert!(children.is_empty(), "{what}");
                }
                reason => {
                    let clause = &self.model.clauses[line.expect(what)];
                    let head =
                        clause.heads.iter().position(|&head| head == atom(&goal)).expect(what);
                    let written = |&(atom, holds)| {
                        if holds { name(atom) } else { format!("\\+{}", name(atom)) }
                    };
                    assert_eq!(
                        children,
                        clause.body.iter().map(written).collect::<Vec<_>>(),
                        "{what}"
                    );
                    if let Reason::Fact(position) = reason {
                        let fact = (line.unwrap(), head);
                        assert!(
                            self.fact(explanation, position) == fact
                                && facts.contains(&(fact, true)),
                            "{what}"
                        );
                    } else {
                        assert!(clause.labels.is_empty(), "{what}");
                    }
                }
            }
        }
    }

    fn check_figures(&self, explanation: &Explanation, event: Event, what: &str) {
        let answer = self.given(event, None).unwrap();
        assert_near(explanation.probability, answer, what);
        let sizes = explanation.facts.iter().map(|fact| fact.derivative.abs());
        assert!(sizes.is_sorted_by(|one, next| one * (1.0 + 1e-9) >= *next), "{what}");
        for fact in self.model.facts() {
            let what = &format!("{what}: {fact:?}");
            let label = self.model.clauses[fact.0].labels[fact.1];
            // The step must be small beside the scale on which the evidence changes.
            let all = |label| self.weight(&|_, _| true, Some((fact, label)));
            let step = 1e-4 * (all(label) / (all(1.0) - all(0.0)).abs()).min(1.0);
            let at = |label| self.given(event, Some((fact, label))).unwrap();
            let slope = (at(label + step) - at(label - step)) / (2.0 * step);
            let margin = 1e-6 * slope.abs() + 1e-14 / step;
            let listed =
                (0..explanation.facts.len()).find(|&at| self.fact(explanation, at) == fact);
            let listed = listed.map(|at| &explanation.facts[at]);
            let derivative = listed.map_or(0.0, |listed| listed.derivative);
            assert!((derivative - slope).abs() <= margin, "{what}: {derivative} is not {slope}");
            if let Some(listed) = listed {
                let without = self.given(event, Some((fact, 0.0)));
                assert_eq!(listed.without.is_some(), without.is_some(), "{what}");
                assert_near(listed.without.unwrap_or(0.0), without.unwrap_or(0.0), what);
            }
        }
    }
}

fn check(seeds: std::ops::Range<u64>, is_plain: bool, strategy: Strategy) {
    let (mut impossible, mut shown) = (0, 0);
    for seed in seeds {
        let model = Model::new(seed, is_plain);
        let (text, proofs) = (model.text(), model.proofs());
        let (program, oracle) = (load(&text), Oracle { worlds: model.worlds(), model });
        let goals: Vec<_> = (0..ATOMS).map(|atom| program.goal(&name(atom)).unwrap()).collect();
        let explain =
            |options| Solver::default().strategy(strategy).explain(&program, &goals, &options);
        let options = ExplainOptions::default().proofs(SHOWN);
        if oracle.given(&|_, _| true, None).is_none() {
            let error = explain(options).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InconsistentEvidence, "{text}");
            let culprit = error.location().unwrap().line() - 1 - oracle.model.clauses.len();
            assert!(error.message().starts_with(&name(oracle.model.evidence[culprit].0)), "{text}");
            impossible += 1;
            continue;
        }
        let [exact, bounded] =
            [options.clone(), options.best_proofs(SHOWN)].map(|it| explain(it).unwrap());
        for (atom, (exact, bounded)) in exact.iter().zip(&bounded).enumerate() {
            let what = &format!("{} of seed {seed} in\n{text}", name(atom));
            assert_eq!(exact.basis, Basis::Exact);
            oracle.check_proofs(exact, &proofs[atom], what);
            oracle.check_figures(exact, &|_, values| values[atom] == Some(true), what);

            let best: Vec<Facts> =
                bounded.proofs.iter().map(|it| oracle.facts(bounded, it)).collect();
            assert_eq!(bounded.basis, Basis::BestProofs(best.len()));
            oracle.check_proofs(bounded, &proofs[atom], what);
            oracle.check_figures(
                bounded,
                &|world, _| best.iter().any(|it| it.is_subset(world)),
                what,
            );
            shown += exact.proofs.len();
        }
    }
    assert!(impossible > 0 && shown > 500, "{impossible} impossible, {shown} proofs");
}

#[test]
fn with_cycles_negation_and_disjunctions() {
    check(0..100, false, Strategy::Auto);
}

#[test]
fn by_the_search_for_proofs() {
    check(300..400, true, Strategy::Sld);
}
