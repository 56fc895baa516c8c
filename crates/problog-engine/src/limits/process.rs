//! The size of this process, and the cap that the system puts on it.

use std::cell::Cell;
use std::time::{Duration, Instant};

/// What may be taken between two looks at the process, and to report the error.
const MARGIN: usize = 24 << 20;

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub resident: usize,
    /// The address space in use, which includes the room that vectors and threads have reserved.
    mapped: usize,
}

impl Usage {
    pub(super) fn now() -> Self {
        memory_stats::memory_stats().map_or_else(Self::default, |usage| Self {
            resident: usage.physical_mem,
            mapped: usage.virtual_mem,
        })
    }

    /// As it was at most a millisecond ago. Asking takes a tenth of the time of a small question.
    pub(super) fn recent() -> Self {
        thread_local! {
            static LAST: Cell<Option<(Instant, Usage)>> = const { Cell::new(None) };
        }
        let recent = LAST.get().filter(|(when, _)| when.elapsed() < Duration::from_millis(1));
        let last = recent.unwrap_or_else(|| (Instant::now(), Self::now()));
        LAST.set(Some(last));
        last.1
    }
}

/// `ulimit -v` or `ulimit -d`. Past it an allocation fails, and that aborts the process.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cap {
    pub bytes: usize,
    /// What the process held before the work began. That is not going to double.
    resident_before: usize,
}

impl Cap {
    pub(super) fn of_process() -> Option<Self> {
        address_space().map(|bytes| Self { bytes, resident_before: Usage::recent().resident })
    }

    /// The bytes that the work may still take, such that all that it holds could double once more.
    pub(super) fn room(self, usage: Usage) -> usize {
        let doubling = usage.resident.saturating_sub(self.resident_before);
        self.bytes.saturating_sub(usage.mapped + doubling + MARGIN) / 2
    }
}

#[cfg(target_os = "linux")]
fn address_space() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};

    let caps = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    caps.into_iter().flatten().min()?.try_into().ok()
}

#[cfg(not(target_os = "linux"))]
fn address_space() -> Option<usize> {
    None
}

#[cfg(test)]
mod tests {
    use super::{Cap, MARGIN, Usage};

    #[test]
    fn only_what_the_work_holds_needs_room_to_double() {
        let cap = Cap { bytes: 1000 + MARGIN, resident_before: 600 };
        assert_eq!(cap.room(Usage { resident: 600, mapped: 700 }), 150);
        assert_eq!(cap.room(Usage { resident: 700, mapped: 800 }), 50);
        assert_eq!(cap.room(Usage { resident: 800, mapped: 900 }), 0);
    }
}
