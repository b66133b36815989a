//! Works on documents in parallel, and writes their results in input order as soon as they are ready.

use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

use anyhow::Result;

use super::Status;
use super::args::JobArgs;
use super::input::{Document, InputArgs};
use super::output::{complain, send};

/// Enough to keep the threads busy behind one long document, while memory stays flat.
const WAITING_PER_JOB: usize = 8;

/// Writes one answer, and breaks when nobody reads any more.
type Sink = fn(&str) -> Result<ControlFlow<()>>;

/// What one document comes to.
pub struct Answer {
    pub output: String,
    pub status: Status,
}

/// Answers every document. One that fails is reported, and the rest go on.
pub fn run(input: &InputArgs, jobs: &JobArgs, work: impl Fn(&Document) -> Result<Answer> + Sync) -> Result<Status> {
    run_over(input.documents()?, input, jobs, work, send)
}

/// Like [`run`], for a command that reads the `input` and writes its answers in its own way.
pub fn run_over<T: Send>(
    documents: impl Iterator<Item = Result<T>>,
    input: &InputArgs,
    jobs: &JobArgs,
    work: impl Fn(&T) -> Result<Answer> + Sync,
    sink: Sink,
) -> Result<Status> {
    let answer = |document: Result<T>| work(&document?);
    if input.is_single_document() || jobs.count() == 1 {
        return write_answers(documents.map(answer), sink);
    }
    let pool = jobs.pool()?;
    // Each document's answer has a channel of its own, and the channels queue up in input order. Writing has its own
    // thread, so that an answer goes out while this one waits for the next line of input.
    let (queue, queued) = sync_channel::<Receiver<Result<Answer>>>(jobs.count() * WAITING_PER_JOB);
    thread::scope(|threads| {
        let writer = threads.spawn(|| write_answers(queued.into_iter().map_while(|pending| pending.recv().ok()), sink));
        pool.in_place_scope_fifo(move |workers| {
            for document in documents {
                let (reply, pending) = sync_channel(1);
                if queue.send(pending).is_err() {
                    break;
                }
                workers.spawn_fifo(move |_| drop(reply.send(answer(document))));
            }
        });
        writer.join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}

fn write_answers(answers: impl Iterator<Item = Result<Answer>>, sink: Sink) -> Result<Status> {
    let mut worst = Status::Clean;
    for answer in answers {
        match answer {
            Ok(Answer { output, status }) => {
                worst = worst.max(status);
                if sink(&output)?.is_break() {
                    break;
                }
            }
            Err(error) => worst = complain(&error),
        }
    }
    Ok(worst)
}
