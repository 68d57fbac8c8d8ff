use std::path::PathBuf;

use clap::Parser;

use crate::{Args, run};

const PIPES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/pipes.max");

/// A file that is removed again.
struct Scratch(PathBuf);

impl Scratch {
    fn new(name: &str, text: impl AsRef<[u8]>) -> Self {
        let path = std::env::temp_dir().join(format!("petflow-{}-{name}", std::process::id()));
        std::fs::write(&path, text).unwrap();
        Self(path)
    }

    fn path(&self) -> &str {
        self.0.to_str().unwrap()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        std::fs::remove_file(&self.0).unwrap();
    }
}

/// The output with its lines joined by commas, or the message.
fn solve(arguments: &[&str]) -> String {
    let mut output = Vec::new();
    match run(&Args::parse_from([&["solve"], arguments].concat()), &mut output) {
        Ok(()) => String::from_utf8(output).unwrap().trim_end().replace('\n', ","),
        Err(error) => error.to_string(),
    }
}

#[test]
fn prints_what_the_flags_ask_for() {
    assert_eq!(solve(&[PIPES]), "s 17");
    assert_eq!(solve(&[PIPES, "--cut-only", "--side", "smallest"]), "s 17,n 1,n 2,n 3");
    assert_eq!(
        solve(&[PIPES, "--verify", "--algorithm", "arcs-scaling", "--start", "random"]),
        "s 17,c verified"
    );
    let stats = solve(&[PIPES, "--stats"]);
    assert!(
        stats.starts_with("c read_ms ")
            && stats.contains(",s 17,c solve_ms ")
            && stats.contains(",c arc_scans ")
    );

    let path = Scratch::new("path.max", "p max 4 3\nn 1 s\nn 4 t\na 3 4 1\na 1 2 1\na 2 3 5\n");
    assert_eq!(
        solve(&[path.path(), "--flows", "--side", "largest"]),
        "s 1,f 3 4 1,f 1 2 1,f 2 3 1,n 1,n 2,n 3"
    );
}

#[test]
fn picks_a_type_that_holds_the_answer() {
    for capacity in [u32::MAX.into(), u64::MAX.into(), u128::MAX / 2] {
        let file = Scratch::new(
            "wide.max",
            format!("p max 2 2\nn 1 s\nn 2 t\na 1 2 {capacity}\na 1 2 {capacity}\n"),
        );
        assert_eq!(solve(&[file.path(), "--verify"]), format!("s {},c verified", 2 * capacity));
    }
}

#[test]
fn runs_a_script_of_edits() {
    let file = Scratch::new("edited.max", "p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 3\n");
    let script = Scratch::new(
        "script",
        "c widen\r\nU 2 9\r\ns\r\nd 1\na 1 3 5000000000\na 1 2 1\nu 4 2\ns\nd 3\n",
    );
    assert_eq!(solve(&[file.path(), "--edits", script.path()]), "s 3,s 5,s 5000000002,s 2");
    let verified = solve(&[file.path(), "--edits", script.path(), "--flows", "--verify"]);
    assert!(
        verified.contains("s 5000000002,f 2 3 2,f 1 3 5000000000,f 1 2 2,c verified"),
        "{verified}"
    );
}

#[test]
fn names_file_line_and_cause() {
    let file = Scratch::new("bad.max", "p max 2 1\nn 1 s\nn 2 t\na 1 3 5\n");
    assert_eq!(
        solve(&[file.path()]),
        format!("{}: line 4: node id 3 is not between 1 and 2", file.path())
    );
    for (text, cause) in [
        ("d 1\nu 1 4\n", "line 2: arc 1 has been deleted"),
        ("u 10 4\n", "line 1: arc `10` is not between 1 and 9"),
        ("s\na 0 1 4\n", "line 2: node id 0 is not between 1 and 6"),
        ("u 1 -4\n", "line 1: the capacity -4 is negative"),
        ("x\n", "line 1: expected `u ARC CAP`, `a TAIL HEAD CAP`, `d ARC` or `s`, found `x`"),
    ] {
        let script = Scratch::new("bad-script", text);
        assert_eq!(
            solve(&[PIPES, "--edits", script.path()]),
            format!("{}: {cause}", script.path())
        );
    }
}

#[test]
fn solves_minimum_cost_files() {
    let answer = |text: &str, flags: &[&str]| {
        solve(&[&[Scratch::new("cost.min", text).path()], flags].concat())
    };
    let backwards = "p min 2 2\nn 1 -2\nn 2 2\na 1 2 -5 5 7\na 2 2 0 3 -1\n";
    for algorithm in ["auto", "paths", "network-simplex", "cost-scaling"] {
        assert_eq!(
            answer(backwards, &["--flows", "--verify", "--algorithm", algorithm]),
            "s -17,f 1 2 -2,f 2 2 3,c verified"
        );
    }
    assert!(
        answer(backwards, &["--algorithm", "trees"])
            .ends_with("`trees` is not for a `p min` problem")
    );
    assert!(
        answer("p min 1 1\na 1 1 0 9223372036854775807 -1\n", &[]).starts_with("s unbounded,c ")
    );
    assert!(answer("p min 2 0\nn 1 1\nn 2 -1\n", &[]).starts_with("s infeasible,c no flow"));
    assert!(answer("p min 1 0\nn 1 1\n", &[]).ends_with("sum to 1, not to zero"));
}

#[test]
fn takes_compressed_files_and_scripts_in_any_encoding() {
    use std::io::Write;
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&std::fs::read(PIPES).unwrap()).unwrap();
    let packed = gzip.finish().unwrap();
    let script: Vec<u8> = "\u{feff}Widening\r\nu 4 1.0e1 c wider\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(
        solve(&[
            Scratch::new("packed", &packed).path(),
            "--edits",
            Scratch::new("wide", script).path()
        ]),
        "s 17,s 19"
    );
    assert!(
        !solve(&[Scratch::new("cut-short", &packed[..packed.len() - 9]).path()]).starts_with("s ")
    );
    assert!(
        solve(&[Scratch::new("archive", b"PK\x03\x04").path()]).contains("this is a zip archive")
    );
    assert!(solve(&[PIPES, "--max-arcs", "8"]).ends_with("more arcs than the limit of 8"));
}
