//! The files of the web page, embedded in the binary.

const CSS: &str = "text/css; charset=utf-8";
const JAVASCRIPT: &str = "text/javascript; charset=utf-8";

/// The route, content type and body of each file.
pub const FILES: &[(&str, &str, &str)] = &[
    ("/", "text/html; charset=utf-8", include_str!("index.html")),
    ("/icon.svg", "image/svg+xml", include_str!("icon.svg")),
    ("/base.css", CSS, include_str!("base.css")),
    ("/editor.css", CSS, include_str!("editor.css")),
    ("/panels.css", CSS, include_str!("panels.css")),
    ("/api.js", JAVASCRIPT, include_str!("api.js")),
    ("/app.js", JAVASCRIPT, include_str!("app.js")),
    ("/backdrop.js", JAVASCRIPT, include_str!("backdrop.js")),
    ("/card.js", JAVASCRIPT, include_str!("card.js")),
    ("/chart.js", JAVASCRIPT, include_str!("chart.js")),
    ("/checker.js", JAVASCRIPT, include_str!("checker.js")),
    ("/dom.js", JAVASCRIPT, include_str!("dom.js")),
    ("/draft.js", JAVASCRIPT, include_str!("draft.js")),
    ("/editor.js", JAVASCRIPT, include_str!("editor.js")),
    ("/edits.js", JAVASCRIPT, include_str!("edits.js")),
    ("/exercises.js", JAVASCRIPT, include_str!("exercises.js")),
    ("/files.js", JAVASCRIPT, include_str!("files.js")),
    ("/findings.js", JAVASCRIPT, include_str!("findings.js")),
    ("/marking.js", JAVASCRIPT, include_str!("marking.js")),
    ("/messages.js", JAVASCRIPT, include_str!("messages.js")),
    ("/sample.js", JAVASCRIPT, include_str!("sample.js")),
    ("/score.js", JAVASCRIPT, include_str!("score.js")),
    ("/scorer.js", JAVASCRIPT, include_str!("scorer.js")),
    ("/sentences.js", JAVASCRIPT, include_str!("sentences.js")),
    ("/spelling.js", JAVASCRIPT, include_str!("spelling.js")),
    ("/store.js", JAVASCRIPT, include_str!("store.js")),
    ("/tabs.js", JAVASCRIPT, include_str!("tabs.js")),
    ("/text.js", JAVASCRIPT, include_str!("text.js")),
    ("/vocabulary.js", JAVASCRIPT, include_str!("vocabulary.js")),
];
