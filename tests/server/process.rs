//! How the server starts and ends.

use std::net::TcpListener;

use crate::common::{Sandbox, run};

#[test]
fn a_busy_port_is_named() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    run(&["serve", "--port", &port]).assert_fails_with(&format!("port {port} of 127.0.0.1 is in use"));
}

#[test]
fn a_bad_file_stops_the_start() {
    run(&["serve", "--port=0", "--scorer=missing.json"]).assert_fails_with("missing.json");
    let folder = Sandbox::new().with("ngrammar.toml", "colour = 1");
    folder.run(&["serve", "--port=0"]).assert_fails_with("ngrammar.toml:1");
}

#[test]
#[cfg(unix)]
fn a_signal_lets_the_request_in_flight_finish_and_nothing_was_logged() {
    for signal in ["-INT", "-TERM"] {
        let mut server = crate::client::Server::start(&[]);
        assert_eq!(server.get("/v2/check?text=Private&language=private").status, 400);
        let mut idle = server.begin("GET /v2/healthcheck", &[]);
        assert_eq!(idle.reply().status, 200);
        let body = "language=en&text=She+has+wrote+a+letter.";
        let length = format!("Content-Length: {}", body.len());
        let mut in_flight = server.begin("POST /v2/check", &[&length, "Expect: 100-continue"]);
        assert_eq!(in_flight.reply().status, 100);

        let kill = format!("kill {signal} {}", server.process.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(idle.rest(), "");
        assert_eq!(in_flight.send(body).reply().json()["matches"][0]["offset"], 8);
        assert_eq!(server.finish(), (Some(0), String::new()));
    }
}
