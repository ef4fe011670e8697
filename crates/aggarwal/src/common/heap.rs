//! Huge pages for the working memory of a solve, where the allocator is the GNU C library's.
//!
//! Fresh memory comes a small page at a time, and those faults take a fifth of a solve of a few hundred
//! thousand arcs. The lists are too many and too short to have huge pages each, so the heap gets them.

/// Makes about `bytes` of the free heap quick to use, but no more than the allocator would keep. Nothing
/// but speed depends on it.
#[inline]
pub(crate) fn prepare(bytes: u64) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    gnu::prepare(bytes.try_into().unwrap_or(usize::MAX));
    let _ = bytes;
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod gnu {
    use std::hint::black_box;
    use std::mem::MaybeUninit;
    use std::time::{Duration, Instant};

    use crate::common::processor::advise_huge_page;

    const HUGE_PAGE: usize = 2 << 20;
    /// Less does not repay the risk of one slow page.
    const LEAST_BYTES: usize = 3 * HUGE_PAGE;
    /// Once a block of under 32 MiB has been freed, blocks up to that size come from the heap, and twice as
    /// much of it may stay free. `mallopt(3)` describes this.
    const LARGEST_BLOCK: usize = 15 * HUGE_PAGE;
    /// A huge page that takes longer than this has not saved anything. The system had to make room for it,
    /// or a virtual machine to fetch it from its host, and the next one would fare no better.
    const SLOW_PAGE: Duration = Duration::from_millis(1);

    pub fn prepare(bytes: usize) {
        if bytes < LEAST_BYTES {
            return;
        }
        // The heap begins and ends within huge pages.
        let bytes = bytes.saturating_add(HUGE_PAGE);
        let first = bytes.min(LARGEST_BLOCK);
        drop(block(first));
        let second = (bytes - first).min(LARGEST_BLOCK - 2 * HUGE_PAGE);
        let mut blocks = [block(first), block(second)];
        let mut pages = blocks.iter_mut().flat_map(|block| {
            let room = block.spare_capacity_mut();
            let skipped = room.as_ptr().align_offset(HUGE_PAGE).min(room.len());
            room[skipped..].chunks_exact_mut(HUGE_PAGE)
        });
        pages.all(is_quick_to_load);
    }

    /// Empty, if there is no such room.
    fn block(bytes: usize) -> Vec<u8> {
        let mut block = Vec::new();
        let _ = block.try_reserve_exact(bytes);
        black_box(block)
    }

    fn is_quick_to_load(page: &mut [MaybeUninit<u8>]) -> bool {
        let start = Instant::now();
        advise_huge_page(page);
        black_box(page[0].write(0));
        start.elapsed() < SLOW_PAGE
    }
}
