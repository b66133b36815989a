//! Limits on size, time and numbers.

use std::thread;

use serde_json::json;

use crate::client::{JSON, Server};
use crate::common::WRONG;

#[test]
fn a_large_body_is_refused_however_it_is_sent() {
    let server = Server::start(&["--max-body=100"]);
    assert_eq!(server.ask("POST /api/extract", &[], "a".repeat(100)).status, 200);
    // More than the sockets hold: the client is still sending when it is refused.
    server.ask("POST /api/extract", &[], "a".repeat(20_000_000)).assert_fails(413, "--max-body");
    server.begin("POST /v2/check", &["Content-Length: 101"]).reply().assert_fails(413, "Error: ");
    let chunks = format!("40\r\n{}\r\n", "a".repeat(64)).repeat(2);
    server
        .begin("POST /api/check", &["Transfer-Encoding: chunked"])
        .send(chunks)
        .reply()
        .assert_fails(413, "--max-body");
}

#[test]
fn a_long_text_is_refused_on_every_route() {
    let server = Server::start(&["--max-text=4"]);
    assert_eq!(server.post("/api/check", &json!({"text": "éé"})).status, 200);
    for path in ["/api/check", "/api/score", "/api/tag"] {
        server.post(path, &json!({"text": "éé."})).assert_fails(413, "--max-text");
    }
    server.ask("POST /api/extract", &[], "Hello").assert_fails(413, "--max-text");
}

#[test]
fn a_stalled_client_is_dropped_and_gives_up_its_connection() {
    let server = Server::start(&["--timeout=1", "--max-connections=1"]);
    let mut in_head = server.connect().send("GET / HT");
    let mut in_body = server.begin("POST /api/check", &[JSON, "Content-Length: 9"]).send("{");
    in_body.reply().assert_fails(408, "--timeout");
    assert_eq!(in_head.rest(), "");
    assert_eq!(server.get("/v2/healthcheck").body, "OK");
}

#[test]
fn sixty_four_clients_at_once_are_all_served() {
    let server = &Server::start(&["--jobs=1"]);
    thread::scope(|threads| {
        for client in 0..64 {
            let id = client.to_string();
            threads.spawn(move || {
                assert_eq!(server.post("/api/check", &json!({"text": WRONG, "id": id})).json()["id"], id)
            });
        }
    });
}
