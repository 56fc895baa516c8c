//! The manual and `--help` name the same modes and flags.

use std::collections::{BTreeMap, BTreeSet};

use super::page::code_spans;
use super::{Page, assert_none, pages};
use crate::output;

/// Their flags are those of `cargo xtask` and of the systems that it runs.
const BENCHMARK_PAGES: [&str; 3] = ["docs/biomine.md", "docs/peers.md", "docs/performance.md"];

/// A line that has one of these is about another program's flags.
const OTHER_PROGRAMS: [&str; 3] = ["cargo ", "pip ", "git "];

/// The manual names these to say that they are missing.
const MISSING: [&str; 3] = ["--keep-all", "--symbolic", "--transform-nnf"];

fn long_flags(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    words.filter(|word| {
        word.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic))
    })
}

fn help(mode: &str) -> String {
    String::from_utf8(output(&[], &format!("{mode} --help")).stdout).unwrap()
}

/// The modes that `--help` lists, after the default one, which has no name.
fn modes() -> Vec<String> {
    let help = help("");
    let rows = help.lines().skip_while(|line| !line.starts_with("Modes")).skip(1);
    let names = rows.map_while(|row| row.strip_prefix("  ")?.split_whitespace().next());
    let modes: Vec<String> = [""].into_iter().chain(names).map(str::to_owned).collect();
    assert!(modes.iter().any(|mode| mode == "explain"), "no list of modes in\n{help}");
    modes
}

fn flags_in_help(modes: &[String]) -> BTreeSet<String> {
    let helps: String = modes.iter().map(|mode| help(mode)).collect();
    long_flags(&helps).map(str::to_owned).collect()
}

/// Each flag in the manual, with a place that has it.
fn flags_in_manual() -> BTreeMap<String, String> {
    let mut flags = BTreeMap::new();
    for page in pages().iter().filter(|page| !BENCHMARK_PAGES.contains(&page.name.as_str())) {
        let spans =
            page.prose.iter().flat_map(|(at, line)| code_spans(line).map(|span| (*at, span)));
        for (line, code) in spans.chain(page.blocks.iter().flat_map(|block| block.lines())) {
            if !OTHER_PROGRAMS.iter().any(|program| code.contains(program)) {
                flags
                    .extend(long_flags(code).map(|flag| (flag.to_owned(), page.fault(line, flag))));
            }
        }
    }
    flags
}

#[test]
fn the_manual_has_every_mode_and_flag() {
    let (modes, documented) = (modes(), flags_in_manual());
    let page = Page::read("docs/command-line.md");
    let rows = page.prose.iter().filter(|(_, line)| line.starts_with('|'));
    let listed: BTreeSet<&str> = rows
        .flat_map(|(_, row)| code_spans(row))
        .filter_map(|span| span.split_whitespace().next())
        .collect();
    let flags = flags_in_help(&modes).into_iter().filter(|flag| !documented.contains_key(flag));
    let modes = modes.iter().skip(1).filter(|mode| !listed.contains(mode.as_str())).cloned();
    assert_none(flags.chain(modes).map(|name| format!("the manual lacks {name}")));
}

#[test]
fn the_command_has_every_flag_of_the_manual() {
    let modes = modes();
    let shown = flags_in_help(&modes);
    // `--help` hides the flags that are only there for ProbLog 2's scripts, so those are tried.
    let is_accepted = |flag: &str| {
        let error = |mode| output(&[], &format!("{mode} {flag} --help")).stderr;
        let unknown = format!("unexpected argument '{flag}'");
        let mut with_flags = modes.iter().filter(|mode| *mode != "help");
        with_flags.any(|mode| !String::from_utf8_lossy(&error(mode)).contains(&unknown))
    };
    assert_none(flags_in_manual().into_iter().filter_map(|(flag, place)| {
        let exists = shown.contains(&flag) || is_accepted(&flag);
        match (exists, MISSING.contains(&flag.as_str())) {
            (false, false) => Some(format!("{place} is no flag of any mode")),
            (true, true) => Some(format!("{place} is said to be missing")),
            _ => None,
        }
    }));
}
