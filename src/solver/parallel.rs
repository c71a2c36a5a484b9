//! Spreads independent jobs over threads. Results come in the jobs' order, so threads never change a route.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::watch::Halt;

/// Below about this many arc visits in all, waking a thread costs more than it saves.
const WORTH_SHARING: usize = 20_000;

/// The threads beside the caller's. The last pool is kept, since settings seldom change.
fn helpers(threads: usize) -> Option<Arc<ThreadPool>> {
    static KEPT: Mutex<Option<(usize, Option<Arc<ThreadPool>>)>> = Mutex::new(None);
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if kept.as_ref().is_none_or(|(asked, _)| *asked != threads) {
        let total = if threads == 0 { std::thread::available_parallelism().map_or(1, usize::from) } else { threads };
        let pool = (total > 1).then(|| ThreadPoolBuilder::new().num_threads(total - 1).build().ok()).flatten();
        *kept = Some((threads, pool.map(Arc::new)));
    }
    kept.as_ref().and_then(|(_, pool)| pool.clone())
}

/// Runs `job` for each index below `count`. `work` guesses a job's arc visits; `scratch` is reused by each thread.
pub(super) fn map<S: Default, T: Send>(
    threads: usize,
    count: usize,
    work: usize,
    job: impl Fn(&mut S, usize) -> Result<T, Halt> + Sync,
) -> Result<Vec<T>, Halt> {
    let shared = count > 1 && count.saturating_mul(work) >= WORTH_SHARING;
    let Some(pool) = shared.then(|| helpers(threads)).flatten() else {
        let mut scratch = S::default();
        return (0..count).map(|index| job(&mut scratch, index)).collect();
    };
    let (next, done) = (AtomicUsize::new(0), Mutex::new(Vec::with_capacity(count)));
    let drain = || {
        let mut scratch = S::default();
        for index in std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&index| index < count)
        {
            let result = job(&mut scratch, index);
            if result.is_err() {
                next.store(count, Ordering::Relaxed);
            }
            done.lock().unwrap_or_else(PoisonError::into_inner).push((index, result));
        }
    };
    pool.in_place_scope(|scope| {
        (0..pool.current_num_threads().min(count - 1)).for_each(|_| scope.spawn(|_| drain()));
        drain();
    });
    let mut done = done.into_inner().unwrap_or_else(PoisonError::into_inner);
    done.sort_unstable_by_key(|&(index, _)| index);
    done.into_iter().map(|(_, result)| result).collect()
}
