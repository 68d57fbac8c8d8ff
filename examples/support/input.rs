//! Opens a file by its content: compressed or not, whatever its name.

use std::error::Error;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Outcome;

/// Reading a file of more bytes than this shows progress, on a terminal.
const LARGE: u64 = 32 << 20;
/// Enough to see a tar archive's mark.
const START: u64 = 512;

/// Marks of formats that hold several files or are no text, with their offsets.
const OTHER_FORMATS: [(usize, &[u8], &str); 9] = [
    (0, b"PK\x03\x04", "a zip archive or a spreadsheet"),
    (257, b"ustar", "a tar archive"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive"),
    (0, b"Rar!\x1a", "a RAR archive"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd"),
    (0, b"\x04\x22\x4d\x18", "compressed with LZ4"),
    (0, b"\x1f\x9d", "compressed with Unix compress"),
    (0, b"\x5d\0\0\x80", "compressed with LZMA"),
    (0, b"\xd0\xcf\x11\xe0", "an old Office file"),
];

/// A failure that names its file.
pub fn refuse(path: &Path, cause: impl Display) -> Box<dyn Error> {
    let name =
        if path == Path::new("-") { "standard input".into() } else { path.to_string_lossy() };
    format!("{name}: {cause}").into()
}

/// The contents of a file, or of standard input for `-`, with gzip, bzip2 or xz undone.
pub fn open(path: &Path) -> Outcome<Box<dyn Read>> {
    let named = |error| refuse(path, error);
    let (start, input) = peek(open_raw(path).map_err(named)?).map_err(named)?;
    let (start, input) = match start[..] {
        [0x1f, 0x8b, ..] => peek(Box::new(flate2::read::MultiGzDecoder::new(input))),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            peek(Box::new(bzip2::read::MultiBzDecoder::new(input)))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            peek(Box::new(lzma_rust2::XzReader::new(io::BufReader::new(input), true)))
        }
        _ => Ok((start, input)),
    }
    .map_err(named)?;
    match OTHER_FORMATS
        .iter()
        .find(|(at, mark, _)| start.get(*at..).is_some_and(|rest| rest.starts_with(mark)))
    {
        Some((_, _, format)) => {
            Err(refuse(path, format!("this is {format}: unpack it or save it as text first")))
        }
        None => Ok(input),
    }
}

fn open_raw(path: &Path) -> io::Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    let bar = if length > LARGE { ProgressBar::new(length) } else { ProgressBar::hidden() };
    let style = ProgressStyle::with_template("reading {wide_bar} {bytes}/{total_bytes}")
        .map_err(io::Error::other)?;
    Ok(Box::new(bar.with_style(style).with_finish(ProgressFinish::AndClear).wrap_read(file)))
}

/// The first bytes, and the whole input again.
fn peek(mut input: Box<dyn Read>) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut start = Vec::new();
    input.by_ref().take(START).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(input))))
}
