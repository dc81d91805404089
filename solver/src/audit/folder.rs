//! Finds the certificates in a folder and their problem files, and shares them among threads.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// The extensions of problem files, in the order they are tried.
const EXTENSIONS: [&str; 5] = ["dehn", "p", "tptp", "rws", "g"];

/// Every `.dcert` file at any depth, sorted, and any inner folder that cannot be listed.
/// Links to folders are not followed.
pub(crate) fn certificates_under(root: &Path) -> io::Result<Vec<PathBuf>> {
    let list = |folder: &Path| std::fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>();
    let (mut entries, mut found) = (list(root)?, Vec::new());
    while let Some(entry) = entries.pop() {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            match list(&path) {
                Ok(inner) => entries.extend(inner),
                Err(_) => found.push(path),
            }
        } else if path.extension().is_some_and(|e| e.eq_ignore_ascii_case("dcert")) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

/// `x.dehn`, `x.p`, … for `x.dcert`; or `x.dehn` for `x.dehn.dcert`.
pub(crate) fn problem_beside(certificate: &Path) -> Option<PathBuf> {
    let stem = Some(certificate.with_extension("")).filter(|stem| stem.extension().is_some());
    let siblings = EXTENSIONS.iter().map(|extension| certificate.with_extension(extension));
    siblings.chain(stem).find(|path| path.is_file())
}

/// The job's result for each item, in order.
pub(crate) fn in_parallel<'a, T: Sync, R: Send>(
    items: &'a [T],
    threads: usize,
    job: impl Fn(&'a T) -> R + Sync,
) -> Vec<R> {
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let queue = Mutex::new(items.iter().zip(&mut results));
    let next = || queue.lock().ok()?.next();
    let work = || std::iter::from_fn(next).for_each(|(item, result)| *result = Some(job(item)));
    std::thread::scope(|scope| {
        for _ in 1..threads.min(items.len()) {
            // This thread works too, so one that cannot be started is not missed.
            std::thread::Builder::new().spawn_scoped(scope, work).ok();
        }
        work();
    });
    results.into_iter().flatten().collect()
}
