//! Fetching the model. The one here is a few bytes, so a run that gets all its files still fails to load them.

use std::fs;
use std::process::Command;

use itertools::Itertools;
use sha2::{Digest, Sha256};

use crate::common::{Outcome, Sandbox, WRONG};
use crate::host::{Host, JSON, Manner, SOUND, WEIGHTS};

const CACHED: &str = "hub/models--some--model/snapshots/1";
const WHOLE: [&str; 3] = ["config.json", "model.safetensors", "tokenizer.json"];
const HALF: Manner = Manner { weights: "not really", ..SOUND };

struct User(Sandbox);

impl User {
    fn of(model: &str) -> Self {
        let folder = Sandbox::new();
        folder.run(&["rules", "export", "data"]);
        let database = rusqlite::Connection::open(folder.path("data/ruleset/en.sqlite")).unwrap();
        let (bytes, hash) = (WEIGHTS.len(), Sha256::digest(WEIGHTS));
        let values =
            format!("('deep.model', ?), ('deep.revision', '1'), ('deep.bytes', {bytes}), ('deep.sha256', '{hash:x}')");
        database.execute(&format!("REPLACE INTO settings VALUES {values}"), [model]).unwrap();
        Self(folder)
    }

    fn new() -> Self {
        Self::of("some/model")
    }

    /// With none of this machine's proxies or caches.
    fn command(&self, host: &Host, flag: &str) -> Command {
        let mut command = self.0.command(&["check", "--data=data", "--text", WRONG, flag]);
        let is_inherited = |name: &String| name.starts_with("HF_") || name.to_uppercase().ends_with("_PROXY");
        for name in std::env::vars().map(|(name, _)| name).filter(is_inherited) {
            command.env_remove(name);
        }
        command.env("HF_ENDPOINT", format!("http://{}", host.address)).env("HF_HUB_CACHE", "hub");
        command
    }

    fn check(&self, host: &Host, variables: &[(&str, &str)]) -> Outcome {
        Outcome::of(self.command(host, "--deep").envs(variables.iter().copied()).spawn().unwrap())
    }

    fn cached(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path(CACHED)).unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).sorted().collect()
    }

    #[track_caller]
    fn assert_has_model(&self) {
        assert_eq!(self.cached(), WHOLE);
        assert_eq!(WHOLE.map(|file| self.0.read(&format!("{CACHED}/{file}"))), [JSON, WEIGHTS, JSON]);
    }
}

#[track_caller]
fn assert_gives_up(outcome: &Outcome, cause: &str) {
    let says = |part| outcome.stderr.contains(part);
    assert!(outcome.status == 2 && says(cause) && says("--deep-model"), "{outcome:?}");
}

#[test]
fn the_weights_are_fetched_once_and_only_when_asked_for() {
    let (user, host) = (User::new(), Host::start(SOUND));
    assert_eq!(Outcome::of(user.command(&host, "--fast").spawn().unwrap()).status, 1);
    user.check(&host, &[("HF_HUB_OFFLINE", "1")]).assert_fails_with("HF_HUB_OFFLINE");
    assert!(host.requests.try_recv().is_err());

    let runs = [(); 2].map(|()| user.command(&host, "--deep").spawn().unwrap()).map(Outcome::of);
    assert_eq!(runs.iter().filter(|run| run.stderr.contains("downloading some/model (0 MB)")).count(), 1);
    let weights = host.requests.try_iter().filter(|path| !path.ends_with(".json")).collect_vec();
    assert_eq!(weights, ["/some/model/resolve/1/model.safetensors"]);
    user.assert_has_model();
}

#[test]
fn a_download_goes_on_where_it_broke_off() {
    let (user, host) = (User::new(), Host::start(Manner { most_bytes_at_once: 7, ..SOUND }));
    user.check(&host, &[]);
    assert_eq!(host.ranges(), ["", "7-", "14-"]);
    user.assert_has_model();
}

#[test]
fn a_stalled_download_times_out_and_a_host_without_ranges_can_end_it() {
    let user = User::new();
    let stalled = user.check(&Host::start(Manner { stalls: true, ..HALF }), &[("HF_HUB_DOWNLOAD_TIMEOUT", "2")]);
    assert_gives_up(&stalled, "timeout");
    user.check(&Host::start(Manner { knows_ranges: false, ..SOUND }), &[]);
    user.assert_has_model();
}

#[test]
fn the_next_run_takes_up_what_a_killed_one_left() {
    let (user, stalling) = (User::new(), Host::start(Manner { stalls: true, ..HALF }));
    let mut run = user.command(&stalling, "--deep").spawn().unwrap();
    let partial = user.0.path(&format!("{CACHED}/model.safetensors.incomplete"));
    while fs::read(&partial).ok().as_deref() != Some(HALF.weights.as_bytes()) {
        assert!(run.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    run.kill().and_then(|()| run.wait()).unwrap();
    fs::write(user.0.path(&format!("{CACHED}/.tmpAb12Cd.incomplete")), "of an earlier release").unwrap();

    let host = Host::start(SOUND);
    user.check(&host, &[]);
    assert_eq!(host.ranges(), ["10-"]);
    user.assert_has_model();
}

#[test]
fn wrong_weights_are_not_kept() {
    let user = User::new();
    assert_gives_up(&user.check(&Host::start(Manner { weights: "NOT REALLY WEIGHTS", ..SOUND }), &[]), "damaged");
    assert_eq!(user.cached(), ["config.json", "tokenizer.json"]);
}

#[test]
fn cached_files_that_do_not_load_are_replaced() {
    let (user, host) = (User::new(), Host::start(SOUND));
    fs::create_dir_all(user.0.path(CACHED)).unwrap();
    for (file, content) in WHOLE.into_iter().zip([r#"{"error": "sign in"}"#, "NOT REALLY WEIGHTS", "{}"]) {
        fs::write(user.0.path(&format!("{CACHED}/{file}")), content).unwrap();
    }
    user.check(&host, &[("HF_HUB_OFFLINE", "1")]).assert_fails_with("config.json");
    assert!(user.check(&host, &[]).stderr.contains("fetched again"));
    user.assert_has_model();
}

#[test]
fn a_proxy_is_used_or_refused_but_never_bypassed() {
    let (user, host) = (User::new(), Host::start(SOUND));
    let proxy = Host::start(Manner { is_socks_proxy: true, ..SOUND });
    user.check(&host, &[("ALL_PROXY", &format!("gopher://{}", proxy.address))]).assert_fails_with("ALL_PROXY is not");
    user.check(&host, &[("ALL_PROXY", &format!("socks5://{}", proxy.address))]);
    assert_eq!([&host, &proxy].map(|it| it.requests.try_iter().count()), [0, 3]);
    user.assert_has_model();
}

#[test]
fn a_tilde_in_the_caches_path_is_the_home_folder() {
    let user = User::new();
    let home = user.0.path("").display().to_string();
    user.check(&Host::start(SOUND), &[("HF_HUB_CACHE", ""), ("HF_HOME", "~"), ("HOME", &home), ("USERPROFILE", &home)]);
    user.assert_has_model();
}

#[test]
fn a_models_name_cannot_leave_the_cache() {
    User::of("../model").check(&Host::start(SOUND), &[]).assert_fails_with("not a model's name");
}
