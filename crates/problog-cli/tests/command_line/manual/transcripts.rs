//! Runs the `console` blocks of each page, in order, in a directory that has `fixtures/`.

use std::path::Path;
use std::process::Command;
use std::{env, fs, iter, thread};

use super::page::Block;
use super::{Page, assert_none, pages, root};

/// A command of a transcript, what is typed to it, and what the page says that it prints.
#[derive(Default)]
struct Step<'a> {
    line: usize,
    command: String,
    input: String,
    expected: Vec<&'a str>,
}

fn steps(block: &Block) -> Option<Vec<Step<'_>>> {
    let mut steps: Vec<Step> = Vec::new();
    for (line, text) in block.lines() {
        if let Some(command) = text.strip_prefix("$ ") {
            steps.push(Step { line, command: command.to_owned(), ..Step::default() });
            continue;
        }
        let step = steps.last_mut()?;
        if step.command.ends_with(['\\', '|']) {
            step.command += &format!("\n{text}");
        } else if let Some(input) = text.strip_prefix("?- ") {
            step.input += &format!("{input}\n");
        } else {
            step.expected.push(text);
        }
    }
    Some(steps)
}

/// A terminal in a scratch directory. Only files and `$?` outlast a command.
struct Terminal {
    directory: tempfile::TempDir,
    status: i32,
}

impl Terminal {
    fn new() -> Terminal {
        let directory = tempfile::tempdir().unwrap();
        let fixtures = directory.path().join("fixtures");
        fs::create_dir(&fixtures).unwrap();
        for entry in fs::read_dir(root().join("fixtures")).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), fixtures.join(entry.file_name())).unwrap();
        }
        Terminal { directory, status: 0 }
    }

    fn save(&self, name: &str, text: &str) {
        fs::write(self.directory.path().join(name), text).unwrap();
    }

    fn run(&mut self, step: &Step) -> String {
        let binaries = Path::new(env!("CARGO_BIN_EXE_problog")).parent().unwrap();
        let path = env::var_os("PATH").unwrap();
        let path = iter::once(binaries.to_owned()).chain(env::split_paths(&path));
        self.save(".input", &step.input);
        let output = Command::new("sh")
            .arg("-c")
            .arg(format!("exec <.input 2>&1; (exit {}); {}", self.status, step.command))
            .current_dir(&self.directory)
            .env("PATH", env::join_paths(path).unwrap())
            .env("HOME", self.directory.path())
            .output()
            .unwrap();
        self.status = output.status.code().unwrap_or(1);
        String::from_utf8_lossy(&output.stdout).into_owned()
    }
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("[..]") else { return pattern == line };
    line.strip_prefix(start).is_some_and(|line| {
        (0..=line.len()).filter_map(|at| line.get(at..)).any(|end| line_matches(rest, end))
    })
}

fn lines_match(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        (["...", rest @ ..], _) => (0..=lines.len()).any(|at| lines_match(rest, &lines[at..])),
        ([pattern, rest @ ..], [line, later @ ..]) => {
            line_matches(pattern, line) && lines_match(rest, later)
        }
        _ => patterns.is_empty() && lines.is_empty(),
    }
}

/// Blanks at the end of a line, or of the output, cannot be seen on a page.
fn output_matches(expected: &str, found: &str) -> bool {
    let [patterns, lines] = [expected, found]
        .map(|text| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>());
    lines_match(&patterns, &lines)
}

fn faults(page: &Page) -> Vec<String> {
    let mut terminal = Terminal::new();
    let mut faults = Vec::new();
    for block in &page.blocks {
        if let Some(name) = block.file_name() {
            terminal.save(name, &block.text);
        } else if block.language == "console" {
            let Some(steps) = steps(block) else {
                faults.push(page.fault(block.line, "a transcript must start with `$ `"));
                continue;
            };
            for step in steps {
                let (expected, found) = (step.expected.join("\n"), terminal.run(&step));
                if !output_matches(&expected, &found) {
                    let both = format!("--- the page has\n{expected}\n--- it prints\n{found}");
                    faults.push(page.fault(step.line, format!("{}\n{both}", step.command)));
                }
            }
        }
    }
    faults
}

#[test]
fn commands_print_what_the_pages_show() {
    let pages = pages();
    thread::scope(|scope| {
        let runs: Vec<_> = pages.iter().map(|page| scope.spawn(|| faults(page))).collect();
        assert_none(runs.into_iter().flat_map(|run| run.join().unwrap()));
    });
}

#[test]
fn only_wildcards_and_final_blanks_may_differ() {
    let found = "a:\t0.5   \nload time: 3 ms\nb\n\n";
    for expected in ["a:\t0.5\nload time: [..] ms\nb", "...\nb", "a[..]\n...\n[..]3[..]\n...\nb"] {
        assert!(output_matches(expected, found), "{expected}");
    }
    for expected in ["", "a:\t0.5", "a:\t0.6\n...", "...\nload time: [..] s\nb", "...\nb\nc"] {
        assert!(!output_matches(expected, found), "{expected}");
    }
}
