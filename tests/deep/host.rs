//! A stand-in on loopback for the model's host, which can also be a SOCKS proxy in front of itself.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{Receiver, channel};
use std::thread;

pub const WEIGHTS: &str = "not really weights";
pub const JSON: &str = r#"{"from": "the host"}"#;

#[derive(Clone, Copy)]
pub struct Manner {
    /// What it has of the weights. It promises the length of the right ones.
    pub weights: &'static str,
    pub most_bytes_at_once: usize,
    pub knows_ranges: bool,
    /// It keeps a connection open once it has no more to send.
    pub stalls: bool,
    pub is_socks_proxy: bool,
}

pub const SOUND: Manner =
    Manner { weights: WEIGHTS, most_bytes_at_once: 999, knows_ranges: true, stalls: false, is_socks_proxy: false };

pub struct Host {
    pub address: String,
    /// The path of each request, followed by any range.
    pub requests: Receiver<String>,
}

impl Host {
    pub fn start(manner: Manner) -> Self {
        let (listener, (sender, requests)) = (TcpListener::bind("127.0.0.1:0").unwrap(), channel());
        let address = listener.local_addr().unwrap().to_string();
        thread::spawn(move || {
            let mut stalled = Vec::new();
            for mut stream in listener.incoming().flatten() {
                if manner.is_socks_proxy {
                    shake_hands(&mut stream);
                }
                let head: Vec<_> =
                    BufReader::new(&stream).lines().map_while(Result::ok).take_while(|it| !it.is_empty()).collect();
                let path = head[0].split(' ').nth(1).unwrap();
                let range = head.iter().find_map(|line| line.strip_prefix("range: bytes="));
                sender.send([path].into_iter().chain(range).collect::<Vec<_>>().join(" ")).ok();
                stream.write_all(manner.answer(path, range).as_bytes()).ok();
                stalled.extend(manner.stalls.then_some(stream));
            }
        });
        Self { address, requests }
    }

    /// The ranges that the weights were asked for with, since the last call.
    pub fn ranges(&self) -> Vec<String> {
        self.requests.try_iter().filter_map(|it| Some(it.split_once(".safetensors")?.1.trim().to_owned())).collect()
    }
}

impl Manner {
    fn answer(self, path: &str, range: Option<&str>) -> String {
        let start = range.filter(|_| self.knows_ranges).map_or(0, |it| it.trim_end_matches('-').parse().unwrap());
        let rest = self.weights.get(start..).unwrap_or_default();
        let (body, length) = match path.ends_with(".json") {
            true => (JSON, JSON.len()),
            false => (&rest[..rest.len().min(self.most_bytes_at_once)], WEIGHTS.len() - start),
        };
        let status = if start > 0 { "206 Partial Content" } else { "200 OK" };
        format!("HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}")
    }
}

/// SOCKS 5 with no password, for a client that names an IPv4 address.
fn shake_hands(stream: &mut TcpStream) {
    let mut greeting = [0; 2];
    stream.read_exact(&mut greeting).unwrap();
    stream.read_exact(&mut vec![0; greeting[1].into()]).unwrap();
    stream.write_all(&[5, 0]).unwrap();
    stream.read_exact(&mut [0; 10]).unwrap();
    stream.write_all(&[5, 0, 0, 1, 127, 0, 0, 1, 0, 0]).unwrap();
}
