//! Matrix Market files. Their line of sizes, `3 3 1`, looks just like an entry.

use super::records::{Record, Records};
use super::{Doubt, Fault, Separator};

const LINE_ENDS: [char; 2] = ['\r', '\n'];

pub(super) struct Matrix {
    /// The offset just past the line of sizes.
    pub entries: usize,
    pub doubts: Vec<Doubt>,
}

impl Matrix {
    /// `None` if the text has no such banner.
    pub(super) fn find(text: &str) -> Result<Option<Self>, Fault> {
        if !text.get(..14).is_some_and(|start| start.eq_ignore_ascii_case("%%MatrixMarket")) {
            return Ok(None);
        }
        let banner = 0..text.find(LINE_ENDS).unwrap_or(text.len());
        let words = text[banner.clone()].to_lowercase();
        let mirror = match words.split_whitespace().collect::<Vec<_>>()[1..] {
            ["matrix", "coordinate", "real" | "integer", "general"] => None,
            ["matrix", "coordinate", "real" | "integer", "symmetric"] => {
                let message = "each entry is one fact, and its mirror image is not added";
                Some(Doubt::new(message, banner))
            }
            _ => {
                let message = "this kind of matrix does not list a probability with each entry";
                return Err(Fault::new(message, "export it as `coordinate real general`", banner));
            }
        };

        let comments = text.split_inclusive(LINE_ENDS).take_while(|line| !has_numbers(line));
        let start = comments.map(str::len).sum();
        let mut sizes = Record::default();
        Records::at(text, start, Separator::Spaces).read(&mut sizes)?;
        let is_size = |at| sizes.text(at).parse::<u64>().is_ok();
        if sizes.filled().len() != 3 || !(0..3).all(is_size) {
            let help = "give the numbers of rows, columns and entries before the entries";
            return Err(Fault::new("the matrix has no line of sizes", help, start..start));
        }
        let doubts = mirror.into_iter().chain(wrong_count(text, &sizes)).collect();
        Ok(Some(Self { entries: sizes.range.end, doubts }))
    }
}

/// The file was cut short, or its first entry was taken for the sizes.
fn wrong_count(text: &str, sizes: &Record) -> Option<Doubt> {
    let found = text[sizes.range.end..].split(LINE_ENDS).filter(|line| has_numbers(line)).count();
    let stated = sizes.text(2);
    let message =
        || format!("this line gives the number of entries as {stated}, but it is {found}");
    (stated.parse() != Ok(found)).then(|| Doubt::new(message(), sizes.range.clone()))
}

fn has_numbers(line: &str) -> bool {
    line.trim_start().starts_with(|first| first != '%')
}
