//! Ways to make a large vector. The first touch of a page costs as much as hundreds of edges,
//! and a read before the first write pays that twice.

/// Below this many items, clearing a vector is cheaper than asking for a cleared one.
const FEW: usize = 256;

/// A vector that is written at once, for where all of it is read anyway.
#[inline]
pub(crate) fn filled<T: Clone>(count: usize, value: T) -> Vec<T> {
    // In sight of the optimiser, a fill with zeros would become a request for untouched pages.
    std::iter::repeat_n(std::hint::black_box(value), count).collect()
}

/// A vector whose pages are not touched until they are used.
///
/// `vec!` does that only for zeros of primitive types. So `zeros` is such a value with the layout of
/// `T`, and `wrap` renames it in place, which compiles to nothing.
#[inline]
pub(crate) fn untouched<Z: Clone, T: Clone>(
    count: usize,
    zeros: Z,
    wrap: impl Fn(Z) -> T,
) -> Vec<T> {
    if count < FEW {
        return filled(count, wrap(zeros));
    }
    vec![zeros; count].into_iter().map(wrap).collect()
}

/// `None` unless there are `count` values. Filling places that exist compiles to vector instructions.
#[inline]
pub(super) fn collect_exactly<T: Copy>(
    count: usize,
    mut values: impl Iterator<Item = T>,
) -> Option<Vec<T>> {
    let (mut all, mut found) =
        (values.next().map_or(Vec::new(), |first| vec![first; count.max(1)]), 0);
    for (place, value) in all.iter_mut().skip(1).zip(&mut values) {
        (*place, found) = (value, found + 1);
    }
    (found + all.len().min(1) == count && values.next().is_none()).then_some(all)
}

/// Lengthens a vector to `len` at least. Its room grows by a sixteenth, since doubling would let one
/// added edge double a saved state.
#[inline]
pub(crate) fn grow<T: Clone>(values: &mut Vec<T>, len: usize, blank: T) {
    if len > values.capacity() {
        values.reserve_exact(len + len / 16 - values.len());
    }
    if len > values.len() {
        values.resize(len, blank);
    }
}
