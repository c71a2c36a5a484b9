//! What is wrong with a file, and where.

use std::fmt;
use std::path::Path;

pub(crate) type Result<T> = std::result::Result<T, FileError>;

/// Why a file could not be read or written. It prints as `site.yaml:41: what is wrong; what to do`.
#[derive(Clone, Debug, PartialEq)]
pub struct FileError(Box<Fault>);

#[derive(Clone, Debug, Default, PartialEq)]
struct Fault {
    file: Option<String>,
    line: Option<usize>,
    message: String,
}

impl FileError {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        FileError(Box::new(Fault { message: message.to_string(), ..Fault::default() }))
    }

    /// The line of the fault, from 1, where that is known.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// What is wrong, without the file and the line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Names the line, unless a more exact one is known.
    pub(crate) fn at(mut self, line: usize) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// Names the file, unless one is known.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.file.get_or_insert_with(|| path.display().to_string());
        self
    }

    /// Adds what may have led to the fault.
    pub(crate) fn noting(mut self, note: impl fmt::Display) -> Self {
        self.0.message = format!("{} ({note})", self.0.message);
        self
    }

    /// Says which part of the file the fault is in.
    pub(crate) fn within(mut self, part: impl fmt::Display) -> Self {
        self.0.message = format!("{part}: {}", self.0.message);
        self
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Fault { file: Some(file), line: Some(line), message } => write!(formatter, "{file}:{line}: {message}"),
            Fault { file: Some(file), line: None, message } => write!(formatter, "{file}: {message}"),
            Fault { file: None, line: Some(line), message } => write!(formatter, "line {line}: {message}"),
            Fault { file: None, line: None, message } => formatter.write_str(message),
        }
    }
}

impl std::error::Error for FileError {}

impl From<std::io::Error> for FileError {
    fn from(error: std::io::Error) -> Self {
        FileError::new(error)
    }
}

/// A user's text in quotes, escaped and cut short, fit for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// A count with its noun: "1 edge", "2 edges".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match (count, noun.strip_suffix("vertex")) {
        (1, _) => format!("1 {noun}"),
        (_, Some(kind)) => format!("{count} {kind}vertices"),
        _ => format!("{count} {noun}s"),
    }
}
