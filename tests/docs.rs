//! Every command that the docs show with its output is run, and the output compared.

use crate::support::{Scratch, root};
use std::path::{Path, PathBuf};

fn pages(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { pages(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

fn all_pages() -> Vec<PathBuf> {
    [pages(&root().join("docs")), vec![root().join("README.md")]].concat()
}

/// The code blocks of a page that are marked with this language.
pub fn blocks(page: &Path, language: &str) -> Vec<String> {
    let text = std::fs::read_to_string(page).unwrap();
    let start = format!("```{language}\n");
    text.split(&start).skip(1).map(|rest| rest.split("```").next().unwrap().into()).collect()
}

/// A folder with a copy of the examples.
pub fn beside_examples() -> Scratch {
    let scratch = Scratch::new();
    assert!(
        scratch
            .command("cp")
            .arg("-r")
            .arg(root().join("examples"))
            .arg(".")
            .status()
            .unwrap()
            .success()
    );
    scratch
}

/// `[..]` stands for any text.
fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((head, tail)) = pattern.split_once("[..]") else {
        return pattern.trim_end() == line.trim_end();
    };
    let Some(rest) = line.strip_prefix(head) else { return false };
    (0..=rest.len()).any(|skip| rest.get(skip..).is_some_and(|rest| line_matches(tail, rest)))
}

/// `...` stands for any lines.
fn lines_match(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        (["...", rest @ ..], _) => (0..=lines.len()).any(|skip| lines_match(rest, &lines[skip..])),
        ([pattern, patterns @ ..], [line, lines @ ..]) => {
            line_matches(pattern, line) && lines_match(patterns, lines)
        }
        _ => patterns.is_empty() && lines.is_empty(),
    }
}

#[test]
fn the_commands_in_the_docs_print_what_is_shown() {
    let mut differences = Vec::new();
    for page in all_pages() {
        let scratch = beside_examples();
        let transcript = format!("\n{}", blocks(&page, "console").concat());
        for example in transcript.split("\n$ ").skip(1) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let status = command.rsplit_once("# exit ").map_or(0, |(_, n)| n.parse().unwrap());
            let run = scratch.shell(&format!("exec 2>&1; {command}"));
            let [shown, printed] =
                [shown, &run.stdout].map(|text| text.trim_end().lines().collect::<Vec<_>>());
            if run.status != status || !lines_match(&shown, &printed) {
                differences.push(format!(
                    "{}\n$ {command}\n{}exit {}",
                    page.display(),
                    run.stdout,
                    run.status
                ));
            }
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n\n"));
}

#[test]
fn the_readme_leads_to_a_page_for_each_verb() {
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    let help = Scratch::new().dehn(&["--help"]).exits(0).stdout;
    let listed = help.split("\n\n").find_map(|part| part.strip_prefix("Commands:\n")).unwrap();
    for verb in listed.lines().filter_map(|line| line.split_whitespace().next()) {
        assert!(verb == "help" || readme.contains(&format!("[`{verb}`](docs/")), "{verb}");
    }
}

#[test]
fn the_links_in_the_docs_lead_somewhere() {
    for page in all_pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap());
        for link in links.filter(|link| link.ends_with(".md") || link.ends_with(".svg")) {
            assert!(page.with_file_name(link).exists(), "{link} in {}", page.display());
        }
    }
}
