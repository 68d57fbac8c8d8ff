//! The rule of `docs/architecture.md`: no folder imports from one that comes later in its table.

use std::path::Path;

/// Each name in a `use` line that starts with `prefix`, with the first part of its path.
fn imports<'a>(source: &'a str, prefix: &'a str) -> impl Iterator<Item = (&'a str, Vec<&'a str>)> {
    source.split(prefix).skip(1).map(|rest| {
        let line = rest.split(';').next().unwrap();
        let words: Vec<_> = line
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty())
            .collect();
        (if line.contains("::") { words[0] } else { "" }, words)
    })
}

fn check_below(path: &Path, own: usize, rank: &dyn Fn(&str) -> usize) {
    if path.is_dir() {
        return path
            .read_dir()
            .unwrap()
            .for_each(|entry| check_below(&entry.unwrap().path(), own, rank));
    }
    let source = std::fs::read_to_string(path).unwrap();
    for (folder, names) in imports(&source, "\nuse crate::").filter(|_| !path.ends_with("tests.rs"))
    {
        for name in if folder.is_empty() { names } else { vec![folder] } {
            assert!(rank(name) <= own, "{} imports {name}", path.display());
        }
    }
}

#[test]
fn no_folder_imports_from_one_above_it() {
    let rows = include_str!("../../docs/architecture.md")
        .lines()
        .filter_map(|line| line.strip_prefix("| `"));
    let parts: Vec<&str> = rows.map(|row| row.split(['/', '.']).next().unwrap()).collect();
    let exports: Vec<_> = imports(include_str!("../../src/lib.rs"), "\npub use ").collect();
    let rank = |name: &str| {
        let part = exports
            .iter()
            .find(|export| export.1[1..].contains(&name))
            .map_or(name, |export| export.0);
        parts
            .iter()
            .position(|&other| other == part)
            .unwrap_or_else(|| panic!("the table lacks {part}"))
    };
    for path in Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("src")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name != "lib" && name != "pages" {
            check_below(&path, rank(name), &rank);
        }
    }
}
