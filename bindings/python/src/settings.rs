//! What a call may spend. `python/dehn/options.py` has checked the numbers.

use clap::ValueEnum;
use dehn::{Control, Options};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::time::Duration;

#[pyclass(frozen, module = "dehn._native")]
pub(crate) struct Settings {
    options: Options,
    /// The default is cut to the room of the moment, and settings are kept for longer.
    memory: Option<u64>,
    work: Option<u64>,
}

/// A dictionary that has every key.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Wishes {
    timeout: Option<f64>,
    memory: Option<u64>,
    threads: Option<usize>,
    method: Option<String>,
    polish: Option<bool>,
    work: Option<u64>,
    bound: Option<usize>,
    max_work: Option<u64>,
    max_memory: Option<u64>,
    max_file_size: Option<u64>,
    max_integer_size: Option<u64>,
    max_nesting: Option<u64>,
}

#[pymethods]
impl Settings {
    #[new]
    fn new(wishes: Wishes) -> PyResult<Settings> {
        let mut options = Options::default();
        let time = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        options.timeout = wishes.timeout.map_or(options.timeout, time);
        options.threads = wishes.threads.unwrap_or(options.threads);
        options.polish = wishes.polish.unwrap_or(options.polish);
        options.bound = wishes.bound;
        if let Some(method) = wishes.method {
            options.method = choice("method", &method)?;
        }
        let limits = &mut options.limits;
        limits.work = wishes.max_work.unwrap_or(limits.work);
        limits.memory = wishes.max_memory.unwrap_or(limits.memory);
        limits.file_size = wishes.max_file_size.unwrap_or(limits.file_size);
        limits.integer_size = wishes.max_integer_size.unwrap_or(limits.integer_size);
        limits.nesting = wishes.max_nesting.unwrap_or(limits.nesting);
        Ok(Settings { options, memory: wishes.memory, work: wishes.work })
    }
}

impl Settings {
    pub(crate) fn options(&self) -> Options {
        let mut options = self.options.clone();
        options.memory = self.memory.unwrap_or_else(|| Options::default().memory);
        options
    }

    pub(crate) fn control(&self) -> Control {
        self.work.into_iter().fold(Control::new(), Control::with_work)
    }
}

/// The value that the command line knows by this name.
pub(crate) fn choice<T: ValueEnum>(what: &str, name: &str) -> PyResult<T> {
    T::from_str(name, false).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<_> = values.map(|value| value.get_name().to_string()).collect();
        let name = dehn::clip(name, 40);
        PyValueError::new_err(format!("the {what} {name:?} is none of {}", names.join(", ")))
    })
}
