//! Comments that turn checking off and on.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::base::Finding;

const LINE_ENDS: [char; 2] = ['\n', '\r'];
/// The name for a comment that names no rule.
const EVERYTHING: &str = "";

/// What the comments say of one rule or category, in the order of the text.
#[derive(Default)]
struct Switch {
    /// Each position, and whether checking is off from there.
    turns: Vec<(usize, bool)>,
    own_lines: Vec<Range<usize>>,
    next_lines: Vec<Range<usize>>,
}

#[derive(Default)]
pub(super) struct Switches {
    by_name: FxHashMap<String, Switch>,
    /// The latest comment's line and the one after, kept so that many comments on one long line stay linear.
    lines: [Range<usize>; 2],
}

impl Switches {
    /// Takes note of a comment that ends at `end`.
    pub fn read(&mut self, comment: &str, source: &str, end: usize) {
        let mut words = comment.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
        let Some(order) = words.next().and_then(|word| word.strip_prefix("ngrammar-")) else { return };
        if end > self.lines[0].end {
            let own = line_at(source, end);
            let rest = source[own.end..].trim_start_matches(|c: char| c.is_whitespace() || c == '>');
            self.lines = [own, line_at(source, source.len() - rest.len())];
        }
        for name in std::iter::once(words.next().unwrap_or(EVERYTHING)).chain(words) {
            let switch = self.by_name.entry(name.into()).or_default();
            match order {
                "disable" | "enable" => switch.turns.push((end, order == "disable")),
                "disable-line" => switch.own_lines.push(self.lines[0].clone()),
                "disable-next-line" => switch.next_lines.push(self.lines[1].clone()),
                _ => {}
            }
        }
    }

    /// Whether a finding, with its span in the original, is turned off.
    pub fn silence(&self, finding: &Finding) -> bool {
        let span = &finding.span;
        let names = [EVERYTHING, finding.category.as_str(), finding.rule.as_str()];
        let switches = || names.iter().filter_map(|&name| self.by_name.get(name));
        let latest =
            switches().filter_map(|it| it.turns[..it.turns.partition_point(|turn| turn.0 <= span.start)].last());
        latest.max().is_some_and(|&(_, is_off)| is_off)
            || switches().flat_map(|it| [&it.own_lines, &it.next_lines]).any(|lines| {
                lines.get(lines.partition_point(|line| line.end <= span.start)).is_some_and(|it| it.start < span.end)
            })
    }
}

fn line_at(source: &str, at: usize) -> Range<usize> {
    let (before, after) = source.split_at(at);
    before.rfind(LINE_ENDS).map_or(0, |end| end + 1)..at + after.find(LINE_ENDS).unwrap_or(after.len())
}
