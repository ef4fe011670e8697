//! Threads that stay for a whole solve, and join the caller in its passes.
//!
//! A solve has dozens of passes of under a millisecond, and starting a thread for one takes a tenth of that.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{PoisonError, RwLock};
use std::thread::{self, Thread};

use crate::common::thresholds::IDLE_TURNS;

type Job<'a> = &'a (dyn Fn() + Sync);

/// Invariant: a job is only called under the read lock, and is on the board only during [`Crew::run`].
#[derive(Default)]
struct Board {
    job: RwLock<Option<Job<'static>>>,
    /// How many jobs there have been.
    posted: AtomicUsize,
    is_closed: AtomicBool,
}

impl Board {
    fn set(&self, job: Option<Job<'static>>) {
        // Waking up from a lock takes longer than the last part of a pass.
        let soon = (0..IDLE_TURNS).find_map(|_| {
            self.job
                .try_write()
                .inspect_err(|_| thread::yield_now())
                .ok()
        });
        *soon.unwrap_or_else(|| self.job.write().unwrap_or_else(PoisonError::into_inner)) = job;
    }

    fn serve(&self) {
        let (mut seen, mut idle) = (0, 0);
        while !self.is_closed.load(Ordering::Acquire) {
            let posted = self.posted.load(Ordering::Acquire);
            if std::mem::replace(&mut seen, posted) != posted {
                let board = self.job.read().unwrap_or_else(PoisonError::into_inner);
                board.inspect(|job| job());
                idle = 0;
            } else if idle < IDLE_TURNS {
                thread::yield_now();
                idle += 1;
            } else {
                thread::park();
                idle = 0;
            }
        }
    }
}

/// The threads besides the caller's.
pub(crate) struct Crew<'a> {
    board: &'a Board,
    helpers: Vec<Thread>,
}

/// Runs `work` with a crew of up to so many `helpers`. If the system has no more threads, there are fewer.
pub(crate) fn with_crew<T>(helpers: usize, work: impl FnOnce(&mut Crew) -> T) -> T {
    let board = &Board::default();
    thread::scope(|scope| {
        let start = |_| {
            thread::Builder::new()
                .spawn_scoped(scope, || board.serve())
                .ok()
        };
        let helpers = (0..helpers)
            .map_while(start)
            .map(|it| it.thread().clone())
            .collect();
        work(&mut Crew { board, helpers })
    })
}

impl Crew<'_> {
    /// Runs `own`, while any of the helpers may call `job`. About so many are `wanted`. All have returned
    /// from it when this does.
    pub fn run<T>(&mut self, wanted: usize, job: Job, own: impl FnOnce() -> T) -> T {
        struct Posting<'a>(&'a Board);
        impl Drop for Posting<'_> {
            fn drop(&mut self) {
                self.0.set(None);
            }
        }
        if wanted.min(self.helpers.len()) == 0 {
            return own();
        }
        let _posting = Posting(self.board);
        // SAFETY: only the lifetime changes. Helpers hold the read lock for as long as they use the job, and
        // `_posting` takes it down under the write lock before this function returns or unwinds.
        let job = unsafe { std::mem::transmute::<Job<'_>, Job<'static>>(job) };
        self.board.set(Some(job));
        self.board.posted.fetch_add(1, Ordering::Release);
        self.helpers.iter().take(wanted).for_each(Thread::unpark);
        own()
    }
}

impl Drop for Crew<'_> {
    fn drop(&mut self) {
        self.board.is_closed.store(true, Ordering::Release);
        self.helpers.iter().for_each(Thread::unpark);
    }
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;

    use super::*;

    /// The caller waits until a helper is inside the job, which is slow to leave.
    fn overlap(crew: &mut Crew, [entered, left]: &[AtomicUsize; 2], then: fn()) {
        let job = || {
            entered.fetch_add(1, Ordering::SeqCst);
            (0..2 * IDLE_TURNS).for_each(|_| thread::yield_now());
            left.fetch_add(1, Ordering::SeqCst);
        };
        crew.run(2, &job, || {
            while entered.load(Ordering::SeqCst) == 0 {
                thread::yield_now();
            }
            then();
        });
    }

    #[test]
    fn no_helper_outlasts_a_job_even_if_the_caller_panics() {
        let check =
            |[entered, left]: [AtomicUsize; 2]| assert_eq!(entered.into_inner(), left.into_inner());
        with_crew(2, |crew| {
            for _ in 0..20 {
                let counts = Default::default();
                overlap(crew, &counts, || {});
                check(counts);
            }
            let counts = Default::default();
            let panics = std::panic::AssertUnwindSafe(|| overlap(crew, &counts, || panic!()));
            assert!(catch_unwind(panics).is_err());
            check(counts);
        });
    }
}
