//! The one place where files become bytes and bytes become text: size limits, gzip and encodings.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{FileError, Result};

const MEGABYTE: u64 = 1 << 20;
/// The most bytes in a map, packed or unpacked.
pub(super) const MAX_MAP: u64 = 2048 * MEGABYTE;
/// The most bytes in a list of waypoints. A GPX file may hold long tracks beside them.
pub(super) const MAX_LIST: u64 = 64 * MEGABYTE;
/// The most bytes in a mission, settings or a profile.
pub(super) const MAX_SMALL: u64 = 4 * MEGABYTE;
/// Real maps unpack to about ten times their size.
const MAX_EXPANSION: u64 = 100;

/// The most that a packed file of this size may unpack to.
fn unpacked_limit(packed: u64) -> u64 {
    (packed * MAX_EXPANSION).clamp(32 * MEGABYTE, MAX_MAP)
}

/// A whole file, unpacked if it is gzipped.
pub(super) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|error| FileError::new(format!("cannot be read: {error}")))?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(FileError::new("is a folder; name a file"));
    }
    let bytes = read_limited(file, metadata.len(), limit)?;
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes);
    }
    // A first pass keeps nothing, so that a file that swells beyond the limit costs no memory.
    let limit = unpacked_limit(bytes.len() as u64).min(limit);
    let unpack = || flate2::read::MultiGzDecoder::new(&bytes[..]);
    let size = std::io::copy(&mut unpack().take(limit + 1), &mut std::io::sink())
        .map_err(|error| FileError::new(format!("the gzip data is cut short or damaged ({error}); fetch it again")))?;
    read_limited(unpack(), size, limit).map_err(|error| error.within("unpacked"))
}

/// All of `source`, which is said to hold `size` bytes.
pub(super) fn read_limited(source: impl Read, size: u64, limit: u64) -> Result<Vec<u8>> {
    check_size(size, limit)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize).map_err(|_| FileError::new("there is not enough memory to read it"))?;
    source.take(limit + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len() as u64, limit).map(|()| bytes)
}

pub(super) fn check_size(size: u64, limit: u64) -> Result<()> {
    match size > limit {
        true => Err(FileError::new(format!("it is larger than the limit of {} MB; cut it down", limit / MEGABYTE))),
        false => Ok(()),
    }
}

pub(super) fn read_text(path: &Path, limit: u64) -> Result<String> {
    decode(read_bytes(path, limit)?, &mut Vec::new())
}

/// Text from UTF-8, UTF-16 or UTF-32, from the encoding that XML declares, or else from Windows-1252.
pub(super) fn decode(bytes: Vec<u8>, warnings: &mut Vec<String>) -> Result<String> {
    let text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] => utf32(&bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] => strictly(UTF_16LE, &bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, ..] => strictly(UTF_16BE, &bytes)?,
        _ if bytes.iter().take(512).any(|&byte| byte == 0) => return Err(FileError::new("this is not a text file")),
        _ => String::from_utf8(bytes).or_else(|error| legacy(error.as_bytes(), warnings))?,
    };
    Ok(tidied(text))
}

/// Takes out what editors and web pages add unseen. Lines keep their numbers.
fn tidied(mut text: String) -> String {
    const NO_BREAK_SPACE: &str = "\u{a0}";
    let marks = text.len() - text.trim_start_matches('\u{feff}').len();
    text.drain(..marks);
    // MS-DOS ends a text file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    let remarks = text.split_inclusive('\n').take_while(|line| line.starts_with("//") && line.ends_with('\n'));
    let (lines, length) = remarks.fold((0, 0), |(lines, length), line| (lines + 1, length + line.len()));
    text.replace_range(..length, &"\n".repeat(lines));
    if memchr::memmem::find(text.as_bytes(), NO_BREAK_SPACE.as_bytes()).is_none() {
        return text;
    }
    // Within a name such a space is meant; as indentation or after punctuation it is not.
    let mut plain = String::with_capacity(text.len());
    for piece in text.split_inclusive(NO_BREAK_SPACE) {
        let before = piece.strip_suffix(NO_BREAK_SPACE);
        plain += before.unwrap_or(piece);
        let is_layout = plain.is_empty() || plain.ends_with([':', ',', '-', ' ', '\n']);
        plain.extend(before.map(|_| if is_layout { " " } else { NO_BREAK_SPACE }));
    }
    plain
}

fn damaged(encoding: &str) -> FileError {
    FileError::new(format!("the {encoding} text is cut short or damaged; save it again as UTF-8"))
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from).ok_or_else(|| damaged(encoding.name()))
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Result<String> {
    let letter = |four: &[u8]| char::from_u32(number(four.try_into().ok()?));
    bytes.chunks(4).map(letter).collect::<Option<_>>().ok_or_else(|| damaged("UTF-32"))
}

fn legacy(bytes: &[u8], warnings: &mut Vec<String>) -> Result<String> {
    if bytes.starts_with(b"\xef\xbb\xbf") {
        return Err(damaged("UTF-8"));
    }
    if let Some(declared) = xml_encoding(bytes).filter(|&declared| declared.output_encoding() != UTF_8) {
        return strictly(declared, bytes);
    }
    warnings.push("it is not valid UTF-8, so Windows-1252 is assumed; if names look wrong, save it as UTF-8".into());
    let (sound, broken) = bytes.utf8_chunks().fold((0, 0), |(sound, broken), chunk| {
        (sound + chunk.valid().chars().filter(|letter| !letter.is_ascii()).count(), broken + chunk.invalid().len())
    });
    if sound < broken {
        return strictly(WINDOWS_1252, bytes);
    }
    // This is UTF-8 into which a few letters were pasted.
    bytes.utf8_chunks().map(|chunk| Ok(chunk.valid().to_owned() + &strictly(WINDOWS_1252, chunk.invalid())?)).collect()
}

fn xml_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (_, rest) = head.strip_prefix("<?xml")?.split_once("encoding")?;
    Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())
}
