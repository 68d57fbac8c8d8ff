/// A threshold, which is `small` in a build with `--cfg petflow_shrunk`. No answer may depend on one.
///
/// Tests in that build reach with small networks what only large and hard ones do otherwise: every opening,
/// many turns, and each way of giving up.
pub(crate) const fn shrunk<T: Copy>(usual: T, small: T) -> T {
    if cfg!(petflow_shrunk) { small } else { usual }
}
