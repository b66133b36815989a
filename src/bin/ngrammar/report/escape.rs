//! Shows users' text safely.

use anyhow::Result;
use ngrammar::internal::base::{is_steering, json_safe};
use serde::Serialize;

const CONTROL_PICTURES: u32 = 0x2400;

/// A harmless stand-in for a character: a space for a line break or a tab, and a symbol such as ␛ for a control.
pub fn visible(character: char) -> char {
    match character {
        _ if !is_steering(character) => character,
        _ if character.is_whitespace() => ' ',
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ => char::REPLACEMENT_CHARACTER,
    }
}

/// The text on one line, safe to show.
pub fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

/// A value as one line of JSON, with escapes also for the controls that JSON would allow raw.
pub fn json_line(value: &impl Serialize) -> Result<String> {
    Ok(json_safe(&serde_json::to_string(value)?) + "\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOSTILE: &str = "é\x1b[2J\r\n\u{9b}\u{202e}";

    #[test]
    fn controls_become_symbols() {
        assert_eq!(printable(HOSTILE), "é␛[2J  ��");
    }

    #[test]
    fn json_escapes_controls_and_loses_nothing() {
        let line = json_line(&HOSTILE).unwrap();
        assert_eq!(line, "\"é\\u001b[2J\\r\\n\\u009b\\u202e\"\n");
        assert_eq!(serde_json::from_str::<String>(&line).unwrap(), HOSTILE);
    }
}
