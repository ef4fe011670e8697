//! What the user can do and see while a solve runs: Ctrl-C, and a line of progress.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use aggarwal::{CancelToken, Limits, Stats};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::output::count;

/// A shorter solve is over before anyone could read its progress.
const QUIET_TIME: Duration = Duration::from_secs(1);
pub const CLEAR_LINE: &str = "\r\x1b[K";

/// Lasts as long as one solve.
pub struct Watch {
    interrupted: Arc<AtomicBool>,
    finished: Arc<AtomicBool>,
    shown: Arc<AtomicBool>,
}

impl Watch {
    /// From here on, Ctrl-C stops the solve instead of the process.
    pub fn start() -> io::Result<Self> {
        let interrupted = Arc::<AtomicBool>::default();
        flag::register(SIGINT, interrupted.clone())?;
        let finished = Arc::<AtomicBool>::default();
        flag::register_conditional_default(SIGINT, finished.clone())?;
        Ok(Self {
            interrupted,
            finished,
            shown: Arc::default(),
        })
    }

    /// The limits under which the watched solve runs.
    pub fn limits(&self, time_limit: Option<Duration>) -> Limits {
        let token = CancelToken::new();
        let limits = Limits::new().cancel_token(token.clone());
        let (interrupted, shown) = (self.interrupted.clone(), self.shown.clone());
        let terminal = io::stderr().is_terminal();
        let limits = limits.on_progress(move |stats, elapsed| {
            if interrupted.load(Ordering::Relaxed) {
                token.cancel();
            }
            if terminal && elapsed >= QUIET_TIME {
                shown.store(true, Ordering::Relaxed);
                show(&progress(stats, elapsed));
            }
        });
        match time_limit {
            Some(limit) => limits.time_limit(limit),
            None => limits,
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        // With no solve left to stop, Ctrl-C ends the process at once.
        self.finished.store(true, Ordering::Relaxed);
        if self.shown.load(Ordering::Relaxed) {
            show("");
        }
    }
}

fn progress(stats: &Stats, elapsed: Duration) -> String {
    let phase = match stats.phases {
        0 => String::new(),
        phase => format!("phase {phase}, "),
    };
    let pivots = count(stats.pivots, "pivot");
    format!("solving: {phase}{pivots}, {elapsed:.1?} (Ctrl-C stops)")
}

fn show(line: &str) {
    let _ = io::stderr().write_all(format!("{CLEAR_LINE}{line}").as_bytes());
}
