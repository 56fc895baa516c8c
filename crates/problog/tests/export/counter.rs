//! A weighted model counter that knows nothing but DIMACS.

use std::collections::HashMap;

#[derive(Default)]
pub(crate) struct Cnf {
    variables: i64,
    clauses: Vec<Vec<i64>>,
    weights: HashMap<i64, f64>,
    pub queries: Vec<(String, i64)>,
}

impl Cnf {
    pub(crate) fn parse(text: &str) -> Self {
        let (mut cnf, mut declared) = (Self::default(), 0);
        for line in text.lines() {
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["p", "cnf", variables, clauses] => {
                    (cnf.variables, declared) =
                        (variables.parse().unwrap(), clauses.parse().unwrap());
                }
                ["c", "p", "weight", literal, weight, "0"] => {
                    cnf.weights.insert(literal.parse().unwrap(), weight.parse().unwrap());
                }
                ["c", "query", literal, name] => {
                    cnf.queries.push((name.to_owned(), literal.parse().unwrap()))
                }
                ["c", ..] => {}
                [ref literals @ .., "0"] => {
                    cnf.clauses.push(literals.iter().map(|l| l.parse().unwrap()).collect())
                }
                _ => panic!("not DIMACS: {line}"),
            }
        }
        assert_eq!(cnf.clauses.len(), declared);
        assert!(cnf.clauses.iter().flatten().all(|literal| literal.abs() <= cnf.variables));
        cnf
    }

    /// The weight of the models in which the `unit` literal holds, if there is one.
    pub(crate) fn count(&self, unit: Option<i64>) -> f64 {
        let mut clauses = self.clauses.clone();
        clauses.extend(unit.map(|literal| vec![literal]));
        // With the weighted variables first, the others should follow from unit clauses.
        let mut open: Vec<i64> = (1..=self.variables).collect();
        open.sort_by_key(|variable| !self.weights.contains_key(variable));
        self.search(&clauses, &open)
    }

    fn search(&self, clauses: &[Vec<i64>], open: &[i64]) -> f64 {
        if clauses.iter().any(Vec::is_empty) {
            return 0.0;
        }
        let forced = clauses.iter().find(|clause| clause.len() == 1).map(|clause| clause[0].abs());
        let Some(variable) = forced.or(open.first().copied()) else { return 1.0 };
        let open: Vec<i64> = open.iter().copied().filter(|&other| other != variable).collect();
        let branch = |literal: i64| {
            let unmet = clauses.iter().filter(|clause| !clause.contains(&literal));
            let shorten =
                |clause: &Vec<i64>| clause.iter().copied().filter(|&l| l != -literal).collect();
            let rest: Vec<Vec<i64>> = unmet.map(shorten).collect();
            self.weights.get(&literal).unwrap_or(&1.0) * self.search(&rest, &open)
        };
        branch(variable) + branch(-variable)
    }
}
