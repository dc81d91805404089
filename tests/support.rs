//! Runs the binaries as a user would.

use dehn::{Control, Method, Options, Outcome, Solver};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// `dehn` or `dehn-check`. Testing the whole workspace builds both.
pub fn binary(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_BIN_EXE_dehn")).with_file_name(name);
    assert!(path.exists(), "run `cargo build` first: there is no {}", path.display());
    path
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.stdin(Stdio::null()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().expect("killed by a signal");
        Run { status, stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Run {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Each line of standard output, as JSON.
    pub fn json(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn answers(&self) -> Vec<String> {
        self.json().iter().map(|line| line["answer"].as_str().unwrap().to_string()).collect()
    }
}

/// A temporary folder in which commands run.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command
    }

    pub fn dehn(&self, arguments: &[&str]) -> Run {
        Run::of(self.command(binary("dehn")).args(arguments))
    }

    pub fn dehn_check(&self, arguments: &[&str]) -> Run {
        Run::of(self.command(binary("dehn-check")).args(arguments))
    }

    /// Runs a line of bash, with both binaries on the path.
    pub fn shell(&self, line: &str) -> Run {
        let folder = binary("dehn-check").parent().unwrap().display().to_string();
        let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
        Run::of(self.command("bash").args(["-c", line]).env("PATH", path))
    }
}

/// What the library finds on one thread in that many ticks. A fault fails the test.
pub fn outcome_within(group: &str, questions: &str, method: Method, ticks: u64) -> Outcome {
    let mut options = Options::default();
    (options.method, options.threads) = (method, 1);
    let mut solver = Solver::new(dehn::parse(group).unwrap(), options);
    let outcome = solver.ask(questions, &Control::new().with_work(ticks)).unwrap();
    assert!(outcome.faults.is_empty(), "{group}\n{questions}\n{:?}", outcome.faults);
    outcome
}

pub fn answers_within(group: &str, questions: &str, method: Method, ticks: u64) -> Vec<String> {
    let replies = outcome_within(group, questions, method, ticks).replies;
    replies.iter().map(|reply| reply.answer()).collect()
}

/// With `--method=cosets` this runs until it is stopped, since the group is infinite.
pub const INFINITE_ORDER: &str = "<a, b | a^2, b^3, (a*b)^7>\norder";
