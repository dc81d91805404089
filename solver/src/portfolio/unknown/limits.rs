//! The limits that a call may meet, with their values, and how far each can be raised.

use super::Advice;
use crate::budget::Grant;
use crate::error::{Cause, Unknown};
use crate::machine;
use crate::options::Options;
use dehn_check::Limits;
use std::fmt;
use std::time::Duration;

/// Searches grow so fast that less would seldom help.
const TIME_FACTOR: u32 = 10;
const FACTOR: u64 = 4;
/// Nothing less than these is suggested.
const LITTLE_TIME: Duration = Duration::from_secs(1);
const LITTLE_MEMORY: u64 = 1 << 30;

/// A limit with its value. It displays as that value, such as `60 s` or `4G`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The timeout, or the time until an earlier deadline.
    Time(Duration),
    /// In bytes.
    Memory(u64),
    /// The ticks of `Control::with_work`.
    Work(u64),
    /// One of the checker's `Limits`, by the name that `CheckError::Limit` has for it.
    Checker(&'static str, u64),
}

/// The limits of a call, as they stood when it began.
#[derive(Clone, Debug)]
pub struct Ceilings {
    time: Duration,
    memory: u64,
    /// What the system could give.
    usable_memory: u64,
    work: Option<u64>,
    checker: Limits,
}

impl Ceilings {
    /// Those of a call that begins now with these options, and has no other limit.
    pub fn new(options: &Options) -> Ceilings {
        let usable_memory = machine::usable_memory();
        let memory = options.memory.min(usable_memory);
        Ceilings {
            time: options.timeout,
            memory,
            usable_memory,
            work: None,
            checker: options.limits,
        }
    }

    pub(crate) fn of_call(options: &Options, grant: &Grant) -> Ceilings {
        let (time, work) = (grant.time_limit(options.timeout), grant.work_limit());
        Ceilings { time, work, ..Ceilings::new(options) }
    }

    /// The limit that stands behind this cause, if there is just one.
    pub fn limit(&self, cause: Cause) -> Option<Limit> {
        match cause {
            Cause::Timeout => Some(Limit::Time(self.time)),
            Cause::Memory => Some(Limit::Memory(self.memory)),
            Cause::Work => self.work.map(Limit::Work),
            _ => None,
        }
    }

    /// The limit that an unknown has met, if it has met one.
    pub fn met_by(&self, why: &Unknown) -> Option<Limit> {
        let Some(name) = why.checker_limit else { return self.limit(why.cause) };
        Some(Limit::Checker(name, checker_limit(&self.checker, name)?))
    }

    /// The reason, with the value of the limit that it has met.
    pub(super) fn explain(&self, why: &Unknown) -> String {
        self.met_by(why).map_or_else(|| why.to_string(), |limit| limit.after(&why.reason))
    }

    /// What to do about a limit that was met.
    pub fn remedy(&self, limit: Limit) -> Advice {
        Advice::Raise(match limit {
            Limit::Time(time) => Limit::Time(time.saturating_mul(TIME_FACTOR).max(LITTLE_TIME)),
            Limit::Work(ticks) => Limit::Work(ticks.saturating_mul(TIME_FACTOR.into())),
            Limit::Memory(bytes) => {
                let more = bytes.saturating_mul(FACTOR).max(LITTLE_MEMORY).min(self.usable_memory);
                if more < bytes.saturating_add(bytes / 4) {
                    return Advice::LargerMachine;
                }
                Limit::Memory(more)
            }
            Limit::Checker(name, value) => {
                let usual = checker_limit(&Limits::default(), name).unwrap_or_default();
                Limit::Checker(name, value.saturating_mul(FACTOR).max(usual))
            }
        })
    }
}

fn checker_limit(limits: &Limits, name: &str) -> Option<u64> {
    Some(match name {
        "work" => limits.work,
        "memory" => limits.memory,
        "file size" => limits.file_size,
        "integer size" => limits.integer_size,
        "nesting" => limits.nesting,
        _ => return None,
    })
}

impl Limit {
    /// A reason such as "out of time", followed by this limit.
    pub fn after(&self, reason: &str) -> String {
        format!("{reason} (the limit is {self})")
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Limit::Time(time) => write!(f, "{} s", rounded(time.as_secs_f64())),
            Limit::Memory(bytes) | Limit::Checker("memory" | "file size", bytes) => {
                let power = (bytes.max(1).ilog2() / 10).min(4);
                let number = rounded(bytes as f64 / (1u64 << (10 * power)) as f64);
                write!(f, "{number}{}", ["", "K", "M", "G", "T"][power as usize])
            }
            Limit::Work(ticks) => write!(f, "{ticks} ticks"),
            Limit::Checker(_, value) => write!(f, "{value}"),
        }
    }
}

/// To three digits, or to a whole number if that has more.
fn rounded(number: f64) -> f64 {
    let short = if number < 1000.0 { format!("{number:.2e}").parse().ok() } else { None };
    short.unwrap_or(number.round())
}
