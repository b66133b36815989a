//! Runs slow work on a few threads, first come first served, behind a queue of bounded length.

use std::sync::Arc;
use std::time::Duration;

use axum::http::StatusCode;
use tokio::sync::Semaphore;
use tokio::task::spawn_blocking;
use tokio::time::timeout;

use super::failure::Failure;

pub struct Pool {
    /// One for each request that runs or waits.
    places: Arc<Semaphore>,
    threads: Arc<Semaphore>,
    patience: Duration,
}

impl Pool {
    pub fn new(threads: usize, queue: usize, patience: Duration) -> Self {
        Self { places: Arc::new(Semaphore::new(threads + queue)), threads: Arc::new(Semaphore::new(threads)), patience }
    }

    /// The wait is in this future, so work is never started once its time is up.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let unavailable = |message| Failure::new(StatusCode::SERVICE_UNAVAILABLE, message);
        let place =
            self.places.clone().try_acquire_owned().map_err(|_| unavailable("the server is busy; try again"))?;
        let done = async {
            let thread = self.threads.clone().acquire_owned().await;
            // Work cannot be stopped once it runs, so it keeps its permits even if nobody waits for it.
            spawn_blocking(move || {
                let _permits = (place, thread);
                work()
            })
            .await
        };
        match timeout(self.patience, done).await {
            Ok(Ok(outcome)) => outcome,
            Ok(Err(_panic)) => Err(Failure::new(StatusCode::INTERNAL_SERVER_ERROR, "a bug stopped this request")),
            Err(_) => Err(unavailable("the answer was not ready in time (--timeout); try again, or send less")),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::future::ready;
    use std::sync::atomic::{AtomicBool, Ordering};

    use super::*;

    const FOREVER: Duration = Duration::from_secs(3600);

    #[tokio::test]
    async fn a_panic_fails_one_request_and_frees_its_thread() {
        let pool = Pool::new(1, 0, FOREVER);
        let failure = pool.run::<()>(|| panic!("on purpose")).await.unwrap_err();
        assert_eq!(failure.status, StatusCode::INTERNAL_SERVER_ERROR);
        assert_eq!(pool.run(|| Ok(7)).await.unwrap(), 7);
    }

    #[tokio::test]
    async fn a_full_queue_refuses_and_abandoned_work_never_starts() {
        static HAS_STARTED: AtomicBool = AtomicBool::new(false);
        let pool = Pool::new(1, 1, FOREVER);
        let busy = pool.places.acquire().await.unwrap();
        let thread = pool.threads.acquire().await.unwrap();
        let mut waiting = Box::pin(pool.run(|| Ok(HAS_STARTED.swap(true, Ordering::SeqCst))));
        tokio::select! { biased; _ = &mut waiting => panic!("no thread was free"), () = ready(()) => {} }

        let refusal = pool.run(|| Ok(())).await.unwrap_err().render("/api/check");
        assert_eq!(refusal.status(), StatusCode::SERVICE_UNAVAILABLE);
        assert_eq!(refusal.headers()["retry-after"], "1");

        drop(waiting);
        drop((busy, thread));
        assert!(!pool.run(|| Ok(HAS_STARTED.load(Ordering::SeqCst))).await.unwrap());
    }

    #[tokio::test]
    async fn waiting_too_long_gives_up_the_place() {
        let pool = Pool::new(0, 1, Duration::ZERO);
        assert_eq!(pool.run(|| Ok(())).await.unwrap_err().status, StatusCode::SERVICE_UNAVAILABLE);
        assert_eq!(pool.places.available_permits(), 1);
    }
}
