//! Splits a line into its letter and its fields.

/// A line's first field as a lower-case letter, and its other fields if there are exactly `N`
/// before any comment.
pub(super) fn split<const N: usize>(line: &[u8]) -> (Option<u8>, Option<[&[u8]; N]>) {
    let mut fields = line.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty());
    let letter = match fields.next() {
        None | Some([b'c' | b'C', ..]) => Some(b'c'),
        Some([letter]) => Some(letter.to_ascii_lowercase()),
        Some(_) => None,
    };
    let values = [(); N].map(|()| fields.next().unwrap_or_default());
    let complete = values.iter().all(|value| !value.is_empty())
        && matches!(fields.next(), None | Some(b"c" | b"C"));
    (letter, complete.then_some(values))
}
