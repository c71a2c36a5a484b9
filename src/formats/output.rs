//! Writes a file whole or not at all.

use std::fs;
use std::io::{BufWriter, Write};
use std::path::Path;

use super::{FileError, Result};

/// Fills a temporary file beside `path`, and moves it into place once it is complete and on the disk.
pub(crate) fn write_atomically(path: &Path, fill: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<()> {
    replace(path, fill).map_err(|error| FileError::new(format!("cannot be written: {error}")).in_file(path))
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> std::io::Result<()> {
    let write = |file: &fs::File| {
        let mut buffer = BufWriter::new(file);
        fill(&mut buffer).and_then(|()| buffer.flush())
    };
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A pipe or a device, such as /dev/stdout, must be written to, never replaced.
        return write(&fs::OpenOptions::new().write(true).open(path)?);
    }
    // A symbolic link stays one.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |name: &Path| fs::File::create_new(name);
    let temporary = tempfile::Builder::new().prefix(".antroute").make_in(folder, create)?;
    write(temporary.as_file())?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(&path)?;
    Ok(())
}

/// The end of a file's name in lower case, which says what to write.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_half_way_changes_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("graph.json");
        fs::write(&path, "old").unwrap();
        let fail = |out: &mut dyn Write| out.write_all(&[0; 100_000]).and(Err(std::io::Error::other("disk full")));
        assert!(write_atomically(&path, fail).unwrap_err().to_string().ends_with("cannot be written: disk full"));
        assert_eq!((fs::read_to_string(&path).unwrap(), folder.path().read_dir().unwrap().count()), ("old".into(), 1));
    }
}
