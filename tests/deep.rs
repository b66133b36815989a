//! `--deep`. Only the ignored tests use the real model, which they download; the others have a stand-in for its host.
#![cfg(all(feature = "cli", feature = "english"))]
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

mod common;

use common::{WRONG, run};

#[test]
#[cfg(feature = "spanish")]
fn a_language_without_a_model_says_so() {
    run(&["check", "--deep", "--language=es", "--text", "Hola."]).assert_fails_with("“es” has no pretrained model");
}

#[test]
fn a_folder_without_the_model_is_named() {
    run(&["check", "--deep", "--deep-model=absent", "--text", WRONG]).assert_fails_with("needs config.json");
}

#[test]
fn the_library_refuses_a_deep_check_before_the_model_is_loaded() {
    let mut options = ngrammar::Options::default();
    options.deep = true;
    let error = ngrammar::Checker::new("en").unwrap().check_with("", &options).unwrap_err();
    assert!(error.to_string().contains("load_deep"), "{error}");
}

#[test]
#[cfg(not(feature = "deep"))]
fn a_build_without_the_feature_says_how_to_get_it() {
    run(&["check", "--deep", "--text", WRONG]).assert_fails_with("--features deep");
}

#[cfg(feature = "deep")]
mod download {
    use std::io::{BufRead, BufReader, Write};
    use std::net::TcpListener;
    use std::sync::mpsc::{Receiver, channel};

    use sha2::{Digest, Sha256};

    use crate::common::{Outcome, Sandbox, WRONG};

    const WEIGHTS: &str = "not really weights";
    const CACHED: &str = "hub/models--some--model/snapshots/1";

    /// Serves `weights` under the length of the right ones, and `{}` for other files. Gives the paths asked for.
    fn host(weights: &'static str) -> (String, Receiver<String>) {
        let (listener, (sender, paths)) = (TcpListener::bind("127.0.0.1:0").unwrap(), channel());
        let address = format!("http://{}", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let head: Vec<_> =
                    BufReader::new(&stream).lines().map_while(Result::ok).take_while(|it| !it.is_empty()).collect();
                let path = head[0].split(' ').nth(1).unwrap();
                let (body, length) = if path.ends_with(".json") { ("{}", 2) } else { (weights, WEIGHTS.len()) };
                sender.send(path.to_owned()).ok();
                write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}")
                    .unwrap();
            }
        });
        (address, paths)
    }

    /// English, with a model that is only a few bytes.
    fn folder(model: &str) -> Sandbox {
        let folder = Sandbox::new();
        folder.run(&["rules", "export", "data"]);
        let database = rusqlite::Connection::open(folder.path("data/ruleset/en.sqlite")).unwrap();
        let (bytes, hash) = (WEIGHTS.len(), Sha256::digest(WEIGHTS));
        let values =
            format!("('deep.model', ?), ('deep.revision', '1'), ('deep.bytes', {bytes}), ('deep.sha256', '{hash:x}')");
        database.execute(&format!("REPLACE INTO settings VALUES {values}"), [model]).unwrap();
        folder
    }

    fn check(folder: &Sandbox, address: &str, offline: &str, flags: &[&str]) -> Outcome {
        let mut command = folder.command(&[&["check", "--data=data", "--text", WRONG], flags].concat());
        command.envs([
            ("HF_ENDPOINT", address),
            ("HF_HUB_CACHE", "hub"),
            ("HF_HUB_OFFLINE", offline),
            ("NO_PROXY", "*"),
        ]);
        Outcome::of(command.spawn().unwrap())
    }

    #[test]
    fn a_model_is_fetched_once_and_only_when_asked_for() {
        let (folder, (address, paths)) = (folder("some/model"), host(WEIGHTS));
        assert_eq!(check(&folder, &address, "", &[]).status, 1);
        check(&folder, &address, "1", &["--deep"]).assert_fails_with("HF_HUB_OFFLINE");
        assert!(paths.try_recv().is_err());

        assert!(check(&folder, &address, "", &["--deep"]).stderr.contains("downloading some/model (0 MB)"));
        assert_eq!(paths.try_iter().last().unwrap(), "/some/model/resolve/1/model.safetensors");
        assert_eq!(folder.read(&format!("{CACHED}/model.safetensors")), WEIGHTS);
        check(&folder, &address, "", &["--deep"]).assert_fails_with("remove it and fetch it again");
        assert!(paths.try_recv().is_err());
    }

    #[test]
    fn a_broken_download_says_what_to_do_and_leaves_nothing() {
        let folder = folder("some/model");
        for (weights, cause) in [("not really", "broke off"), ("NOT REALLY WEIGHTS", "damaged")] {
            let outcome = check(&folder, &host(weights).0, "", &["--deep"]);
            assert!(
                outcome.status == 2 && outcome.stderr.contains(cause) && outcome.stderr.contains("--deep-model"),
                "{outcome:?}"
            );
            assert_eq!(std::fs::read_dir(folder.path(CACHED)).unwrap().count(), 2);
        }
    }

    #[test]
    fn a_models_name_cannot_leave_the_cache() {
        check(&folder("../model"), &host(WEIGHTS).0, "", &["--deep"]).assert_fails_with("not a model's name");
    }
}

#[test]
#[cfg(feature = "deep")]
#[ignore = "downloads the model"]
fn the_real_model_weighs_edits_the_same_alone_and_together() {
    let gain = |text: &str, method: &str, replacement: &str| {
        let outcome =
            run(&["check", "--deep", "--explain", "--min-confidence=0", "--format=json", method, "--text", text]);
        let document = outcome.json_lines().pop().unwrap_or_else(|| panic!("{outcome:?}"));
        let finding = document["findings"].as_array().unwrap().iter().find(|it| it["replacements"][0] == replacement);
        let evidence = finding.unwrap()["evidence"].as_array().unwrap().iter().find(|it| it["source"] == "deep");
        evidence.unwrap()["values"]["gain_in_bits"].as_f64().unwrap()
    };
    let text = "She have two bicycles, but she did not recieve them.";
    let [alone, together] =
        ["--method=spelling", "--method=spelling,moving-window"].map(|it| gain(text, it, "receive"));
    assert!(alone > 5.0 && (alone - together).abs() < 0.05, "{alone} and {together}");
    assert_eq!(run(&["fix", "--deep", "--text", WRONG]).stdout, "She has two bicycles.\n");
}
