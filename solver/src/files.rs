//! Writing a file whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

pub(crate) fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace_whole(path, |file| file.write_all(bytes))
}

/// Writes beside the path and then renames, so a full disk or a kill damages no earlier file.
pub(crate) fn replace_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let earlier = path.metadata().ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return write(&mut File::create(path)?);
    }
    let path = if earlier.is_some() { path.canonicalize()? } else { path.to_path_buf() };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let mut builder = tempfile::Builder::new();
    let file = builder
        .prefix(".dehn")
        .make_in(folder.unwrap_or(".".as_ref()), |name| File::create_new(name))?;
    let mut buffer = BufWriter::new(file.as_file());
    write(&mut buffer)?;
    buffer.into_inner()?;
    if let Some(earlier) = earlier {
        file.as_file().set_permissions(earlier.permissions())?;
        // Without this, a power cut could lose both the old file and the new.
        file.as_file().sync_data()?;
    }
    file.persist(&path).map(drop).map_err(|failed| failed.error)
}
