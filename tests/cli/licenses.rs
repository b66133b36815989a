//! The notices that must go with every copy.

use std::fs;
use std::path::Path;

use crate::common::run;

#[test]
fn every_notice_is_printed_word_for_word_credited_and_packaged() {
    let (root, outcome) = (Path::new(env!("CARGO_MANIFEST_DIR")), run(&["licenses"]));
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    let read = |path: &str| fs::read_to_string(root.join(path)).unwrap();
    for entry in fs::read_dir(root.join("licenses")).unwrap() {
        let path = format!("licenses/{}", entry.unwrap().file_name().display());
        assert!(outcome.stdout.contains(&read(&path)) && read("NOTICE.md").contains(&path), "{path}");
    }
    for path in ["NOTICE.md", "LICENSE-MIT", "LICENSE-APACHE"] {
        assert!(outcome.stdout.contains(&read(path)), "{path}");
    }
    for holder in ["Carnegie Mellon", "Atkinson", "Kuenning", "Beresford", "Princeton", "Titze"] {
        assert!(outcome.stdout.lines().any(|line| line.contains("Copyright") && line.contains(holder)), "{holder}");
    }
    let manifest: toml::Table = read("Cargo.toml").parse().unwrap();
    assert!(manifest["package"]["include"].as_array().unwrap().contains(&"/licenses".into()));
    assert!(["LGPL-2.1", "ODbL-1.0"].iter().all(|id| env!("CARGO_PKG_LICENSE").contains(id)));
}
