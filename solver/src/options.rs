//! How a solver is set up.

use crate::machine;
use dehn_check::Limits;
use std::fmt;
use std::time::Duration;

/// The default memory, on a machine that has room for it.
const USUAL_MEMORY: u64 = 4 << 30;

/// What each call may use. Start from `Options::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// For the whole call: reading, searching, checking and shrinking.
    pub timeout: Duration,
    /// Bytes, for the same. A call takes less where the process or its cgroup has less to give.
    pub memory: u64,
    /// With one thread, a problem solved in time has the same certificate on every run.
    pub threads: usize,
    /// The only method to use, or `Auto`.
    pub method: Method,
    /// What the checker may spend on a certificate.
    pub limits: Limits,
    /// Whether to look briefly for a shorter or simpler proof once there is one, also to explain it.
    pub polish: bool,
    /// Look only for solutions of an equation with at most this many letters in each value, by SAT.
    pub bound: Option<usize>,
    /// Whether to favour proofs that Lean's kernel checks quickly, over those of little area.
    pub for_kernel: bool,
    /// Whether to spend the time that is left on proofs that `dehn-verify` covers, if the first are not.
    pub for_verify: bool,
    /// Names in exponents that induction must leave alone, as where they stand for any integer.
    pub no_induction: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            timeout: Duration::from_secs(60),
            memory: USUAL_MEMORY.min(machine::usable_memory()),
            threads: machine::cores(),
            method: Method::Auto,
            limits: Limits::default(),
            polish: true,
            bound: None,
            for_kernel: false,
            for_verify: false,
            no_induction: Vec::new(),
        }
    }
}

/// A family of algorithms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// Every method that suits the problem
    Auto,
    /// Magnus' method, for one relator
    Magnus,
    /// Best-first search for a proof, or for a solution of an equation
    Search,
    /// Knuth–Bendix completion, on strings or on terms
    Rewriting,
    /// Coset enumeration
    Cosets,
    /// Abelian, permutation and matrix quotients
    Quotients,
    /// Linear and quadratic equations
    Gluing,
    /// Bounded solutions of equations, and finite models of theories
    Sat,
    /// Integer linear algebra, for abelian invariants and abelian groups
    Lattices,
    /// Collection in polycyclic groups
    Collection,
    /// Nilpotent quotients and p-quotients
    Nilpotent,
    /// Automatic structures and coset automata
    Automatic,
    /// Dehn's algorithm in C'(1/6) groups
    SmallCancellation,
    /// Actions by transducers and piecewise linear maps
    Transducers,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Method::Auto => "auto",
            Method::Magnus => "magnus",
            Method::Search => "search",
            Method::Rewriting => "rewriting",
            Method::Cosets => "cosets",
            Method::Quotients => "quotients",
            Method::Gluing => "gluing",
            Method::Sat => "sat",
            Method::Lattices => "lattices",
            Method::Collection => "collection",
            Method::Nilpotent => "nilpotent",
            Method::Automatic => "automatic",
            Method::SmallCancellation => "small-cancellation",
            Method::Transducers => "transducers",
        })
    }
}
