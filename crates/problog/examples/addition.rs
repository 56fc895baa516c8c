//! Learns which digit each of ten symbols stands for, from nothing but the sums of pairs of them.
//!
//! Run it with `cargo run --release -p problog --example addition`. The table of logits stands where
//! a neural network would read an image of a digit.

use problog::{Batch, Error, Program, Solver};

const DIGITS: usize = 10;
const HIDDEN: [usize; DIGITS] = [3, 1, 4, 0, 5, 9, 2, 6, 8, 7];
const STEPS: usize = 200;
const RATE: f64 = 5.0;

fn softmax(logits: [f64; DIGITS]) -> [f64; DIGITS] {
    let powers = logits.map(f64::exp);
    let total: f64 = powers.iter().sum();
    powers.map(|power| power / total)
}

fn main() -> Result<(), Error> {
    let heads: Vec<String> = (0..DIGITS).map(|digit| format!("0.1::digit(X,{digit})")).collect();
    let rule = "sum(S) :- digit(0,A), digit(1,B), S is A + B.";
    let mut program = Program::new();
    program.load("addition.pl", &format!("{}. {rule}", heads.join("; ")))?;
    let model = Solver::default().compile(&program, &[program.goal("sum(S)")?], &[])?;
    let (facts, queries) = (model.facts().len(), model.queries().len());

    // Where each side's digits are in a row of probabilities.
    let mut columns = [[0; DIGITS]; 2];
    for (side, columns) in columns.iter_mut().enumerate() {
        for (digit, column) in columns.iter_mut().enumerate() {
            *column = model.fact(&model.term(&format!("digit({side},{digit})"))?)?;
        }
    }
    // Each pair of symbols, and the query for its sum.
    let mut examples = Vec::new();
    for pair in (0..DIGITS).flat_map(|left| (0..DIGITS).map(move |right| [left, right])) {
        let sum = model.term(&format!("sum({})", HIDDEN[pair[0]] + HIDDEN[pair[1]]))?;
        examples.push((pair, model.query(&sum)?));
    }
    let mut weights = vec![0.0; examples.len() * queries];
    for (row, &(_, sum)) in weights.chunks_mut(queries).zip(&examples) {
        row[sum] = 1.0;
    }

    let mut logits = [[0.0; DIGITS]; DIGITS];
    let mut probabilities = vec![0.0; examples.len() * facts];
    for step in 0..=STEPS {
        let beliefs = logits.map(softmax);
        for (row, (pair, _)) in probabilities.chunks_mut(facts).zip(&examples) {
            for (&symbol, columns) in pair.iter().zip(columns) {
                columns.into_iter().zip(beliefs[symbol]).for_each(|(column, p)| row[column] = p);
            }
        }
        let found = model.gradient_batch(&weights, Batch::new(examples.len(), &probabilities))?;

        // The loss is the mean of -ln P(sum). Its gradient goes back through the softmax.
        let count = examples.len() as f64;
        let rows = found.facts.chunks(facts).zip(&found.values);
        for ((row, likelihood), (pair, _)) in rows.zip(&examples) {
            for (&symbol, columns) in pair.iter().zip(columns) {
                let slopes = columns.map(|column| -row[column] / likelihood / count);
                let mean: f64 = slopes.iter().zip(beliefs[symbol]).map(|(s, p)| s * p).sum();
                for (digit, logit) in logits[symbol].iter_mut().enumerate() {
                    *logit -= RATE * beliefs[symbol][digit] * (slopes[digit] - mean);
                }
            }
        }
        if step % 50 == 0 {
            let loss: f64 = found.values.iter().map(|likelihood| -likelihood.ln() / count).sum();
            println!("step {step:3}: loss {loss:.4}");
        }
    }

    for (symbol, belief) in logits.map(softmax).iter().enumerate() {
        let digit = (0..DIGITS).max_by(|&a, &b| belief[a].total_cmp(&belief[b])).unwrap_or(0);
        println!("symbol {symbol} is {digit}, with probability {:.3}", belief[digit]);
        assert_eq!(digit, HIDDEN[symbol]);
    }
    Ok(())
}
