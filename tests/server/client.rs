//! Starts a server on a free port, and speaks HTTP to it byte by byte.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::process::{Child, ChildStderr};
use std::time::Duration;

use serde_json::Value;

use crate::common::Sandbox;

pub const JSON: &str = "Content-Type: application/json";
/// Only so that a broken server fails a test instead of hanging it.
const LONGEST_WAIT: Duration = Duration::from_secs(120);

pub struct Server {
    pub address: String,
    pub process: Child,
    log: BufReader<ChildStderr>,
    _folder: Sandbox,
}

impl Server {
    pub fn start(flags: &[&str]) -> Self {
        Self::start_in(Sandbox::new(), flags)
    }

    pub fn start_in(folder: Sandbox, flags: &[&str]) -> Self {
        let mut process = folder.start(&[&["serve", "--port=0"], flags].concat());
        let (mut log, mut line) = (BufReader::new(process.stderr.take().unwrap()), String::new());
        log.read_line(&mut line).unwrap();
        let address = line.trim().strip_prefix("ngrammar: listening on http://").expect(&line).to_owned();
        Self { address, process, log, _folder: folder }
    }

    pub fn connect(&self) -> Connection {
        let stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(LONGEST_WAIT)).unwrap();
        Connection(BufReader::new(stream))
    }

    /// Sends a request, such as `GET /`, up to its body.
    pub fn begin(&self, request: &str, headers: &[&str]) -> Connection {
        let mut head = format!("{request} HTTP/1.1\r\n");
        if !headers.iter().any(|header| header.starts_with("Host:")) {
            head += &format!("Host: {}\r\n", self.address);
        }
        head.extend(headers.iter().flat_map(|header| [header, "\r\n"]));
        self.connect().send(head + "\r\n")
    }

    pub fn ask(&self, request: &str, headers: &[&str], body: impl AsRef<[u8]>) -> Reply {
        let length = format!("Content-Length: {}", body.as_ref().len());
        self.begin(request, &[headers, &[&length]].concat()).send(body).reply()
    }

    pub fn get(&self, path: &str) -> Reply {
        self.ask(&format!("GET {path}"), &[], "")
    }

    pub fn post(&self, path: &str, body: &Value) -> Reply {
        self.ask(&format!("POST {path}"), &[JSON], body.to_string())
    }

    pub fn form(&self, fields: &[(&str, &str)]) -> Reply {
        self.ask("POST /v2/check", &[], form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish())
    }

    /// Waits for the end, and gives the exit status with all that was written after the address.
    pub fn finish(&mut self) -> (Option<i32>, String) {
        let mut written = String::new();
        self.log.read_to_string(&mut written).unwrap();
        self.process.stdout.take().unwrap().read_to_string(&mut written).unwrap();
        (self.process.wait().unwrap().code(), written)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

pub struct Connection(BufReader<TcpStream>);

impl Connection {
    pub fn send(mut self, bytes: impl AsRef<[u8]>) -> Self {
        self.0.get_mut().write_all(bytes.as_ref()).unwrap();
        self
    }

    pub fn stop_sending(self) -> Self {
        self.0.get_ref().shutdown(Shutdown::Write).unwrap();
        self
    }

    pub fn reply(&mut self) -> Reply {
        let head: Vec<_> = self.0.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        let status = head[0].split(' ').nth(1).unwrap().parse().unwrap();
        let mut reply = Reply { status, head, body: String::new() };
        let length = reply.header("content-length").map_or(0, |length| length.parse().unwrap());
        self.0.by_ref().take(length).read_to_string(&mut reply.body).unwrap();
        reply
    }

    /// Waits until the server hangs up, and gives what it still sent.
    pub fn rest(&mut self) -> String {
        std::io::read_to_string(&mut self.0).unwrap()
    }
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    head: Vec<String>,
    pub body: String,
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.iter().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!((self.status, self.header("content-type")), (200, Some("application/json")), "{self:?}");
        serde_json::from_str(&self.body).unwrap()
    }

    #[track_caller]
    pub fn assert_fails(&self, status: u16, message: &str) {
        assert!(self.status == status && self.body.contains(message), "{self:?}");
    }
}
