//! A change as a unified diff that `patch` accepts.

use std::time::Duration;

use itertools::Itertools;
use similar::udiff::UnifiedHunkHeader;
use similar::{DiffOp, TextDiff, group_diff_ops};

/// The shortest diff takes quadratic time at worst. After this long a larger one, just as valid, will do.
const PATIENCE: Duration = Duration::from_secs(5);
const CONTEXT_LINES: usize = 3;

/// The diff, or nothing if the texts are equal.
pub fn unified_diff(name: &str, old: &str, new: &str) -> String {
    if old == new {
        return String::new();
    }
    // `similar` would also end a line at a bare carriage return, which `patch` does not.
    let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect_vec());
    let lines = TextDiff::configure().timeout(PATIENCE).diff_slices(&old, &new);
    let name = quoted(name);
    let mut diff = format!("--- {name}\n+++ {name}\n");
    for hunk in group_diff_ops(renumbered(lines.ops()), CONTEXT_LINES) {
        diff += &format!("{}\n", UnifiedHunkHeader::new(&hunk));
        for change in hunk.iter().flat_map(|step| lines.iter_changes(step)) {
            let ending = if change.value().ends_with('\n') { "" } else { "\n\\ No newline at end of file\n" };
            diff += &format!("{}{}{ending}", change.tag(), change.value());
        }
    }
    diff
}

/// When `similar` slides a change past repeated lines it leaves stale positions, and `patch` rejects the hunk's header.
fn renumbered(steps: &[DiffOp]) -> Vec<DiffOp> {
    let mut next = (0, 0);
    let renumber = |step: &DiffOp| {
        let ((old_index, new_index), old_len, new_len) = (next, step.old_range().len(), step.new_range().len());
        next = (old_index + old_len, new_index + new_len);
        match *step {
            DiffOp::Equal { len, .. } => DiffOp::Equal { old_index, new_index, len },
            _ => DiffOp::Replace { old_index, old_len, new_index, new_len },
        }
    };
    steps.iter().map(renumber).collect()
}

/// `patch` reads a name up to the first space, unless it is written as a string in C.
fn quoted(name: &str) -> String {
    let escape = |character| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_ascii_control() => format!("\\{:03o}", u32::from(character)),
        _ => character.to_string(),
    };
    let escaped: String = name.chars().map(escape).collect();
    if escaped == name && !name.contains(' ') { escaped } else { format!("\"{escaped}\"") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_line_feed_ends_a_line() {
        let ending = "\n\\ No newline at end of file\n";
        let expected = format!("--- f\n+++ f\n@@ -1,2 +1,2 @@\n a\r\n-b\rc\r{ending}+b\rd\r{ending}");
        assert_eq!(unified_diff("f", "a\r\nb\rc\r", "a\r\nb\rd\r"), expected);
    }

    #[test]
    fn headers_are_right_where_a_corrected_line_repeats_its_neighbour() {
        assert!(unified_diff("f", "\na\nb\n", "\nb\nb\n").contains("@@ -1,3 +1,3 @@"));
        assert!(unified_diff("f", "a\nb\nc\n", "b\nb\nc\n").contains("@@ -1,3 +1,3 @@"));
    }

    #[test]
    fn awkward_names_are_quoted() {
        assert_eq!(["é.txt", "a b", "a\"\n"].map(quoted), ["é.txt", r#""a b""#, r#""a\"\012""#]);
    }
}
