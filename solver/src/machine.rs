//! How much memory this process can still have, by its own limits, its cgroup's and the machine's.
//!
//! A failed allocation aborts a Rust program, and a full cgroup kills it, so the solver has to stop
//! short of both. Where the system does not say, there is taken to be no limit.

use std::path::Path;
use std::sync::{LazyLock, Mutex};
use std::time::{Duration, Instant};

/// What the machine and the cgroups allow. Neither changes while a program runs, as a rule.
static RESIDENT_LIMIT: LazyLock<u64> = LazyLock::new(|| {
    let membership = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();

    cgroup_limit(Path::new("/sys/fs/cgroup"), &membership).min(installed())
});

/// The bytes that are left under each kind of limit.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    /// Counts what is reserved and never touched, such as stacks and the spare half of a vector.
    pub(crate) address_space: u64,
    pub(crate) resident: u64,
}

impl Room {
    pub(crate) fn now() -> Room {
        let (reserved, resident) = footprint().unwrap_or_default();
        Room {
            address_space: address_space_limit().saturating_sub(reserved),
            resident: RESIDENT_LIMIT.saturating_sub(resident),
        }
    }

    /// What `now` gave a moment ago. Asking the system costs as much as an easy question.
    pub(crate) fn lately() -> Room {
        const MAX_AGE: Duration = Duration::from_millis(5);
        static LATEST: Mutex<Option<(Instant, Room)>> = Mutex::new(None);
        // A process may be forked while this is held, so nobody waits for it.
        let Ok(mut latest) = LATEST.try_lock() else { return Room::now() };
        latest.take_if(|(asked, _)| asked.elapsed() > MAX_AGE);
        latest.get_or_insert_with(|| (Instant::now(), Room::now())).1
    }

    /// What a search may declare. Its vectors reserve up to twice what they hold, and its threads
    /// and the checker need some room too.
    pub(crate) fn usable(self) -> u64 {
        (self.address_space / 3).min(self.resident / 4 * 3)
    }
}

pub(crate) fn usable_memory() -> u64 {
    Room::lately().usable()
}

/// The cores that the process may use.
pub(crate) fn cores() -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    *CORES
}

#[cfg(unix)]
fn address_space_limit() -> u64 {
    use rustix::process::{Resource, getrlimit};
    let mut limits = vec![getrlimit(Resource::Data).current];
    #[cfg(not(target_os = "openbsd"))]
    limits.push(getrlimit(Resource::As).current);
    limits.into_iter().flatten().min().unwrap_or(u64::MAX)
}

#[cfg(not(unix))]
fn address_space_limit() -> u64 {
    u64::MAX
}

/// The bytes that the process has reserved, and those that are resident.
#[cfg(unix)]
fn footprint() -> Option<(u64, u64)> {
    let text = std::fs::read_to_string("/proc/self/statm").ok()?;
    let page = rustix::param::page_size() as u64;
    let mut sizes = text.split(' ').map(|pages| Some(pages.parse::<u64>().ok()? * page));
    sizes.next()?.zip(sizes.next()?)
}

#[cfg(not(unix))]
fn footprint() -> Option<(u64, u64)> {
    None
}

#[cfg(target_os = "linux")]
fn installed() -> u64 {
    let system = rustix::system::sysinfo();
    #[allow(clippy::useless_conversion, reason = "it has 32 bits on some platforms")]
    u64::from(system.totalram).saturating_mul(system.mem_unit.into())
}

#[cfg(not(target_os = "linux"))]
fn installed() -> u64 {
    u64::MAX
}

/// The least limit on the cgroups in `membership` and on their ancestors, in either version.
fn cgroup_limit(mount: &Path, membership: &str) -> u64 {
    let mut least = u64::MAX;
    for line in membership.lines() {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => (mount.to_path_buf(), "memory.max", group),
            [_, controllers, group] if controllers.split(',').any(|name| name == "memory") => {
                (mount.join("memory"), "memory.limit_in_bytes", group)
            }
            _ => continue,
        };
        // In a container the path may not exist, and the limit is then at the root.
        for ancestor in Path::new(group.trim_start_matches('/')).ancestors() {
            let text = std::fs::read_to_string(root.join(ancestor).join(file)).unwrap_or_default();
            least = least.min(text.trim().parse().unwrap_or(u64::MAX));
        }
    }
    least
}

#[cfg(test)]
mod tests {
    use super::cgroup_limit;

    #[test]
    fn the_least_limit_of_a_cgroup_and_its_ancestors_counts() {
        let mount = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("jobs/memory.max", "5000\n"),
            ("jobs/mine/memory.max", "max\n"),
            ("memory/memory.limit_in_bytes", "7000\n"),
        ] {
            let path = mount.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, limit).unwrap();
        }
        let limit = |membership| cgroup_limit(mount.path(), membership);
        assert_eq!(limit("0::/jobs/mine\n"), 5000);
        assert_eq!(limit("5:cpu:/jobs\n4:memory:/docker/1f\n"), 7000);
        assert_eq!(limit("0::/other\n"), u64::MAX);
    }
}
