//! Long jobs side by side, with their progress told on the caller's thread.

use std::{
    panic,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
};

/// Each job holds its own training data, so memory grows with their number.
const MOST_THREADS: usize = 8;

/// Gives the results in order, or the first error in that order. `work` calls its second argument
/// after each step, and `on_steps` is told how many all jobs have made.
///
/// The caller's thread is one of the workers, so this also runs in a browser, which has no others.
pub(crate) fn map_in_parallel<J: Sync, T: Send, E: Send>(
    jobs: &[J],
    work: impl Fn(&J, &mut dyn FnMut()) -> Result<T, E> + Sync,
    mut on_steps: impl FnMut(usize),
) -> Result<Vec<T>, E> {
    let (next, steps) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let take_jobs = |on_steps: &mut dyn FnMut(usize)| {
        let mut results = Vec::new();
        loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(job) = jobs.get(index) else { return results };
            let result = work(job, &mut || on_steps(steps.fetch_add(1, Relaxed) + 1));
            if result.is_err() {
                next.store(jobs.len(), Relaxed);
            }
            results.push((index, result));
        }
    };
    let mut results = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, || take_jobs(&mut |_| ())).ok();
        let threads = rayon::current_num_threads().min(jobs.len()).min(MOST_THREADS);
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        let mut results = take_jobs(&mut on_steps);
        for other in others {
            results.extend(other.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        results
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_and_errors_keep_the_order_of_the_jobs() {
        let halve = |&number: &u32, on_step: &mut dyn FnMut()| {
            on_step();
            thread::yield_now();
            if number % 2 == 0 { Ok(number / 2) } else { Err(number) }
        };
        let (even, mut told) = (Vec::from_iter((0..200).step_by(2)), Vec::new());
        let halves = map_in_parallel(&even, halve, |steps| told.push(steps));
        assert_eq!(halves, Ok(Vec::from_iter(0..100)));
        assert!(told.is_sorted() && told.iter().all(|&steps| steps <= 100));
        assert_eq!(map_in_parallel(&[2, 3, 5, 4], halve, |_| ()), Err(3));
    }
}
