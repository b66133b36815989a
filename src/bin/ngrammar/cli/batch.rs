//! Works on documents in parallel, and hands over their results in input order as soon as they are ready.

use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::sync::mpsc::{Receiver, sync_channel};
use std::{iter, thread};

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::input::Part;

use super::args::JobArgs;
use super::inputs::Input;
use super::{Status, complain};
use crate::report::output::{self, Progress};

/// Enough to keep the threads busy behind one long document, while memory stays flat.
const WAITING_PER_JOB: usize = 8;

/// What one document comes to.
pub struct Answer<T> {
    pub output: T,
    pub status: Status,
}

impl<T> Answer<T> {
    pub fn clean(output: T) -> Self {
        Self { output, status: Status::Clean }
    }
}

/// The inputs of a run, and the threads to share among them.
pub struct Batch<'a> {
    inputs: Vec<Input>,
    /// For each place in the run, an index into `inputs` or why there is none.
    order: Vec<Result<usize>>,
    jobs: &'a JobArgs,
}

impl<'a> Batch<'a> {
    pub fn new(all: Vec<Result<Input>>, jobs: &'a JobArgs) -> Self {
        let mut inputs = Vec::new();
        let number = |input| {
            inputs.push(input);
            inputs.len() - 1
        };
        let order = all.into_iter().map_ok(number).collect();
        Self { inputs, order, jobs }
    }

    /// How many threads each document gets: all if it is the only one.
    pub fn threads_each(&self) -> usize {
        if matches!(&self.inputs[..], [only] if !only.reading.format.is_batch()) { self.jobs.count() } else { 1 }
    }

    /// Answers each part of every input. One that fails is reported, and the rest go on. `sink` breaks when nobody
    /// reads any more.
    pub fn each_part<T: Send>(
        self,
        work: impl Fn(&Input, Part) -> Result<Answer<T>> + Sync,
        sink: impl FnMut(T) -> Result<ControlFlow<()>> + Send,
    ) -> Result<Status> {
        let is_serial = self.threads_each() == self.jobs.count();
        self.run(|input| Box::new(input.parts().map(|part| Ok(part?))), work, sink, is_serial)
    }

    /// Like [`Batch::each_part`], for work that reads a whole input by itself.
    pub fn each_input<T: Send>(
        self,
        work: impl Fn(&Input) -> Result<Answer<T>> + Sync,
        sink: impl FnMut(T) -> Result<ControlFlow<()>> + Send,
    ) -> Result<Status> {
        let is_serial = self.inputs.len() == 1 || self.jobs.count() == 1;
        self.run(|_| Box::new(iter::once(Ok(()))), |input, ()| work(input), sink, is_serial)
    }

    fn run<P: Send, T: Send>(
        self,
        split: fn(&Input) -> Box<dyn Iterator<Item = Result<P>> + '_>,
        work: impl Fn(&Input, P) -> Result<Answer<T>> + Sync,
        sink: impl FnMut(T) -> Result<ControlFlow<()>> + Send,
        is_serial: bool,
    ) -> Result<Status> {
        let (inputs, progress) = (&self.inputs, output::progress(self.order.len()));
        let tasks = self.order.into_iter().enumerate().flat_map(|(place, index)| match index {
            Ok(index) => {
                let parts = split(&inputs[index]).map(move |part| (place, part.map(|part| (index, part))));
                Box::new(parts) as Box<dyn Iterator<Item = _>>
            }
            Err(error) => Box::new(iter::once((place, Err(error)))),
        });
        let answer = |(place, task): (usize, Result<(usize, P)>)| {
            (place, task.and_then(|(index, part)| work(&inputs[index], part)))
        };
        if is_serial {
            return hand_over(tasks.map(answer), sink, &progress);
        }
        let pool = self.jobs.pool()?;
        // Each answer has a channel of its own, and the channels queue up in input order. Writing has its own thread,
        // so that an answer goes out while this one waits for the next line of input.
        let (queue, queued) = sync_channel::<Receiver<_>>(self.jobs.count() * WAITING_PER_JOB);
        thread::scope(|threads| {
            let answers = queued.into_iter().map_while(|pending| pending.recv().ok());
            let writer = threads.spawn(|| hand_over(answers, sink, &progress));
            pool.in_place_scope_fifo(move |workers| {
                for task in tasks {
                    let (reply, pending) = sync_channel(1);
                    if queue.send(pending).is_err() {
                        break;
                    }
                    workers.spawn_fifo(move |_| drop(reply.send(answer(task))));
                }
            });
            writer.join().unwrap_or_else(|panic| resume_unwind(panic))
        })
    }
}

fn hand_over<T>(
    answers: impl Iterator<Item = (usize, Result<Answer<T>>)>,
    mut sink: impl FnMut(T) -> Result<ControlFlow<()>>,
    progress: &Progress,
) -> Result<Status> {
    let mut worst = Status::Clean;
    for (place, answer) in answers {
        progress.reach(place + 1);
        match answer {
            Ok(Answer { output, status }) => {
                worst = worst.max(status);
                if sink(output)?.is_break() {
                    break;
                }
            }
            Err(error) => worst = complain(&error),
        }
    }
    Ok(worst)
}
