//! The flags that bound a verb.

use super::progress::START;
use super::signals;
use dehn::{Control, Limits, Options};
use std::num::NonZeroUsize;

use std::time::Duration;

#[derive(clap::Args)]
#[command(next_help_heading = "Resources")]
pub(crate) struct Resources {
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    /// Memory to use, such as 500M or 8G [default: 4G, or what the system allows if that is less]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    memory: Option<u64>,
    /// Cores to use; with 1, each run writes the same certificate [default: all]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    check_limits: CheckLimits,
}

impl Resources {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = self.timeout;
        options.memory = self.memory.unwrap_or(options.memory);
        options.threads = self.threads.map_or(options.threads, usize::from);
        options.limits = self.check_limits.get();
        super::remedy::note_limits(&options);
        options
    }

    /// For every call of a verb: it has the verb's one deadline, signals cancel it, and it shows
    /// progress. Where the timeout is for each problem of many, use `signals::control`.
    pub(crate) fn control(&self) -> Control {
        self.control_for(self.timeout)
    }

    /// The same, for a search after which the problem is printed again. That takes about as long
    /// as reading it has, so this much time is set aside, up to a tenth of the whole.
    pub(crate) fn control_before_echo(&self) -> Control {
        self.control_for(self.timeout - START.elapsed().min(self.timeout / 10))
    }

    /// The same, for a search whose answers are then explained. That gets a tenth of the time.
    pub(crate) fn control_before_explanation(&self) -> Control {
        self.control_for(self.timeout - self.timeout / 10)
    }

    /// Whether the timeout has passed, and the moment after it that is left for printing.
    pub(crate) fn is_overdue(&self) -> bool {
        const GRACE: Duration = Duration::from_millis(300);
        START.elapsed() > self.timeout.saturating_add(GRACE)
    }

    fn control_for(&self, time: Duration) -> Control {
        let control = signals::control();
        match START.checked_add(time) {
            Some(deadline) => control.with_deadline(deadline).with_time_limit_named(self.timeout),
            None => control,
        }
    }
}

// The checker's limits. They are part of `Resources`.
#[derive(clap::Args)]
#[command(next_help_heading = "Limits on checking")]
pub(super) struct CheckLimits {
    /// The most steps that checking one certificate may take
    #[arg(long, value_name = "STEPS", default_value_t = Limits::default().work)]
    max_work: u64,
    /// The most memory that checking one certificate may take, such as 8G
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<u64>,
    /// The largest certificate, such as 1G
    #[arg(long, value_name = "SIZE", value_parser = size, hide_short_help = true)]
    max_file_size: Option<u64>,
    /// The most bits in an integer of a certificate
    #[arg(long, value_name = "BITS", value_parser = size, hide_short_help = true)]
    max_integer_size: Option<u64>,
    /// The deepest expression in a certificate's statement
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_statement_nesting: Option<u64>,
}

impl CheckLimits {
    /// For a message that says in words which limit was passed.
    pub(super) const FLAGS: &str =
        "--max-work, --max-memory, --max-file-size, --max-integer-size or --max-statement-nesting";

    pub(super) fn get(&self) -> Limits {
        let mut limits = Limits::default();
        limits.work = self.max_work;
        limits.memory = self.max_memory.unwrap_or(limits.memory);
        limits.file_size = self.max_file_size.unwrap_or(limits.file_size);
        limits.integer_size = self.max_integer_size.unwrap_or(limits.integer_size);
        limits.nesting = self.max_statement_nesting.unwrap_or(limits.nesting);
        limits
    }

    /// The flag for the limit that the checker names.
    pub(super) fn flag(limit: &str) -> String {
        // `--max-nesting` is a limit on input.
        format!("--max-{}", limit.replace(' ', "-").replace("nesting", "statement-nesting"))
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let number = text.strip_suffix('s').unwrap_or(text).parse::<f64>().ok();
    let number =
        number.filter(|number| *number > 0.0).ok_or("expected a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(number).unwrap_or(Duration::MAX))
}

pub(super) fn size(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_lowercase();
    let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix);
    let number = number.trim().parse::<f64>().ok().filter(|number| *number > 0.0);
    let bytes = number.zip(power).map(|(number, power)| number * 1024f64.powi(power as i32));
    bytes.map(|bytes| bytes as u64).ok_or_else(|| "expected a size such as 500M or 8G".into())
}
