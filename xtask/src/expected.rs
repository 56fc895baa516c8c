//! The outcome that a program's comments ask for.
//!
//! Answers follow a line `%Expected outcome:` as `% atom probability`, or stand behind a query as
//! `% outcome: probability`. `% ERROR Name` in place of an answer asks for that error.

use anyhow::{Context, Result};

const RELATIVE_TOLERANCE: f64 = 1e-6;
/// A probability with fewer digits, such as 0.3, is taken to be exact and not rounded.
const FEWEST_ROUNDED_DIGITS: usize = 5;

#[derive(Debug, PartialEq)]
pub(crate) enum Expected {
    Answers(Vec<Answer>),
    Error(String),
}

#[derive(Debug, PartialEq)]
pub(crate) struct Answer {
    pub atom: String,
    pub probability: f64,
    tolerance: f64,
}

impl Answer {
    /// An answer that is not rounded, however few digits it has.
    pub(crate) fn exact(atom: &str, probability: f64) -> Self {
        let tolerance = RELATIVE_TOLERANCE * probability;
        Self { atom: atom.trim().to_owned(), probability, tolerance }
    }

    fn new(atom: &str, number: &str) -> Option<Self> {
        let probability: f64 = number.parse().ok()?;
        let mantissa = number.split(['e', 'E']).next()?;
        let digits = mantissa.trim_start_matches(['0', '.']).replace('.', "").len();
        let mut answer = Self::exact(atom, probability);
        if digits >= FEWEST_ROUNDED_DIGITS {
            let last_place = probability.log10().floor() + 1.0 - digits as f64;
            answer.tolerance = answer.tolerance.max(0.5 * 10f64.powf(last_place));
        }
        Some(answer)
    }

    pub(crate) fn accepts(&self, found: f64) -> bool {
        (found - self.probability).abs() <= self.tolerance
    }
}

impl Expected {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let mut answers = Vec::new();
        let mut in_list = false;
        for line in text.lines().map(str::trim) {
            if line.starts_with("%Expected outcome:") {
                in_list = true;
            } else if let (true, Some(entry)) = (in_list, line.strip_prefix('%')) {
                match entry.trim().rsplit_once(char::is_whitespace) {
                    Some(("ERROR", name)) => return Ok(Self::Error(name.to_owned())),
                    parts => answers.extend(parts.and_then(|(atom, p)| Answer::new(atom, p))),
                }
            } else {
                in_list = false;
                if let Some((query, number)) = line.split_once("% outcome:")
                    && !line.starts_with('%')
                {
                    let atom =
                        query.trim().strip_prefix("query(").and_then(|q| q.strip_suffix(")."));
                    let answer = atom.and_then(|atom| Answer::new(atom, number.trim()));
                    answers.push(answer.with_context(|| format!("cannot read {line:?}"))?);
                }
            }
        }
        Ok(Self::Answers(answers))
    }

    /// Answers replace those for the same atoms. An error replaces, or is replaced, as a whole.
    pub(crate) fn corrected_by(self, correction: Self) -> Self {
        match (self, correction) {
            (Self::Answers(mut answers), Self::Answers(corrected)) => {
                answers.retain(|answer| corrected.iter().all(|other| other.atom != answer.atom));
                answers.extend(corrected);
                Self::Answers(answers)
            }
            (_, correction) => correction,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_each_form() {
        let text =
            "%Expected outcome: \r\n% f([1, 2])\t0.5\n%% Facts:\n\n% not 1\nquery(q). % outcome: 1";
        let answers = [("f([1, 2])", "0.5"), ("q", "1")].map(|(a, p)| Answer::new(a, p).unwrap());
        assert_eq!(Expected::parse(text).unwrap(), Expected::Answers(answers.into()));
        let error = Expected::parse("%Expected outcome:\n% ERROR NegativeCycle").unwrap();
        assert_eq!(error, Expected::Error("NegativeCycle".to_owned()));
    }

    #[test]
    fn only_long_numbers_count_as_rounded() {
        let accepts = |number, found| Answer::new("a", number).unwrap().accepts(found);
        assert!(accepts("0.3", 0.3000001) && !accepts("0.3", 0.31));
        assert!(accepts("0.33333", 1.0 / 3.0) && !accepts("0.33334", 1.0 / 3.0));
        assert!(accepts("3.9220542e-09", 3.92205421e-9) && !accepts("3.9220542e-09", 0.0));
    }
}
