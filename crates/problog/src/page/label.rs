//! Text broken into lines, with a size. No font is at hand, so widths are generous guesses.

use super::markup::{escaped, is_hidden};

/// In ems.
const WIDEST_LINE: f64 = 9.5;
const NARROW_LINE: f64 = 5.5;
const LINE_HEIGHT: f64 = 1.2;
const MOST_LINES: usize = 3;
const PAUSES: [char; 7] = ['_', ' ', ',', '(', '/', ':', '-'];

pub(super) struct Label {
    lines: Vec<String>,
    font_size: f64,
}

fn ems(text: &str) -> f64 {
    let width = |character: char| match character {
        'i' | 'j' | 'l' | '.' | ',' | '\'' | ' ' | ':' | '/' => 0.34,
        'f' | 'r' | 't' | '(' | ')' | '-' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.98,
        'a'..='z' | '0'..='9' | '_' => 0.62,
        _ if is_hidden(character) => 0.62 * character.escape_default().len() as f64,
        ..'\u{1100}' => 0.8,
        _ => 1.25,
    };
    text.chars().map(width).sum()
}

impl Label {
    /// Breaks after punctuation if it can. What does not fit in a few lines is left out.
    pub(super) fn new(text: &str, font_size: f64) -> Self {
        let mut lines = Vec::new();
        let mut rest = text;
        while !rest.is_empty() && lines.len() < MOST_LINES {
            let mut ends = rest.char_indices().map(|(at, character)| at + character.len_utf8());
            let end = match ends.find(|&end| ems(&rest[..end]) > WIDEST_LINE) {
                Some(over) if over < rest.len() => {
                    let pause = rest[..over].rfind(PAUSES);
                    pause.filter(|&at| at > over / 4).map_or(over, |at| at + 1)
                }
                _ => rest.len(),
            };
            lines.push(rest[..end].to_owned());
            rest = &rest[end..];
        }
        if let (Some(last), false) = (lines.last_mut(), rest.is_empty()) {
            last.push('…');
        }
        Self { lines, font_size }
    }

    /// In two lines if punctuation allows, to save room across.
    pub(super) fn narrow(text: &str, font_size: f64) -> Self {
        let halves = text.match_indices(PAUSES).map(|(at, _)| text.split_at(at + 1));
        let width = |(first, second): &(&str, &str)| ems(first).max(ems(second));
        let is_middling = (NARROW_LINE..2.0 * WIDEST_LINE).contains(&ems(text));
        let best = halves.filter(|_| is_middling).min_by(|a, b| width(a).total_cmp(&width(b)));
        match best.filter(|halves| width(halves) <= WIDEST_LINE && !halves.1.is_empty()) {
            Some((first, second)) => Self { lines: vec![first.into(), second.into()], font_size },
            None => Self::new(text, font_size),
        }
    }

    /// The width and the height.
    pub(super) fn size(&self) -> [f64; 2] {
        let width = self.lines.iter().map(|line| ems(line)).fold(0.0, f64::max);
        [width, self.lines.len() as f64 * LINE_HEIGHT].map(|ems| ems * self.font_size)
    }

    /// SVG, centred on a point.
    pub(super) fn at(&self, [x, y]: [f64; 2]) -> String {
        let top = y - self.size()[1] / 2.0;
        let spans = self.lines.iter().enumerate().map(|(row, line)| {
            let baseline = top + (row as f64 * LINE_HEIGHT + 0.94) * self.font_size;
            format!(r#"<tspan x="{x:.1}" y="{baseline:.1}">{}</tspan>"#, escaped(line))
        });
        format!(r#"<text font-size="{}">{}</text>"#, self.font_size, spans.collect::<String>())
    }
}
