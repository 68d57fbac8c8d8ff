//! Decodes text files.

use std::error::Error;
use std::fmt::Display;
use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::marks::Mark;
use super::place::Place;
use super::{Outcome, input, notes};

/// The flags of every example that reads a table or a list.
#[derive(clap::Args)]
pub struct Reading {
    /// The code page of a file that is not Unicode, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// The decimal mark, for numbers such as 1.200 [default: what each column shows]
    #[arg(long, value_enum, value_name = "MARK")]
    decimal_mark: Option<Mark>,
    /// The largest file to accept, once it is unpacked
    #[arg(long, value_name = "BYTES", default_value_t = 1 << 30)]
    max_bytes: u64,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label(name.as_bytes()).ok_or("no encoding has this name")
}

/// A file's text, with plain spaces and a line feed after every line.
pub struct Text {
    pub path: PathBuf,
    pub content: String,
    pub decimal_mark: Option<Mark>,
}

impl Reading {
    /// The file at `path`, or else `sample`.
    pub fn read_or(&self, path: Option<&Path>, sample: &str) -> Outcome<Text> {
        path.map_or_else(
            || {
                Ok(Text {
                    path: "the sample".into(),
                    content: sample.to_owned(),
                    decimal_mark: None,
                })
            },
            |path| self.read(path),
        )
    }

    pub fn read(&self, path: &Path) -> Outcome<Text> {
        let mut bytes = Vec::new();
        input::open(path)?
            .take(self.max_bytes.saturating_add(1))
            .read_to_end(&mut bytes)
            .map_err(|error| input::refuse(path, error))?;
        if bytes.len() as u64 > self.max_bytes {
            return Err(input::refuse(
                path,
                format!("more bytes than the limit of {}: see --max-bytes", self.max_bytes),
            ));
        }
        let text = self.decode(&bytes, path).map_err(|cause| input::refuse(path, cause))?;
        let plain = |character: char| match character {
            '\r' => Some('\n'),
            '\u{feff}' | '\u{200b}' => None,
            '\u{2212}' => Some('-'),
            _ if character.is_whitespace() && !character.is_ascii() => Some(' '),
            _ => Some(character),
        };
        let content: String = text
            .trim_end_matches(['\u{1a}', '\0'])
            .replace("\r\n", "\n")
            .chars()
            .filter_map(plain)
            .collect();
        match content.find('\0') {
            Some(_) => Err(input::refuse(path, "this is not a text file")),
            None if content.trim().is_empty() => Err(input::refuse(path, "the file is empty")),
            None => Ok(Text {
                path: path.to_owned(),
                content: content + "\n",
                decimal_mark: self.decimal_mark,
            }),
        }
    }

    /// Goes by the byte-order mark, or else by the zero bytes of a first ASCII character.
    fn decode(&self, bytes: &[u8], path: &Path) -> Result<String, String> {
        let utf32 = |unit: fn([u8; 4]) -> u32| {
            let characters =
                bytes.chunks(4).map(|bytes| char::from_u32(unit(bytes.try_into().ok()?)));
            characters.collect::<Option<String>>().ok_or("this is not valid UTF-32".to_owned())
        };
        let encoding = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, ..] => return utf32(u32::from_le_bytes),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, ..] => return utf32(u32::from_be_bytes),
            [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => UTF_16LE,
            [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => UTF_16BE,
            _ => match (std::str::from_utf8(bytes), self.encoding) {
                (Ok(text), None) => return Ok(text.to_owned()),
                (_, Some(encoding)) => encoding,
                (Err(_), None) if !looks_western(bytes) => {
                    return Err("this is not valid UTF-8, and does not say its code page: name it with --encoding".to_owned());
                }
                (Err(_), None) => {
                    notes::add(format!(
                        "{} is not Unicode, and does not say its code page: it is read as windows-1252, or see --encoding",
                        path.display()
                    ));
                    WINDOWS_1252
                }
            },
        };
        let (text, encoding, has_errors) = encoding.decode(bytes);
        if has_errors {
            Err(format!("this is not valid {}", encoding.name()))
        } else {
            Ok(text.into_owned())
        }
    }
}

/// Accents come singly among plain letters, and do not happen to spell UTF-8.
fn looks_western(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii())
        && bytes.windows(4).all(|run| run.iter().any(u8::is_ascii))
}

impl Text {
    /// Each line that is not blank, trimmed.
    pub fn lines(&self) -> impl Iterator<Item = (Place<'_>, &str)> {
        let lines =
            self.content.lines().map(str::trim).zip(1..).filter(|(text, _)| !text.is_empty());
        lines.map(|(text, line)| (Place { path: &self.path, line }, text))
    }

    pub fn refuse(&self, cause: impl Display) -> Box<dyn Error> {
        input::refuse(&self.path, cause)
    }

    pub fn note(&self, note: impl Display) {
        notes::add(self.refuse(note));
    }

    /// Says what the file was taken to be.
    pub fn summarize(&self, summary: impl Display) {
        notes::summarize(self.refuse(summary));
    }
}
