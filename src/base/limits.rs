//! Bounds on time and memory, and the budget through which every stage honours them.
//!
//! Memory is counted by the stages themselves rather than by the allocator, so that the
//! limit holds inside other programs and for each of several questions asked at once.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::error::{Error, ErrorKind, Result};
use super::phrase::{Phrase, Setting};
use super::workers::core_count;

/// How deep groups, classes and repetitions may nest. It bounds every recursion on a pattern.
pub(crate) const MAX_NESTING: u32 = 250;

/// Above this size a table could outgrow its 32-bit indexes.
const MAX_TABLE_BYTES: u64 = 15 << 30;

/// The clock is read once in this many units of work.
const WORK_BETWEEN_CLOCK_READS: u64 = 1 << 14;

/// The time and memory that one question may take: by default 60 seconds and 1 GiB.
///
/// ```
/// use regeq::{ErrorKind, Limits, Options};
///
/// let options = Options::new().limits(Limits::new().max_memory(1 << 20));
/// let language = options.parse("(a|b)*a(a|b){40}")?;
/// assert_eq!(language.minimal_dfa().unwrap_err().kind(), ErrorKind::Limit);
/// # Ok::<(), regeq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    max_memory: usize,
    timeout: Option<Duration>,
    max_threads: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_memory: 1 << 30, timeout: Some(Duration::from_secs(60)), max_threads: 2 }
    }
}

impl Limits {
    /// The default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the memory limit, in bytes.
    #[must_use]
    pub fn max_memory(self, bytes: usize) -> Self {
        Self { max_memory: bytes, ..self }
    }

    /// Sets the time limit. `None` lifts it.
    #[must_use]
    pub fn timeout(self, timeout: Option<Duration>) -> Self {
        Self { timeout, ..self }
    }

    /// Sets the most threads for one question. A large DFA is built on two if the machine has the
    /// cores, and 1 prevents that. The result is the same. How many rules of a list are worked on
    /// at once is set apart, by [`RuleList::threads`](crate::RuleList::threads).
    #[must_use]
    pub fn max_threads(self, count: usize) -> Self {
        Self { max_threads: count, ..self }
    }

    /// Starts the clock for one question that cannot be cancelled.
    pub(crate) fn start(self) -> Budget {
        Allowance { limits: self, cancellation: None }.start()
    }
}

/// A way to stop questions from another thread. Its clones share one state.
///
/// Once it is cancelled, the questions that it was given to fail with [`ErrorKind::Cancelled`],
/// both those under way and later ones.
///
/// [`ErrorKind::Cancelled`]: crate::ErrorKind::Cancelled
///
/// ```
/// use regeq::{Cancellation, ErrorKind, Options};
///
/// let cancellation = Cancellation::new();
/// let language = Options::new().cancellation(&cancellation).parse("(a|b)*a(a|b){40}")?;
/// let worker = std::thread::spawn(move || language.minimal_dfa());
/// cancellation.cancel();
/// assert_eq!(worker.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), regeq::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// One that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the questions. It returns at once, without waiting for them.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it or a clone of it was cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// All that may stop a question.
#[derive(Clone, Debug, Default)]
pub(crate) struct Allowance {
    pub(crate) limits: Limits,
    pub(crate) cancellation: Option<Cancellation>,
}

impl Allowance {
    /// For a side question, which has to give up at the same point in every run.
    pub(crate) fn start_bounded(&self, most_work: u64) -> Budget {
        Budget { deadline: Cell::new(None), most_work: Cell::new(most_work), ..self.start() }
    }

    /// Starts the clock for one question.
    pub(crate) fn start(&self) -> Budget {
        let Self { limits, cancellation } = self.clone();
        let is_cancelled = cancellation.as_ref().is_some_and(Cancellation::is_cancelled);
        Budget {
            limits,
            cancellation,
            deadline: Cell::new(
                limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            ),
            most_work: Cell::new(u64::MAX),
            held: Cell::new(0),
            work: Cell::new(0),
            next_clock_read: Cell::new(if is_cancelled { 0 } else { WORK_BETWEEN_CLOCK_READS }),
        }
    }
}

/// What is left of the limits while one question is being answered.
#[derive(Debug)]
pub(crate) struct Budget {
    limits: Limits,
    cancellation: Option<Cancellation>,
    deadline: Cell<Option<Instant>>,
    most_work: Cell<u64>,
    /// The sum of all live reservations.
    held: Cell<usize>,
    work: Cell<u64>,
    next_clock_read: Cell<u64>,
}

impl Budget {
    /// Records work, in units of about one edge visited, and fails once time is up or the
    /// question is cancelled. From then on every call fails.
    #[inline]
    pub(crate) fn spend(&self, units: usize) -> Result<()> {
        let work = self.work.get().saturating_add(units as u64);
        self.work.set(work);
        if work < self.next_clock_read.get() { Ok(()) } else { self.read_clock() }
    }

    /// Gives `work` up once it has spent about so many units, or the memory runs out, so that
    /// another way can be tried.
    pub(crate) fn attempt<T>(
        &self,
        units: u64,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<Option<T>> {
        let end = self.work.get().saturating_add(units);
        let outer = self.most_work.replace(end.min(self.most_work.get()));
        let outcome = work();
        self.most_work.set(outer);
        match outcome {
            Err(error) if error.kind() == ErrorKind::Limit => self.read_clock().map(|()| None),
            outcome => outcome.map(Some),
        }
    }

    /// Stops the clock for `work`, which has limits of its own.
    pub(crate) fn excusing<T>(&self, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.deadline.set(self.deadline.get().and_then(|end| end.checked_add(start.elapsed())));
        result
    }

    /// The work recorded so far. Unlike the clock, it is the same in every run.
    pub(crate) fn work(&self) -> u64 {
        self.work.get()
    }

    #[cold]
    fn read_clock(&self) -> Result<()> {
        if self.cancellation.as_ref().is_some_and(Cancellation::is_cancelled) {
            return Err(Error::cancelled());
        }

        if self.work.get() > self.most_work.get() {
            return Err(Error::limit("this takes more work than a side question may"));
        }
        if self.deadline.get().is_some_and(|deadline| Instant::now() >= deadline) {
            let seconds = self.limits.timeout.unwrap_or_default().as_secs_f64();
            return Err(Error::limit(Phrase::new(|to| {
                let setting = to.setting(Setting::Timeout);
                format!("the time limit of {seconds} s was reached; {setting} raises it")
            })));
        }
        self.next_clock_read.set(self.work.get().saturating_add(WORK_BETWEEN_CLOCK_READS));
        Ok(())
    }

    /// Counts `bytes` as in use until the reservation is dropped.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<Reservation<'_>> {
        let mut reservation = Reservation { budget: self, bytes: 0 };
        reservation.resize(bytes)?;
        Ok(reservation)
    }

    /// Whether a second thread is allowed, and has a core to run on.
    pub(crate) fn has_second_thread(&self) -> bool {
        self.limits.max_threads > 1 && (cfg!(test) || core_count() > 1)
    }

    /// The bytes that can still be reserved.
    pub(crate) fn free_memory(&self) -> usize {
        self.limits.max_memory.saturating_sub(self.held.get())
    }

    #[cold]
    fn out_of_memory(&self, wanted: usize) -> Error {
        if wanted <= self.limits.max_memory {
            return Error::limit("a table would pass 15 GiB, the most that regeq can index");
        }
        let limit = show_size(self.limits.max_memory);
        Error::limit(Phrase::new(|to| {
            let setting = to.setting(Setting::MaxMemory);
            format!("the memory limit of {limit} is too small; {setting} raises it")
        }))
    }
}

/// The memory that one stage holds.
#[derive(Debug)]
#[must_use = "the memory counts as free again once this is dropped"]
pub(crate) struct Reservation<'b> {
    budget: &'b Budget,
    bytes: usize,
}

impl Reservation<'_> {
    /// Sets the amount held to `bytes`.
    #[inline]
    pub(crate) fn resize(&mut self, bytes: usize) -> Result<()> {
        let total = (self.budget.held.get() - self.bytes).saturating_add(bytes);
        if total > self.budget.limits.max_memory || bytes as u64 > MAX_TABLE_BYTES {
            return Err(self.budget.out_of_memory(total));
        }
        self.budget.held.set(total);
        self.bytes = bytes;
        Ok(())
    }

    #[inline]
    pub(crate) fn grow(&mut self, bytes: usize) -> Result<()> {
        self.resize(self.bytes.saturating_add(bytes))
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        self.budget.held.set(self.budget.held.get() - self.bytes);
    }
}

pub(crate) fn nested_too_deep() -> Error {
    Error::limit(format!("the pattern nests more than {MAX_NESTING} levels deep, a fixed limit"))
}

/// A size in the largest binary unit that divides it.
pub(crate) fn show_size(bytes: usize) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.into_iter().find(|&(shift, _)| bytes > 0 && bytes.trailing_zeros() >= shift) {
        Some((shift, unit)) => format!("{} {unit}", bytes >> shift),
        None => format!("{bytes} bytes"),
    }
}
