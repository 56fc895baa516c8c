//! Every link leads somewhere, and the README leads to every page.

use std::path::Path;

use super::{Page, assert_none, pages, root};

/// The targets of the relative links and images in a line.
fn targets(line: &str) -> Vec<String> {
    let outside_code: String = line.split('`').step_by(2).collect();
    let targets = outside_code.split("](").skip(1).filter_map(|rest| rest.split_once(')'));
    targets.map(|(target, _)| target.to_owned()).filter(|target| !target.contains("://")).collect()
}

/// The anchor that GitHub gives a line, if it is a heading.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')?.to_lowercase();
    let kept = title.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    Some(kept.collect::<String>().replace(' ', "-"))
}

fn resolves(page: &Page, target: &str) -> bool {
    let (file, fragment) = target.split_once('#').unwrap_or((target, ""));
    let from = Path::new(&page.name);
    let path = if file.is_empty() { from.to_owned() } else { from.with_file_name(file) };
    let has_heading = || {
        let lines = Page::read(path.to_str().unwrap()).prose;
        lines.iter().filter_map(|(_, line)| anchor(line)).any(|anchor| anchor == fragment)
    };
    root().join(&path).exists() && (fragment.is_empty() || has_heading())
}

#[test]
fn links_resolve() {
    let mut faults = Vec::new();
    for page in pages() {
        for (number, line) in &page.prose {
            let broken = targets(line).into_iter().filter(|target| !resolves(&page, target));
            faults
                .extend(broken.map(|target| page.fault(*number, format!("there is no {target}"))));
        }
    }
    assert_none(faults);
}

#[test]
fn the_readme_lists_every_page() {
    let readme = Page::read("README.md");
    let rows = readme.prose.iter().filter(|(_, line)| line.starts_with('|'));
    let listed: Vec<String> = rows.flat_map(|(_, row)| targets(row)).collect();
    let names = pages().into_iter().map(|page| page.name).filter(|name| *name != readme.name);
    let missing = names.filter(|name| !listed.contains(name));
    assert_none(missing.map(|name| format!("no table of README.md has {name}")));
}
