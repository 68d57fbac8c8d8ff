//! Splits a stream into lines of bytes, whatever its encoding and line endings.

use std::io::{self, BufRead, BufReader, Read};

use super::fields::split;
use super::{Cause, Limits, ReadError};

/// The size and byte order of a code unit. Records are ASCII, so nothing more need be known.
#[derive(Clone, Copy)]
struct Encoding {
    width: usize,
    big_endian: bool,
}

impl Encoding {
    /// Goes by the byte-order mark, or else by the zero bytes of a first ASCII character.
    fn detect(start: &[u8]) -> Self {
        let (width, big_endian) = match start {
            [0xff, 0xfe, 0, 0] | [1..=0xff, 0, 0, 0] => (4, false),
            [0, 0, 0xfe, 0xff] | [0, 0, 0, 1..=0xff] => (4, true),
            [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => (2, false),
            [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => (2, true),
            _ => (1, false),
        };
        Self { width, big_endian }
    }

    fn decode(self, unit: &[u8]) -> char {
        let append = |code: u32, &byte: &u8| (code << 8) | u32::from(byte);
        let code = if self.big_endian {
            unit.iter().fold(0, append)
        } else {
            unit.iter().rfold(0, append)
        };
        char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

pub(super) struct Lines<R> {
    input: BufReader<io::Chain<io::Cursor<Vec<u8>>, R>>,
    encoding: Encoding,
    most_bytes: usize,
    line: Vec<u8>,
    /// The bytes so far of a code unit that is wider than one.
    unit: Vec<u8>,
    /// Whether the last line ended in a carriage return, to which a line feed may belong.
    after_return: bool,
    /// The number of the last line that was begun.
    pub number: u64,
}

impl<R: Read> Lines<R> {
    pub fn open(mut input: R, limits: Limits) -> Result<Self, ReadError> {
        let most_bytes = limits.line_bytes;
        let mut start = Vec::new();
        input
            .by_ref()
            .take(4)
            .read_to_end(&mut start)
            .map_err(|error| ReadError { line: 1, cause: Cause::Io(error) })?;
        let encoding = Encoding::detect(&start);
        let input = BufReader::with_capacity(1 << 16, io::Cursor::new(start).chain(input));
        let (line, unit) = (Vec::new(), Vec::new());
        Ok(Self { input, encoding, most_bytes, line, unit, after_return: false, number: 0 })
    }

    /// Shows `visit` each line that is left, with its letter, unless it is blank or a comment.
    pub fn for_each(
        &mut self,
        mut visit: impl FnMut(Option<u8>, &[u8]) -> Result<(), Cause>,
    ) -> Result<(), ReadError> {
        let mut read = || {
            while let Some(line) = self.next()? {
                match split::<0>(line).0 {
                    Some(b'c') => {}
                    letter => visit(letter, line)?,
                }
            }
            Ok(())
        };
        read().map_err(|cause| ReadError { line: self.number, cause })
    }

    /// The next line, in which every kind of blank has become an ASCII one.
    pub fn next(&mut self) -> Result<Option<&[u8]>, Cause> {
        self.line.clear();
        self.number += 1;
        loop {
            match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(Cause::Io(error)),
                Ok([]) if !self.unit.is_empty() => {
                    // A file that ends within a character was cut short, unless that is a Ctrl-Z.
                    self.line.push(if self.unit == [CTRL_Z] { b' ' } else { b'?' });
                    self.unit.clear();
                }
                Ok([]) if self.line.is_empty() => {
                    self.number = (self.number - 1).max(1);
                    return Ok(None);
                }
                Ok([]) => break,
                Ok(_) => {}
            }
            let ending =
                if self.encoding.width == 1 { self.copy_bytes() } else { self.copy_unit() };
            if self.line.len() > self.most_bytes {
                return Err(Cause::LimitExceeded {
                    what: "bytes in a line",
                    limit: self.most_bytes,
                });
            }
            if let Some(ending) = ending {
                let after_return = std::mem::replace(&mut self.after_return, ending == b'\r');
                if !(after_return && ending == b'\n' && self.line.is_empty()) {
                    break;
                }
            }
        }
        blank_out_padding(&mut self.line);
        Ok(Some(&self.line))
    }

    /// Copies what is buffered of the line. Returns its ending, if that was reached.
    fn copy_bytes(&mut self) -> Option<u8> {
        let buffered = self.input.buffer();
        let length = buffered
            .iter()
            .position(|byte| matches!(byte, b'\n' | b'\r'))
            .unwrap_or(buffered.len());
        self.line.extend_from_slice(&buffered[..length]);
        let ending = buffered.get(length).copied();
        self.input.consume(length + usize::from(ending.is_some()));
        ending
    }

    /// The same for one character of a wide encoding, which becomes UTF-8.
    fn copy_unit(&mut self) -> Option<u8> {
        let buffered = self.input.buffer();
        let length = buffered.len().min(self.encoding.width - self.unit.len());
        self.unit.extend_from_slice(&buffered[..length]);
        self.input.consume(length);
        if self.unit.len() < self.encoding.width {
            return None;
        }
        let character = self.encoding.decode(&self.unit);
        self.unit.clear();
        if matches!(character, '\n' | '\r') {
            return Some(character as u8);
        }
        self.line.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        None
    }
}

const CTRL_Z: u8 = 0x1a;

/// Turns a final Ctrl-Z, byte-order marks and Unicode spaces into spaces.
fn blank_out_padding(line: &mut Vec<u8>) {
    while line.last().is_some_and(|&byte| byte == CTRL_Z || byte.is_ascii_whitespace()) {
        line.pop();
    }
    if !line.is_ascii() {
        let is_blank = |character: char| character.is_whitespace() || character == '\u{feff}';
        // The legacy code pages agree with Latin-1 on the one blank that they have.
        let latin1 = |_| line.iter().map(|&byte| char::from(byte)).collect();
        let text = String::from_utf8(line.clone()).unwrap_or_else(latin1);
        *line = text.replace(is_blank, " ").into_bytes();
    }
}
