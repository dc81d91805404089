//! The flags that bound a search.

use crate::budget::Budget;
use crate::options::Options;
use std::num::NonZeroUsize;
use std::time::Duration;

#[derive(clap::Args)]
#[command(next_help_heading = "Resources")]
pub(crate) struct Resources {
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    /// Memory for the search, such as 500M or 8G
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = size)]
    memory: u64,
    /// Cores to use; with 1, each run writes the same certificate [default: all]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Resources {
    pub(crate) fn options(&self) -> Options {
        let default = Options::default();
        let threads = self.threads.map_or(default.threads, usize::from);
        Options { timeout: self.timeout, memory: self.memory, threads, ..default }
    }

    /// For one search outside the portfolio, starting now.
    pub(crate) fn budget(&self) -> Budget {
        Budget::new(&crate::budget::Grant::new(&self.options(), &dehn::Control::new()))
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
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
