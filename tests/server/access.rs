//! Who may use the server from a browser.

use crate::client::Server;
use crate::common::run;

const ALLOW_ORIGIN: &str = "access-control-allow-origin";

#[test]
fn the_page_may_load_only_its_own_files() {
    let page = Server::start(&[]).get("/");
    assert!(page.header("content-type").unwrap().starts_with("text/html"));
    let policy = page.header("content-security-policy").unwrap();
    assert!(policy.starts_with("default-src 'self';") && !policy.contains("unsafe"), "{policy}");
    let others = ["x-content-type-options", "x-frame-options", "referrer-policy"].map(|name| page.header(name));
    assert_eq!(others, ["nosniff", "DENY", "no-referrer"].map(Some));
}

#[test]
fn a_foreign_host_is_refused_unless_it_is_allowed() {
    let server = Server::start(&["--allow-host=Essays.example"]);
    let ask = |host| server.ask("GET /", &[&format!("Host: {host}")], "");
    for host in ["localhost:1", "LOCALHOST", "127.0.0.1", "[::1]:8081", "essays.example:443"] {
        assert_eq!(ask(host).status, 200, "{host}");
    }
    for host in ["other.example", "localhost.example", "127.0.0.1.example", ""] {
        ask(host).assert_fails(403, "--allow-host");
    }
}

#[test]
fn only_our_own_origin_is_served_by_default() {
    let server = Server::start(&[]);
    let ask = |request, origin: &str| server.ask(request, &[&format!("Origin: {origin}")], "");
    let own = ask("GET /api/info", &format!("http://{}", server.address));
    assert_eq!((own.status, own.header(ALLOW_ORIGIN)), (200, None));
    for origin in ["https://other.example", "http://127.0.0.1:1", "null"] {
        for request in ["POST /v2/check", "OPTIONS /api/check"] {
            let reply = ask(request, origin);
            assert_eq!((reply.status, reply.header(ALLOW_ORIGIN)), (403, None));
        }
    }
}

#[test]
fn an_allowed_origin_can_read_answers_and_failures() {
    let server = Server::start(&["--allow-origin=https://a.example/", "--allow-origin=https://b.example"]);
    for (request, status) in [("OPTIONS /api/check", 204), ("GET /api/info", 200), ("POST /api/check", 415)] {
        let reply = server.ask(request, &["Origin: https://a.example"], "");
        assert_eq!((reply.status, reply.header(ALLOW_ORIGIN)), (status, Some("https://a.example")));
    }
    assert_eq!(server.ask("GET /", &["Origin: https://c.example"], "").status, 403);
    assert_eq!(Server::start(&["--allow-origin=*"]).ask("GET /", &["Origin: https://c.example"], "").status, 200);
}

#[test]
fn a_name_that_could_never_match_is_refused_at_the_start() {
    for flag in [
        "--allow-origin=a.example",
        "--allow-origin=https://a.example/page",
        "--allow-origin=https://*.example",
        "--allow-origin=*://*",
        "--allow-host=a.example:80",
    ] {
        let outcome = run(&["serve", "--port=0", flag]);
        assert!(outcome.status == 2 && outcome.stderr.contains("expected a"), "{outcome:?}");
    }
}
