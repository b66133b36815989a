//! `ngrammar.toml`, which serves every front end.
