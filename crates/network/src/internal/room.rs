//! Whether there is memory for a solve. An allocation that fails ends the process, so this is asked first.

use super::pages::release_spare;
use crate::Error;

/// Less than this is not asked for: the process would hardly have started without it.
const LEAST_BYTES: u64 = 1 << 24;

/// Asks the allocator for `bytes` at once, and gives them back untouched. That takes microseconds,
/// and heeds the limits of the process and, as far as the system says so, those of the machine.
///
/// # Errors
/// [`Error::OutOfMemory`], if the allocator refuses.
#[inline]
pub fn require_memory(bytes: u64) -> Result<(), Error> {
    if bytes < LEAST_BYTES || is_granted(bytes) || release_spare() && is_granted(bytes) {
        Ok(())
    } else {
        Err(Error::OutOfMemory(bytes))
    }
}

/// Lets each stage of a solve of so many `bytes` use the pages that the last one freed, since a fault on a fresh
/// page takes longer than filling it. The GNU C library gives large blocks straight back to the system, but no
/// longer once it has seen a larger one freed, of under 32 MiB (`mallopt(3)`). To other allocators this makes no
/// difference.
#[inline]
pub fn keep_freed_memory(bytes: u64) {
    const LEAST: u64 = 1 << 20;
    const MOST: u64 = 31 << 20;
    if bytes >= LEAST {
        is_granted(bytes.min(MOST));
    }
}

fn is_granted(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted =
        usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    // Without this the compiler may leave out an allocation that nothing uses.
    std::hint::black_box(&probe);
    is_granted
}
