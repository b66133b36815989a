//! Runs the binary as a user would, in a folder of its own.

#![allow(dead_code, reason = "each test file uses some of the helpers")]
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::{fs, thread};

use serde_json::Value;
use tempfile::TempDir;

/// An error so blatant that every model must find it, at [`SENSITIVE`].
pub const WRONG: &str = "She have two bicycles.";
pub const RIGHT: &str = "She has two children.";
/// French, Italian and Portuguese, which share many small words with Spanish.
pub const FOREIGN: [&str; 3] = [
    "La réunion de la semaine est annulée.",
    "La casa di mia madre è molto grande.",
    "O governo anunciou que vai aumentar os impostos para as empresas no próximo ano.",
];
pub const SENSITIVE: &str = "--strictness=very-strict";

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ngrammar"));
        command.args(args).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn start(&self, args: &[&str]) -> Child {
        self.command(args).spawn().unwrap()
    }

    pub fn run(&self, args: &[&str]) -> Outcome {
        Outcome::of(self.start(args))
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, args: &[&str]) -> Outcome {
        let mut child = self.start(args);
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        thread::scope(|threads| {
            // The command may rightly stop reading before the end.
            threads.spawn(move || stdin.write_all(input).ok());
            Outcome::of(child)
        })
    }
}

pub fn run(args: &[&str]) -> Outcome {
    Sandbox::new().run(args)
}

pub fn pipe(input: impl AsRef<[u8]>, args: &[&str]) -> Outcome {
    Sandbox::new().pipe(input, args)
}

/// A line of JSONL.
pub fn record(id: impl Into<Value>, text: &str) -> String {
    format!("{}\n", serde_json::json!({"id": id.into(), "text": text}))
}

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap(), stdout, stderr }
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The one line of JSON of a run that did not fail.
    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!((self.stdout.lines().count(), self.stderr.as_str()), (1, ""), "{self:?}");
        self.json_lines().remove(0)
    }

    pub fn ids(&self) -> Vec<String> {
        self.json_lines().iter().map(|document| document["id"].as_str().unwrap().to_owned()).collect()
    }

    /// Asserts exit status 2 and one line on standard error that contains `message`.
    #[track_caller]
    pub fn assert_fails_with(&self, message: &str) {
        assert_eq!((self.status, self.stderr.lines().count()), (2, 1), "{self:?}");
        assert!(self.stderr.contains(message), "{self:?}");
    }
}
