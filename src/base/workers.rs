//! Independent tasks, shared among threads.

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, LazyLock};
use std::thread;

/// More threads than so many for each core only cost memory.
const MOST_PER_CORE: usize = 8;

#[derive(Clone, Debug, Default)]
pub(crate) struct Workers {
    /// `None` for one on each core.
    pub(crate) count: Option<NonZeroUsize>,
    pub(crate) progress: Arc<Tally>,
}

/// How far the latest tasks have come.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub(crate) done: AtomicUsize,
    pub(crate) total: AtomicUsize,
}

pub(crate) fn core_count() -> usize {
    static COUNT: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, NonZeroUsize::get));
    *COUNT
}

impl Workers {
    pub(crate) fn thread_count(wanted: Option<NonZeroUsize>) -> usize {
        let cores = core_count();
        wanted.map_or(cores, NonZeroUsize::get).min(MOST_PER_CORE * cores)
    }

    /// The results of the tasks `0..count`, in order.
    pub(crate) fn map<T: Send>(&self, count: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
        self.progress.done.store(0, Relaxed);
        self.progress.total.store(count, Relaxed);
        let next = AtomicUsize::new(0);
        let work = || {
            let taken = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let run = |index| {
                let result = task(index);
                self.progress.done.fetch_add(1, Relaxed);
                (index, result)
            };
            taken.take_while(|&index| index < count).map(run).collect::<Vec<_>>()
        };
        let mut results = thread::scope(|scope| {
            // Where a thread cannot be started, the others do its share.
            let helpers: Vec<_> = (1..Self::thread_count(self.count).min(count))
                .filter_map(|_| thread::Builder::new().spawn_scoped(scope, work).ok())
                .collect();
            let mut results = work();
            for helper in helpers {
                results
                    .extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        });
        results.sort_unstable_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }
}
