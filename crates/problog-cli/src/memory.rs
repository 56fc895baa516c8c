//! The memory of the process: sizes as users write them, its peak, and its end if it is refused more.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::SIGABRT;
use signal_hook::flag;

/// The library stops short of a `ulimit`, but cannot foresee every allocation. If one fails, Rust says
/// so and aborts. This makes that the status of a limit, without a core dump.
pub(crate) fn exit_when_allocation_fails() {
    let _ = flag::register_conditional_shutdown(SIGABRT, 1, Arc::new(AtomicBool::new(true)));
}

/// The most bytes that this process has held. It is known only on Linux.
pub(crate) fn peak_memory() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    parse_size(peak).ok()
}

/// Bytes, or a number with K, M, G or T. Each is a power of 1024, with or without `B` or `iB`.
pub(crate) fn parse_size(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size such as 512M, 2G or 2GiB, or a number of bytes";
    let number = text.trim_end_matches(char::is_alphabetic);
    let power = match text[number.len()..].to_ascii_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 1,
        "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(EXPECTED),
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| EXPECTED)? * 1024f64.powi(power);
    if bytes.is_finite() && bytes >= 1.0 { Ok(bytes as usize) } else { Err(EXPECTED) }
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes() {
        assert_eq!(parse_size("4096"), Ok(4096));
        assert_eq!(parse_size("512M"), Ok(512 << 20));
        assert_eq!(parse_size("2GiB"), Ok(2 << 30));
        assert_eq!(parse_size("1.5 gb"), Ok(3 << 29));
        for text in ["", "G", "0", "-1M", "2X", "inf", "NaN", "1e999", "2é"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
