//! As much of Markdown as the manual uses.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

pub(super) struct Page {
    /// Its path from the root of the repository.
    pub(super) name: String,
    pub(super) blocks: Vec<Block>,
    /// The lines outside the blocks, with their numbers.
    pub(super) prose: Vec<(usize, String)>,
}

/// A fenced block.
pub(super) struct Block {
    pub(super) language: String,
    /// The number of the first line inside the fence.
    pub(super) line: usize,
    pub(super) text: String,
}

pub(super) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The README, and then the pages under `docs/`.
pub(super) fn pages() -> Vec<Page> {
    let mut names = vec!["README.md".to_owned()];
    for entry in fs::read_dir(root().join("docs")).unwrap() {
        names.push(format!("docs/{}", entry.unwrap().file_name().display()));
    }
    names.sort();
    names.iter().filter(|name| name.ends_with(".md")).map(|name| Page::read(name)).collect()
}

/// What stands between backquotes.
pub(super) fn code_spans(line: &str) -> impl Iterator<Item = &str> {
    line.split('`').skip(1).step_by(2)
}

impl Page {
    pub(super) fn read(name: &str) -> Page {
        let text = fs::read_to_string(root().join(name)).unwrap();
        let mut page = Page { name: name.to_owned(), blocks: Vec::new(), prose: Vec::new() };
        let mut lines = (1..).zip(text.lines());
        while let Some((number, line)) = lines.next() {
            let Some(language) = line.strip_prefix("```") else {
                page.prose.push((number, line.to_owned()));
                continue;
            };
            let inside = lines.by_ref().map(|(_, line)| line).take_while(|&line| line != "```");
            let text = inside.flat_map(|line| [line, "\n"]).collect();
            page.blocks.push(Block { language: language.to_owned(), line: number + 1, text });
        }
        page
    }

    pub(super) fn fault(&self, line: usize, message: impl Display) -> String {
        format!("{}:{line}: {message}", self.name)
    }
}

impl Block {
    pub(super) fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        (self.line..).zip(self.text.lines())
    }

    /// The name in a first line such as `% coin.pl` or `# links.csv`.
    pub(super) fn file_name(&self) -> Option<&str> {
        let first = self.text.lines().next()?;
        let name = first.strip_prefix("% ").or(first.strip_prefix("# "))?;
        let (stem, extension) = name.rsplit_once('.')?;
        let is_word = |part: &str| {
            !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || "_-".contains(c))
        };
        (is_word(stem) && is_word(extension)).then_some(name)
    }
}
