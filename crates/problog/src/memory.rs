//! The memory of this machine, as Linux reports it.

use std::fs::read_to_string;
use std::path::Path;
use std::sync::LazyLock;

/// What a process should stay within, in bytes: 80% of the physical memory, or of the limit of a
/// control group that holds it. It is known only on Linux.
pub fn usable_memory() -> Option<usize> {
    static CAPACITY: LazyLock<Option<usize>> = LazyLock::new(|| {
        let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
        let limits = groups.lines().filter_map(group_limit);
        limits.chain(physical_memory()).min()
    });
    CAPACITY.map(|bytes| bytes / 5 * 4)
}

/// The tightest limit on a group or its ancestors, from a line `id:controllers:path`.
fn group_limit(line: &str) -> Option<usize> {
    let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
    let (root, file) = match controllers {
        "" => ("/sys/fs/cgroup", "memory.max"),
        "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
        _ => return None,
    };
    let limit = |group| read_to_string(Path::new(root).join(group).join(file)).ok();
    Path::new(group).ancestors().filter_map(|group| limit(group)?.trim().parse().ok()).min()
}

fn physical_memory() -> Option<usize> {
    let text = read_to_string("/proc/meminfo").ok()?;
    let kibibytes =
        text.lines().find_map(|line| line.strip_prefix("MemTotal:")?.strip_suffix("kB"))?;
    kibibytes.trim().parse::<usize>().ok()?.checked_mul(1 << 10)
}
