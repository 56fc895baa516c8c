//! Holds README.md and `docs/` to what the command does.
//!
//! | in a page | what the tests do |
//! |---|---|
//! | a block whose first line is `% name.pl` or `# name.csv` | save it under that name |
//! | a `console` block | run each `$` line, with the `?-` lines as its input, and compare the rest |
//! | `...` as a line of output, or `[..]` in one | let it stand for any lines, or any text |
//! | any other `prolog` block | parse it |
//! | a `rust` block | see that `xtask/src/lib.rs` makes a doctest of it |
//! | a link, a flag, a listed predicate | see that it exists |

mod flags;
mod links;
mod page;
mod predicates;
#[cfg(unix)]
mod transcripts;

use std::fs;

use problog::syntax::{Operators, Reader};

use page::{Page, pages, root};

/// Reports every fault at once, since a page seldom has just one.
#[track_caller]
fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<String> = faults.into_iter().collect();
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

#[test]
fn no_block_escapes_its_check() {
    let doctested = fs::read_to_string(root().join("xtask/src/lib.rs")).unwrap();
    let mut faults = Vec::new();
    for page in pages() {
        for block in &page.blocks {
            let has_command = block.text.lines().any(|line| line.starts_with("$ "));
            let fault = match block.language.as_str() {
                "" => "the block names no language, so rustdoc would take it for Rust",
                "rust" if !doctested.contains(&page.name) => "add the page to xtask/src/lib.rs",
                "console" => continue,
                _ if has_command => "a transcript belongs in a `console` block",
                _ => continue,
            };
            faults.push(page.fault(block.line, fault));
        }
    }
    assert_none(faults);
}

#[test]
fn programs_that_are_not_run_parse() {
    let operators = Operators::default();
    let mut faults = Vec::new();
    for page in pages() {
        let programs = page.blocks.iter().filter(|block| block.language == "prolog");
        for block in programs.filter(|block| block.file_name().is_none()) {
            let mut reader = Reader::new(&block.text);
            while let Some(clause) = reader.next_clause(&operators) {
                faults.extend(clause.err().map(|error| page.fault(block.line, error)));
            }
        }
    }
    assert_none(faults);
}
