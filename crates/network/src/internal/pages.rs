//! Memory for long lists, straight from the system.
//!
//! Fresh memory from the allocator comes a small page at a time, and the faults take five times as
//! long as filling it does. So Linux is asked for huge pages, and the pages of the last few lists are
//! kept for the next.

use std::collections::VecDeque;
use std::sync::Mutex;

use memmap2::MmapMut;

/// The usual size of a huge page. Less than this is left to the allocator.
const HUGE_PAGE: usize = 2 << 20;

/// The most that is kept for reuse, which is what the C library may keep of a heap that was freed.
const SPARE_BYTES: usize = 64 << 20;

/// Nobody waits for this lock, since after a fork it may be held for good.
static SPARE: Mutex<Spare> = Mutex::new(Spare(VecDeque::new()));

/// Mappings that no list uses, the oldest first. Invariant: they hold at most [`SPARE_BYTES`].
#[derive(Default)]
struct Spare(VecDeque<MmapMut>);

impl Spare {
    fn take(&mut self, size: usize) -> Option<MmapMut> {
        let at = self.0.iter().rposition(|mapping| mapping.len() == size)?;
        self.0.remove(at)
    }

    fn keep(&mut self, mapping: MmapMut) {
        if mapping.len() <= SPARE_BYTES {
            self.0.push_back(mapping);
            while self.0.iter().map(|it| it.len()).sum::<usize>() > SPARE_BYTES {
                self.0.pop_front();
            }
        }
    }
}

/// Gives the spare pages back to the system, and says whether there were any.
pub(super) fn release_spare() -> bool {
    (SPARE.try_lock()).is_ok_and(|mut spare| !std::mem::take(&mut spare.0).is_empty())
}

/// At least so many `bytes` of arbitrary content, unless they are few or the system has none to give.
pub fn obtain(bytes: usize) -> Option<MmapMut> {
    if bytes < HUGE_PAGE {
        return None;
    }
    // Linux aligns a mapping of such a size to huge pages.
    let size = bytes.checked_next_multiple_of(HUGE_PAGE)?;
    let spare = SPARE.try_lock().ok().and_then(|mut spare| spare.take(size));
    let mapping = spare.or_else(|| MmapMut::map_anon(size).ok())?;
    #[cfg(target_os = "linux")]
    {
        // The last page is huge only if half of it is used. A refusal costs time and nothing else.
        let huge = (bytes + HUGE_PAGE / 2) / HUGE_PAGE * HUGE_PAGE;
        let _ = mapping.advise_range(memmap2::Advice::HugePage, 0, huge);
    }
    Some(mapping)
}

/// Takes back what [`obtain`] gave.
pub fn recycle(mapping: MmapMut) {
    if let Ok(mut spare) = SPARE.try_lock() {
        spare.keep(mapping);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_lists_get_pages() {
        assert!(obtain(HUGE_PAGE - 1).is_none());
        assert!(obtain(usize::MAX).is_none());
        let sizes = [HUGE_PAGE, HUGE_PAGE + 8].map(|bytes| obtain(bytes).unwrap().len());
        assert_eq!(sizes, [HUGE_PAGE, 2 * HUGE_PAGE]);
    }

    #[test]
    fn only_the_latest_pages_are_kept() {
        let (mut spare, third) = (Spare::default(), SPARE_BYTES / 3);
        for (mark, size) in (1..).zip([third, third, third, third, SPARE_BYTES + 1]) {
            let mut mapping = MmapMut::map_anon(size).unwrap();
            mapping[0] = mark;
            spare.keep(mapping);
        }
        assert!(spare.take(SPARE_BYTES + 1).is_none());
        let marks = std::iter::from_fn(|| Some(spare.take(third)?[0]));
        assert_eq!(marks.collect::<Vec<_>>(), [4, 3, 2]);
    }
}
