use std::{fmt, io};

/// Why a file was refused, and where.
///
/// # Examples
///
/// ```
/// use petflow::dimacs::{self, Cause, Limits};
///
/// let text = "p max 2 1\nn 1 s\nn 2 t\na 1 2 0.5\n";
/// let error = dimacs::read::<u32>(text.as_bytes(), Limits::new()).unwrap_err();
/// assert_eq!(error.line(), 4);
/// assert!(matches!(error.cause(), Cause::FractionalCapacity { .. }));
/// ```
#[derive(Debug)]
pub struct ReadError {
    pub(super) line: u64,
    pub(super) cause: Cause,
}

impl ReadError {
    /// The line, counted from 1. Where something is missing, it is the problem line or else the last.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// What is wrong.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)
    }
}

impl std::error::Error for ReadError {}

/// What is wrong with a file.
///
/// Each `text` is the offending part of the line, shortened and with odd bytes escaped.
///
/// # Examples
///
/// ```
/// use petflow::dimacs::{self, Cause, Limits};
///
/// let error = dimacs::read::<u32>(&b"p min 2 1\n"[..], Limits::new()).unwrap_err();
/// assert!(matches!(error.cause(), Cause::OtherProblemType { text, .. } if text == "min"));
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum Cause {
    /// The input could not be read.
    Io(io::Error),
    /// There is no problem line before the first record.
    MissingProblemLine,
    /// There is a second problem line.
    RepeatedProblemLine,
    /// The problem is not of a type that the function reads.
    #[non_exhaustive]
    OtherProblemType {
        /// Its type.
        text: String,
        /// The types that would do.
        expected: &'static str,
    },
    /// A line is neither a record nor a comment.
    #[non_exhaustive]
    UnknownLine {
        /// The line.
        text: String,
    },
    /// A record has too few fields, too many, or one that is not a number.
    #[non_exhaustive]
    Malformed {
        /// The line.
        text: String,
        /// The form that it should have.
        expected: &'static str,
    },
    /// A node id is not between 1 and the node count.
    #[non_exhaustive]
    NodeOutOfRange {
        /// The id.
        text: String,
        /// The node count.
        nodes: usize,
    },
    /// A capacity is negative.
    #[non_exhaustive]
    NegativeCapacity {
        /// The capacity.
        text: String,
    },
    /// A capacity is not a whole number.
    #[non_exhaustive]
    FractionalCapacity {
        /// The capacity.
        text: String,
    },
    /// A capacity does not fit the type that the file is read into.
    #[non_exhaustive]
    CapacityTooLarge {
        /// The capacity.
        text: String,
        /// The type.
        type_name: &'static str,
    },
    /// A number of a `p min` problem is not whole.
    #[non_exhaustive]
    FractionalNumber {
        /// What it stands for.
        what: &'static str,
        /// The number.
        text: String,
    },
    /// A number of a `p min` problem does not fit the type that the file is read into.
    #[non_exhaustive]
    NumberOutOfRange {
        /// What it stands for.
        what: &'static str,
        /// The number.
        text: String,
        /// The type.
        type_name: &'static str,
    },
    /// An arc's lower bound is above its capacity, which is not negative.
    #[non_exhaustive]
    CrossedBounds {
        /// The line.
        text: String,
    },
    /// A second line gives a node's supply.
    #[non_exhaustive]
    RepeatedSupply {
        /// The node id.
        text: String,
    },
    /// An arc of a `p asn` problem does not lead from a node with an `n` line to one without.
    #[non_exhaustive]
    ArcNotAcross {
        /// The arc.
        text: String,
    },
    /// An edit names an arc that is not there.
    #[non_exhaustive]
    NoSuchArc {
        /// Its number.
        text: String,
        /// The number of arcs so far, or `None` if this one has been deleted.
        arcs: Option<usize>,
    },
    /// No line names the source.
    MissingSource,
    /// No line names the sink.
    MissingSink,
    /// A second line names a source.
    RepeatedSource,
    /// A second line names a sink.
    RepeatedSink,
    /// One node is named as both.
    SourceIsSink,
    /// The number of arcs is not the declared one. See [`Limits::any_arc_count`](super::Limits::any_arc_count).
    #[non_exhaustive]
    ArcCountMismatch {
        /// The count on the problem line.
        declared: u128,
        /// The count in the file.
        found: usize,
    },
    /// The file is past one of the [`Limits`](super::Limits).
    #[non_exhaustive]
    LimitExceeded {
        /// What there is too much of.
        what: &'static str,
        /// The limit.
        limit: usize,
    },
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::MissingProblemLine => {
                f.write_str("expected the problem line, `p max NODES ARCS` or `p min NODES ARCS`, before any record")
            }
            Self::RepeatedProblemLine => f.write_str("a second problem line"),
            Self::OtherProblemType { text, expected } => write!(f, "the problem type is `{text}`, not {expected}"),
            Self::FractionalNumber { what, text } => write!(f, "the {what} {text} is fractional: scale the problem to whole numbers"),
            Self::NumberOutOfRange { what, text, type_name } => write!(f, "the {what} {text} does not fit in {type_name}"),
            Self::CrossedBounds { text } => write!(f, "the lower bound is above the capacity in `{text}`"),
            Self::RepeatedSupply { text } => write!(f, "a second supply for node {text}"),
            Self::ArcNotAcross { text } => write!(f, "the arc `{text}` does not lead from a node with an `n` line to one without"),
            Self::NoSuchArc { text, arcs: None } => write!(f, "arc {text} has been deleted"),
            Self::NoSuchArc { text, arcs: Some(arcs) } => write!(f, "arc `{text}` is not between 1 and {arcs}"),
            Self::UnknownLine { text } => {
                write!(f, "unknown line `{text}`: a comment starts with `c`")
            }
            Self::Malformed { text, expected } => {
                write!(f, "expected `{expected}`, found `{text}`")
            }
            Self::NodeOutOfRange { text, nodes } => {
                write!(f, "node id {text} is not between 1 and {nodes}")
            }
            Self::NegativeCapacity { text } => write!(f, "the capacity {text} is negative"),
            Self::FractionalCapacity { text } => {
                write!(
                    f,
                    "the capacity {text} is fractional: scale all capacities to whole numbers"
                )
            }
            Self::CapacityTooLarge { text, type_name } => {
                write!(f, "the capacity {text} does not fit in {type_name}")
            }
            Self::MissingSource => {
                f.write_str("the problem has no source: expected a line `n ID s`")
            }
            Self::MissingSink => f.write_str("the problem has no sink: expected a line `n ID t`"),
            Self::RepeatedSource => f.write_str("a second source"),
            Self::RepeatedSink => f.write_str("a second sink"),
            Self::SourceIsSink => f.write_str("the source and the sink are the same node"),
            Self::ArcCountMismatch { declared, found } => {
                write!(f, "the problem line declares {declared} arcs, but the file has {found}")
            }
            Self::LimitExceeded { what, limit } => {
                write!(f, "more {what} than the limit of {limit}")
            }
        }
    }
}

/// A part of a line, made fit for a one-line message.
pub(super) fn quote(bytes: &[u8]) -> String {
    const SHOWN: usize = 60;
    let bytes = bytes.trim_ascii();
    let shown = bytes[..bytes.len().min(SHOWN)].escape_ascii();
    format!("{shown}{}", if bytes.len() > SHOWN { "..." } else { "" })
}
