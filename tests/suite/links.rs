//! The manual's links lead somewhere, both as Markdown and in the reference.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.chain([root.join("README.md")]);
    paths.filter(|path| path.extension().is_some_and(|end| end == "md")).map(|path| {
        let text = read_to_string(&path).unwrap();
        (path, text.split("```").step_by(2).collect())
    })
}

fn has_heading(page: &str, anchor: &str) -> bool {
    page.lines().filter(|line| line.starts_with('#')).any(|line| {
        let title = line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        title.chars().filter(|&c| c.is_alphanumeric() || c == '-').eq(anchor.chars())
    })
}

#[test]
fn inline_links_name_files_and_headings_that_exist() {
    for (path, text) in pages() {
        let targets = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for target in targets.filter(|target| !target.starts_with("https://")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let linked = read_to_string(file).unwrap_or_else(|_| panic!("{path:?}: {target}"));
            assert!(anchor.is_empty() || has_heading(&linked, anchor), "{path:?}: {target}");
        }
    }
}

#[test]
fn each_linked_item_leads_to_its_source_and_to_its_reference() {
    let in_reference = include_str!("../../src/pages.rs");
    let in_reference: Vec<_> = in_reference.split([',', ' ', '\n']).collect();
    for (path, text) in pages() {
        for (item, after) in text.split("[`").skip(1).filter_map(|rest| rest.split_once("`]")) {
            if after.starts_with('(') {
                continue;
            }
            let definition = format!("[`{item}`]: ");
            let target = text.lines().find_map(|line| line.strip_prefix(&definition));
            let source = target.and_then(|file| read_to_string(path.with_file_name(file)).ok());
            let (source, name) = (source.unwrap_or_default(), item.rsplit("::").next().unwrap());
            let defines = |start| source.contains(&format!("{start}{name}"));
            assert!(
                ["pub fn ", "pub struct ", "\n    "].into_iter().any(defines),
                "{path:?}: {item}"
            );
            assert!(in_reference.contains(&item), "src/pages.rs lacks {item}");
        }
    }
}
