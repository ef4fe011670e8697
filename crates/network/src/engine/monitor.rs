//! The counts of a solve, its limits and its events.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::{Cause, Standing};
use crate::{ArcId, Limits, Number, Stats, StopReason};

/// Steps between looks at the clock: a few milliseconds even if each one misses the cache.
pub const WORK_BETWEEN_POLLS: u64 = 1 << 14;
/// The same for the items of a pass, each of which may take a microsecond.
const ITEMS_BETWEEN_POLLS: usize = 1 << 12;
const TIME_BETWEEN_REPORTS: Duration = Duration::from_millis(25);

/// Counts the pivots, phases and work of one solve, and holds it to its [`Limits`].
#[derive(Debug)]
pub struct Monitor<'a> {
    /// The counts so far.
    pub stats: Stats,
    limits: &'a Limits,
    started: Option<Instant>,
    reported: Duration,
    work: u64,
    next_poll: u64,
    /// The items of passes that may go by before the next look, at least 1.
    patience: usize,
    /// Those that [`Limits::pass_limit`] allows after that.
    items_left: usize,
}

impl<'a> Monitor<'a> {
    /// Starts the clock.
    pub fn new(limits: &'a Limits) -> Self {
        let timed = limits.time_limit.is_some() || limits.on_progress.is_some();
        let items = limits.pass_limit.unwrap_or(usize::MAX);
        let patience = items.clamp(1, ITEMS_BETWEEN_POLLS);
        Self {
            stats: Stats::default(),
            limits,
            started: timed.then(Instant::now),
            reported: Duration::ZERO,
            work: 0,
            next_poll: 0,
            patience,
            items_left: items.saturating_sub(patience),
        }
    }

    /// Runs passes that must not stop.
    pub fn unlimited<T>(passes: impl FnOnce(&mut Monitor) -> Result<T, StopReason>) -> T {
        passes(&mut Monitor::new(&Limits::new())).expect("there is no limit")
    }

    /// Counts `work` simple steps, such as arcs scanned. An error says to stop, and every later
    /// call looks again at once. The first call always looks.
    #[inline]
    pub fn tick(&mut self, work: usize) -> Result<(), StopReason> {
        self.work += work as u64;
        if self.work < self.next_poll {
            Ok(())
        } else {
            self.poll()
        }
    }

    /// Counts steps at a place where the solve cannot stop.
    #[inline]
    pub fn count(&mut self, work: usize) {
        self.work += work as u64;
    }

    /// As [`tick`](Self::tick), for `items` of a linear pass, which are not counted as work.
    #[inline]
    pub fn pace(&mut self, items: usize) -> Result<(), StopReason> {
        if items < self.patience {
            self.patience -= items;
            Ok(())
        } else {
            self.poll_in_pass()
        }
    }

    /// Runs `pass` on consecutive parts of `0..len`, and may stop after each. Counts no work.
    #[inline(always)]
    pub fn sweep(&mut self, len: usize, pass: impl FnMut(Range<usize>)) -> Result<(), StopReason> {
        self.sweep_from(&mut 0, len, pass)
    }

    /// The same for `*done..len`. It keeps `done` current, so another call goes on after a stop.
    #[inline(always)]
    pub fn sweep_from(
        &mut self,
        done: &mut usize,
        len: usize,
        mut pass: impl FnMut(Range<usize>),
    ) -> Result<(), StopReason> {
        while *done < len {
            let items = self.patience.min(len - *done);
            pass(*done..*done + items);
            *done += items;
            self.pace(items)?;
        }
        Ok(())
    }

    /// Lengthens `list` to `len` with the `item` of each index, in a sweep that can go on after a stop.
    #[inline]
    pub fn extend<T>(
        &mut self,
        list: &mut Vec<T>,
        len: usize,
        mut item: impl FnMut(usize) -> T,
    ) -> Result<(), StopReason> {
        list.reserve_exact(len - list.len());
        self.sweep_from(&mut list.len(), len, |part| {
            list.extend(part.map(&mut item));
        })
    }

    /// The `item` of each index below `len`, in a sweep.
    #[inline]
    pub fn collect<T>(
        &mut self,
        len: usize,
        item: impl FnMut(usize) -> T,
    ) -> Result<Vec<T>, StopReason> {
        let mut list = Vec::with_capacity(len);
        self.extend(&mut list, len, item).map(|()| list)
    }

    /// The steps counted so far.
    #[inline]
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The limits of a solve that is one step of this one: it gets the time that is left, and its
    /// reports go on from the counts so far.
    pub fn remaining(&self) -> Limits {
        let (before, mut limits) = (self.stats, self.limits.clone());
        let spent = self.started.map(|started| started.elapsed());
        let spent = spent.unwrap_or_default();
        limits.time_limit = limits.time_limit.map(|limit| limit.saturating_sub(spent));
        match limits.on_progress.take() {
            Some(report) => limits.on_progress(move |&stats, elapsed| {
                report(&total(before, stats), spent + elapsed);
            }),
            None => limits,
        }
    }

    /// Counts the pivots and phases of a solve that was one step of this one.
    pub fn include(&mut self, stats: Stats) {
        self.stats = total(self.stats, stats);
    }

    #[cold]
    fn poll(&mut self) -> Result<(), StopReason> {
        self.look()?;
        let last_step = self.limits.step_limit.unwrap_or(u64::MAX);
        if self.work >= last_step {
            return Err(StopReason::TimeLimit);
        }
        self.next_poll = last_step.min(self.work + WORK_BETWEEN_POLLS);
        Ok(())
    }

    #[cold]
    fn poll_in_pass(&mut self) -> Result<(), StopReason> {
        self.patience = 1;
        self.look()?;
        if self.items_left == 0 {
            return Err(StopReason::TimeLimit);
        }
        self.patience = self.items_left.min(ITEMS_BETWEEN_POLLS);
        self.items_left -= self.patience;
        Ok(())
    }

    /// Reports progress if that is due, and looks at the clock and the token.
    fn look(&mut self) -> Result<(), StopReason> {
        if let Some(elapsed) = self.started.map(|started| started.elapsed()) {
            if let Some(report) = &self.limits.on_progress
                && elapsed - self.reported >= TIME_BETWEEN_REPORTS
            {
                self.reported = elapsed;
                report(&self.stats, elapsed);
            }
            if self.limits.time_limit.is_some_and(|limit| elapsed >= limit) {
                return Err(StopReason::TimeLimit);
            }
        }
        if self
            .limits
            .cancel_token
            .as_ref()
            .is_some_and(|token| token.is_cancelled())
        {
            return Err(StopReason::Cancelled);
        }
        Ok(())
    }

    /// Counts a phase. Its `tracing` span lasts until the result is dropped.
    pub fn phase(&mut self) -> tracing::span::EnteredSpan {
        self.stats.phases += 1;
        tracing::debug_span!(target: "aggarwal::phase", "phase", number = self.stats.phases)
            .entered()
    }

    /// Counts a pivot, and describes it in a `tracing` event if anyone listens.
    #[inline]
    pub fn pivot(&mut self, describe: impl FnOnce() -> Pivot) {
        self.stats.pivots += 1;
        if tracing::enabled!(target: "aggarwal::pivot", tracing::Level::TRACE) {
            self.trace(&describe());
        }
    }

    #[cold]
    fn trace(&mut self, pivot: &Pivot) {
        self.poll_soon();
        tracing::trace!(
            target: "aggarwal::pivot",
            number = self.stats.pivots,
            entering = pivot.entering.map(ArcId::index),
            leaving = pivot.leaving.map(ArcId::index),
            amount = %pivot.amount,
            objective = %pivot.standing.objective,
            unrouted = %pivot.standing.unrouted,
        );
    }

    /// Tells anyone who listens that `cause` may have set the flow, without a pivot.
    #[inline]
    pub fn flow(&mut self, cause: Cause, standing: impl FnOnce() -> Standing) {
        if tracing::enabled!(target: "aggarwal::flow", tracing::Level::TRACE) {
            self.trace_flow(cause, &standing());
        }
    }

    #[cold]
    fn trace_flow(&mut self, cause: Cause, standing: &Standing) {
        self.poll_soon();
        tracing::trace!(
            target: "aggarwal::flow",
            cause = %cause,
            objective = %standing.objective,
            unrouted = %standing.unrouted,
        );
    }

    /// An event takes long, but must not count as work, or a trace would change what it shows.
    fn poll_soon(&mut self) {
        self.next_poll = 0;
    }
}

fn total(mut stats: Stats, more: Stats) -> Stats {
    stats.pivots += more.pivots;
    stats.phases += more.phases;
    stats
}

/// One pivot, in the user's terms. `None` is an artificial arc.
#[derive(Debug)]
pub struct Pivot {
    /// The arc that enters the basis.
    pub entering: Option<ArcId>,
    /// The arc that leaves it: the entering arc, if that only moved to its other bound.
    pub leaving: Option<ArcId>,
    /// How much the flow on the entering arc changes.
    pub amount: Number,
    /// The flow afterwards.
    pub standing: Standing,
}
