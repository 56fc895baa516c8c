//! Tables in Markdown, padded so that they also read well in a terminal.

/// A heading, and the text of a row under it.
pub(crate) type Column<'a, Row> = (&'a str, &'a dyn Fn(&Row) -> Option<String>);

/// A section with one table, without the columns that have nothing in them.
pub(crate) fn section<Row>(title: &str, rows: &[Row], columns: &[Column<Row>]) -> String {
    let mut lines = vec![String::from("|"); rows.len() + 2];
    for (heading, text) in columns {
        let mut texts: Vec<_> = rows.iter().map(|row| text(row).unwrap_or_default()).collect();
        if texts.iter().all(String::is_empty) {
            continue;
        }
        texts.insert(0, (*heading).to_owned());
        let width = texts.iter().map(|text| text.chars().count()).fold(3, usize::max);
        texts.insert(1, format!("{:->width$}", ":"));
        for (line, text) in lines.iter_mut().zip(texts) {
            *line += &format!(" {text:>width$} |");
        }
    }
    format!("## {title}\n\n{}\n\n", lines.join("\n"))
}

pub(crate) fn milliseconds(seconds: f64) -> String {
    let decimals = [0.1, 0.01, 0.001].iter().filter(|&&step| seconds < step).count();
    format!("{:.decimals$}", seconds * 1e3)
}

/// The texts whose condition holds.
pub(crate) fn notes_that_apply(notes: &[(bool, &str)]) -> impl Iterator<Item = String> {
    notes.iter().filter(|(applies, _)| *applies).map(|&(_, text)| text.to_owned())
}
