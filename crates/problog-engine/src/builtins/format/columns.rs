//! Text under construction, with the column stops of `~t`, `~|` and `~+`.

use crate::builtins::text::{append, repeat};
use crate::exception::Outcome;
use crate::term::Heap;

pub(super) struct Columns {
    text: String,
    column: usize,
    last_stop: usize,
    /// Where padding may go since the last stop, as byte offsets, and with which character.
    fills: Vec<(usize, char)>,
}

impl Columns {
    pub(super) fn starting_at(column: usize) -> Self {
        Self { text: String::new(), column, last_stop: 0, fills: Vec::new() }
    }

    pub(super) fn column(&self) -> usize {
        self.column
    }

    pub(super) fn last_stop(&self) -> usize {
        self.last_stop
    }

    pub(super) fn push(&mut self, heap: &Heap, text: &str) -> Outcome<()> {
        match text.rsplit_once('\n') {
            Some((_, last_line)) => {
                self.column = last_line.chars().count();
                self.last_stop = 0;
                self.fills.clear();
            }
            None => self.column += text.chars().count(),
        }
        append(heap, &mut self.text, text)
    }

    pub(super) fn allow_fill(&mut self, character: char) {
        self.fills.push((self.text.len(), character));
    }

    /// Pads the text since the last stop so that it reaches `column`, if it is not yet past it.
    pub(super) fn stop_at(&mut self, heap: &Heap, column: usize) -> Outcome<()> {
        if self.fills.is_empty() {
            self.allow_fill(' ');
        }
        let fills = std::mem::take(&mut self.fills);
        let padding = column.saturating_sub(self.column);
        let start = fills[0].0;
        let moved = self.text.split_off(start);
        for (index, &(offset, character)) in fills.iter().enumerate() {
            // What does not divide evenly goes to the last fills.
            let extra = usize::from(fills.len() - index <= padding % fills.len());
            let fill = repeat(heap, character, padding / fills.len() + extra)?;
            append(heap, &mut self.text, &fill)?;
            let end = fills.get(index + 1).map_or(moved.len(), |next| next.0 - start);
            self.text.push_str(&moved[offset - start..end]);
        }
        self.column += padding;
        self.last_stop = self.column;
        Ok(())
    }

    pub(super) fn finish(self) -> String {
        self.text
    }
}
