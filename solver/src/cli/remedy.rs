//! The limit that a verb has met, and what to try, in terms of the command line.

use super::resources::CheckLimits;
use dehn::{Advice, Cause, Ceilings, Limit, Options, Unknown};
use serde::Serialize;
use std::sync::OnceLock;

/// Those of the one verb that a process runs.
static CEILINGS: OnceLock<Ceilings> = OnceLock::new();

pub(super) fn note_limits(options: &Options) {
    CEILINGS.get_or_init(|| Ceilings::new(options));
}

/// What a verb says of the limit that it has met.
#[derive(Default, Serialize)]
pub(super) struct Remedy {
    #[serde(skip)]
    met: Option<Limit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    advice: Vec<String>,
}

/// A line of JSON with the fields of a remedy.
#[derive(Serialize)]
struct Remedied<'a, T> {
    #[serde(flatten)]
    line: &'a T,
    #[serde(flatten)]
    remedy: &'a Remedy,
}

impl Remedy {
    pub(super) fn of(why: &Unknown) -> Remedy {
        Remedy::new(CEILINGS.get().and_then(|ceilings| ceilings.met_by(why)), Some(why.cause))
    }

    pub(super) fn of_cause(cause: Option<Cause>) -> Remedy {
        let limit = CEILINGS.get().zip(cause).and_then(|(ceilings, cause)| ceilings.limit(cause));
        Remedy::new(limit, cause)
    }

    fn new(met: Option<Limit>, cause: Option<Cause>) -> Remedy {
        let advice = match CEILINGS.get().zip(met) {
            Some((ceilings, limit)) => Some(in_flags(&ceilings.remedy(limit))),
            None if cause == Some(Cause::CheckerLimit) => {
                Some(format!("a larger {}", CheckLimits::FLAGS))
            }
            None => None,
        };
        Remedy { met, limit: met.map(|limit| limit.to_string()), advice: Vec::from_iter(advice) }
    }

    /// The reason, then the value of its limit, and then what to try.
    pub(super) fn after(&self, reason: &str) -> String {
        let reason = self.met.map_or_else(|| reason.to_string(), |limit| limit.after(reason));
        self.advice.iter().fold(reason, |text, advice| format!("{text}; try {advice}"))
    }

    pub(super) fn beside<'a>(&'a self, line: &'a impl Serialize) -> impl Serialize {
        Remedied { line, remedy: self }
    }
}

/// The reason for an unknown, with the limit that it has met and the flag that raises it.
pub(crate) fn with_remedy(reason: &str, cause: Option<Cause>) -> String {
    Remedy::of_cause(cause).after(reason)
}

pub(super) fn in_flags(advice: &Advice) -> String {
    let action = match advice {
        Advice::Raise(limit @ Limit::Time(_)) => {
            format!("--timeout {}", limit.to_string().trim_end_matches(" s"))
        }
        Advice::Raise(limit @ Limit::Memory(_)) => format!("--memory {limit}"),
        Advice::Raise(limit @ Limit::Checker(name, _)) => {
            format!("{} {limit}", CheckLimits::flag(name))
        }
        Advice::Threads(count) => format!("--threads {count}"),
        Advice::Only(method) => format!("--method {method}"),
        Advice::AllMethods => "without --method".into(),
        Advice::Bound(letters) => format!("--bound {letters}"),
        Advice::NoBound => "without --bound".into(),
        Advice::Ask(question) | Advice::LowerBound(question) | Advice::UpperBound(question) => {
            asking(question)
        }
        Advice::Simplify => "dehn simplify".into(),
        Advice::Subgroups(index) => format!("dehn subgroups --index {index}"),
        Advice::Describe => "dehn describe".into(),
        Advice::ChooseOrder => "dehn complete with --order and --precedence".into(),
        _ => advice.action(),
    };
    match advice.purpose() {
        Some(purpose) => format!("{action} ({purpose})"),
        None => action,
    }
}

/// The flag that asks this, as a shell reads it. A generator's name may have a prime.
pub(super) fn asking(question: &str) -> String {
    format!("--ask '{}'", question.replace('\'', r"'\''"))
}
