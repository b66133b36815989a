//! Accepts connections, and sees that each of them ends.

use std::io::ErrorKind;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Notify, OwnedSemaphorePermit, Semaphore, watch};
use tokio::time::{sleep, timeout};

use super::{Limits, Signals};

/// Accepting fails when the process is out of files, and trying again at once would only spin.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_millis(100);
/// A client that is quiet for this long has no more of a refused body on its way.
const QUIET: Duration = Duration::from_millis(250);
/// A request may use up the timeout once each for its body, its work and the reading of its answer.
const STAGES: u32 = 3;

/// Returns after a signal, once the requests in flight are answered. A second signal does not wait for them.
pub async fn serve(listener: TcpListener, router: Router, limits: Limits, mut signals: Signals) {
    let slots = Arc::new(Semaphore::new(limits.max_connections as usize));
    let stop = watch::Sender::new(());
    loop {
        let accepted = tokio::select! {
            accepted = accept(&listener, &slots) => accepted,
            () = signals.next() => break,
        };
        let Some((mut stream, slot)) = accepted else {
            sleep(PAUSE_AFTER_FAILURE).await;
            continue;
        };
        let (router, mut stopping) = (router.clone(), stop.subscribe());
        tokio::spawn(async move {
            converse(&mut stream, router, limits.patience(), &mut stopping).await;
            let _ = timeout(limits.patience(), discard_rest(&stream)).await;
            drop(slot);
        });
    }
    drop(listener);
    stop.send_replace(());
    tokio::select! {
        () = stop.closed() => {}
        () = signals.next() => {}
    }
}

async fn accept(listener: &TcpListener, slots: &Arc<Semaphore>) -> Option<(TcpStream, OwnedSemaphorePermit)> {
    let slot = slots.clone().acquire_owned().await.ok()?;
    let (stream, _) = listener.accept().await.ok()?;
    // Without it, answers are only slower.
    let _ = stream.set_nodelay(true);
    Some((stream, slot))
}

async fn converse(stream: &mut TcpStream, router: Router, patience: Duration, stopping: &mut watch::Receiver<()>) {
    let (router, new_request) = (TowerToHyperService::new(router), Notify::new());
    let service = service_fn(|request| {
        new_request.notify_one();
        router.call(request)
    });
    let mut http = http1::Builder::new();
    // Emacs closes its sending side once the request is written, and then waits for the answer.
    http.timer(TokioTimer::new()).header_read_timeout(patience).half_close(true);
    let mut connection = pin!(http.serve_connection(TokioIo::new(stream), service));
    loop {
        tokio::select! {
            // A broken connection is its client's affair.
            _ = &mut connection => return,
            Ok(()) = stopping.changed() => connection.as_mut().graceful_shutdown(),
            () = new_request.notified() => {}
            // Nothing else ends a client that never reads its answer.
            () = sleep(STAGES * patience) => return,
        }
    }
}

/// Closing with bytes unread resets the connection, and the client would not learn why it was refused.
async fn discard_rest(stream: &TcpStream) {
    let mut scrap = vec![0; 16 << 10];
    while let Ok(Ok(())) = timeout(QUIET, stream.readable()).await {
        match stream.try_read(&mut scrap) {
            Ok(1..) => tokio::task::yield_now().await,
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            _ => return,
        }
    }
}
