//! Checks every certificate in a folder, against the problem file beside it.

use super::check::{CheckLine, CheckVerdict, Examination, Objection, examine_within};
use super::reading::{Source, read_within};
use crate::audit;
use crate::batch::PACK_EXTENSION;
use crate::budget::{Control, Grant};
use crate::error::Error;
use crate::files;
use crate::options::Options;
use crate::syntax::InputLimits;
use crate::workers;
use serde::Serialize;
use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A certificate, and the problem file that it was compared with.
#[derive(Debug)]
#[non_exhaustive]
pub struct FolderEntry {
    /// The certificate.
    pub path: PathBuf,
    /// The problem file of the same name, if there is one.
    pub problem: Option<PathBuf>,
    /// The files that the problem includes.
    pub included: Vec<PathBuf>,
    /// What came of it.
    pub examination: Examination,
}

/// A theorem, or a file that proves none. It serialises as a line of `dehn audit folder --json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FolderLine<'a> {
    /// What `dehn check --json` says.
    #[serde(flatten)]
    pub checked: CheckLine<'a>,
    /// The path of the problem file.
    pub problem: Option<Cow<'a, str>>,
    /// Why the certificate is not verified.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// On the whole certificate.
    pub verdict: CheckVerdict,
}

/// Every `.dcert` file at any depth, sorted, and any inner folder that cannot be listed.
/// Links to folders are not followed.
pub fn certificates_under(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    audit::files_under(folder, "dcert").map_err(files::failure("read", folder))
}

/// Every `.dpack` file in the same way, without the folders that cannot be listed.
pub fn packs_under(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let found =
        audit::files_under(folder, PACK_EXTENSION).map_err(files::failure("read", folder))?;
    Ok(found.into_iter().filter(|path| !path.is_dir()).collect())
}

/// Examines each certificate on several threads, against the problem file of the same name if there
/// is one. The limits are for all together, and those that they cut short are over the limit.
pub fn examine_all(
    certificates: &[PathBuf],
    limits: InputLimits,
    options: &Options,
    control: &Control,
) -> Vec<FolderEntry> {
    let grant = Grant::new(options, control);
    let tally =
        |done: usize| format!("{} of {} done", done.min(certificates.len()), certificates.len());
    let (activity, done) = (grant.activity(|| tally(0)), AtomicUsize::new(0));
    let examine = |path: &PathBuf, grant: &Grant| {
        let entry = FolderEntry::new(path, limits, grant);
        activity.rename(|| tally(done.fetch_add(1, Relaxed) + 1));
        entry
    };
    side_by_side(certificates, options.threads, &grant, examine, |entry| Some(&entry.examination))
}

/// Examines the items on up to this many threads, each with its share of the memory.
pub(super) fn side_by_side<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    grant: &Grant,
    examine: impl Fn(&T, &Grant) -> R + Sync,
    examination: fn(&R) -> Option<&Examination>,
) -> Vec<R> {
    let threads = workers::that_fit(threads.min(items.len()));
    let others = grant.memory() - grant.memory() / threads as u64;
    let share = grant.sparing_memory(usize::try_from(others).unwrap_or(usize::MAX));
    let share = share.with_threads((grant.threads() / threads).max(1));
    let shared = |item: &T| examine(item, &share);
    let mut results = audit::in_parallel(items, threads, shared, || grant.show_progress());
    // A verdict must not depend on the number of threads.
    for (item, result) in items.iter().zip(&mut results) {
        if threads > 1 && examination(result).is_some_and(Examination::lacked_memory) {
            *result = examine(item, grant);
        }
    }
    results
}

impl FolderEntry {
    fn new(path: &Path, limits: InputLimits, grant: &Grant) -> FolderEntry {
        let path = path.to_path_buf();
        // Reading a named pipe would wait for ever.
        if !path.is_file() {
            let error = files::failure("read", &path)(io::Error::other("it is not a file"));
            let examination = Examination::new(Err(error), None, grant);
            return FolderEntry { path, problem: None, included: Vec::new(), examination };
        }
        let problem = audit::problem_beside(&path);
        let read = |file| read_within(Source::file(file).with_limits(limits), Vec::new(), grant);
        let against = problem.as_ref().map(read).transpose();
        let readable = against.as_ref().ok().and_then(Option::as_ref);
        let mut examination = examine_within(&path, readable, grant);
        let included = readable.map_or(Vec::new(), |problem| problem.included.clone());
        examination.objection = examination.objection.or(against.err().map(Objection::Failed));
        FolderEntry { path, problem, included, examination }
    }

    /// A line for each theorem, or one for a file that proves none.
    pub fn lines(&self) -> impl Iterator<Item = FolderLine<'_>> {
        FolderLine::all(&self.examination, &self.path, self.problem.as_deref())
    }
}

impl<'a> FolderLine<'a> {
    pub(super) fn all(
        examination: &'a Examination,
        path: &'a Path,
        problem: Option<&'a Path>,
    ) -> impl Iterator<Item = FolderLine<'a>> {
        let bare = examination.theorems.is_empty().then(|| CheckLine {
            file: path.to_string_lossy(),
            sha256: examination.sha256.as_deref(),
            warnings: examination.warnings.clone(),
            ..CheckLine::default()
        });
        examination.lines(path).chain(bare).map(move |checked| FolderLine {
            checked,
            problem: problem.map(Path::to_string_lossy),
            reason: examination.objection.as_ref().map(Objection::to_string),
            verdict: examination.verdict(),
        })
    }
}
