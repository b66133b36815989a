//! Changes the text of a Word document, and keeps all else in its package.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::{Result, ensure};
use itertools::Itertools;

use super::changes::{Change, changes};
use super::comments::Comments;
use super::leaves::{Layout, Leaf, Step};
use super::package::Package;
use super::part::XmlPart;
use super::runs::{Mark, rewritten};
use super::written::{Ids, Signature};
use super::xml::damaged;

/// The comment of the archive, which a word processor drops when it saves the file.
const STAMP: &str = "Marked by ngrammar, and not edited since";

/// A comment on a span, and perhaps what should take its place.
pub struct Note {
    pub span: Range<usize>,
    pub replacement: Option<String>,
    pub comment: String,
}

pub struct Revised {
    pub bytes: Vec<u8>,
    /// One for each change that was left out.
    pub warnings: Vec<String>,
}

/// The document, whose text must be `text`, with a tracked change and a comment for each note, and a last comment.
pub fn reviewed(bytes: &[u8], text: &str, notes: &[Note], closing: &str, signature: &Signature) -> Result<Revised> {
    let mut reviser = Reviser::open(bytes)?;
    ensure!(reviser.layout.text == text, "the text is no longer that of its Word document");
    let mut comments = Comments::open(&mut reviser.package, &reviser.parts[0])?;
    let mut ids = Ids::above(reviser.parts.iter().chain([&comments.part]).map(|part| &*part.xml));
    let mut comment = |reviser: &mut Reviser<'_>, place: Option<[Point; 2]>, words: &str, steps| {
        let Some([start, end]) = place else { return reviser.make(steps) };
        let id = ids.take();
        comments.add(id, words, signature);
        reviser.mark(start, Mark::CommentStart(id));
        reviser.make(steps);
        reviser.mark(end, Mark::CommentEnd(id));
    };
    for Note { span, replacement, comment: words } in notes {
        let wanted = replacement.as_ref().map_or_else(Vec::new, |new| changes(text, span.clone(), new));
        let steps = reviser.steps(&wanted);
        let own = reviser.extent(span, &steps);
        // Word has no comments in a text box, and LibreOffice 7.4 refuses a file with one in a note.
        match own.map_or(Some(usize::MAX), |[(leaf, _), _]| reviser.layout.leaves[leaf].aside) {
            None => comment(&mut reviser, own, words, steps),
            Some(leaves_before) => {
                let place = reviser.place_in_body(leaves_before);
                comment(&mut reviser, place, &format!("“{}”: {words}", text[span.clone()].trim()), steps);
            }
        }
    }
    let end = reviser.place_in_body(usize::MAX);
    comment(&mut reviser, end, closing, Vec::new());
    reviser.finish(Some(signature), ids, comments.changed())
}

/// The document with another text, which has the same paragraphs. The changes are not tracked.
pub fn corrected(bytes: &[u8], new: &str) -> Result<Revised> {
    let (mut reviser, mut start) = (Reviser::open(bytes)?, 0);
    let old = reviser.layout.text.clone();
    ensure!(old.matches('\n').count() == new.matches('\n').count(), "a correction would join or split paragraphs");
    for (line, new) in old.split('\n').zip(new.split('\n')) {
        for change in if line == new { Vec::new() } else { changes(&old, start..start + line.len(), new) } {
            let steps = reviser.steps(&[change]);
            reviser.make(steps);
        }
        start += line.len() + 1;
    }
    if reviser.marks.is_empty() {
        return Ok(Revised { bytes: bytes.into(), warnings: reviser.warnings });
    }
    let ids = Ids::above(reviser.parts.iter().map(|part| &*part.xml));
    reviser.finish(None, ids, Vec::new())
}

/// Whether a file is as [`reviewed`] wrote it.
pub fn is_reviewed(bytes: &[u8]) -> bool {
    bytes.ends_with(STAMP.as_bytes())
}

/// A leaf, and an offset of the text that is in it or at its edge.
type Point = (usize, usize);

struct Reviser<'a> {
    package: Package<'a>,
    parts: Vec<XmlPart>,
    layout: Layout,
    marks: BTreeMap<usize, Vec<(usize, Mark)>>,
    warnings: Vec<String>,
}

impl<'a> Reviser<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self> {
        let (layout, mut package) = (super::layout(bytes, true)?, Package::open(bytes)?);
        let names = package.text_parts()?;
        ensure!(names.iter().map(|name| name.to_lowercase()).all_unique(), damaged("one part has two uses"));
        let parts = names.iter().filter_map(|name| package.part(name).transpose()).try_collect()?;
        Ok(Self { package, parts, layout, marks: BTreeMap::new(), warnings: Vec::new() })
    }

    /// The steps of all the changes, or a warning and none of them.
    fn steps(&mut self, changes: &[Change<'_>]) -> Vec<Step> {
        // The attributes of a run's own tag only say when it was typed.
        let format = |leaf: &Leaf| {
            (self.parts[leaf.part].xml[leaf.run.clone()].split_once('>').map(|(_, rest)| rest), leaf.is_drop_cap)
        };
        let mut steps = Vec::new();
        for change in changes {
            let Some(more) = self.layout.steps(change, format) else {
                let (old, new) = (&self.layout.text[change.old.clone()], change.new);
                self.warnings.push(format!("“{old}” was not made “{new}”, because that would change more than prose"));
                return Vec::new();
            };
            steps.extend(more);
        }
        steps
    }

    /// Where a span and its steps start and end, if they touch any leaf.
    fn extent(&self, span: &Range<usize>, steps: &[Step]) -> Option<[Point; 2]> {
        let own = self.layout.leaves_in(span).map(|leaf| (leaf, self.layout.share(leaf, span)));
        let ranges = own.chain(steps.iter().map(|step| (step.leaf, step.old.clone())));
        ranges.flat_map(|(leaf, it)| [(leaf, it.start), (leaf, it.end)]).minmax().into_option().map(Into::into)
    }

    /// The empty place after so many of the body's leaves. A body with none has only its text boxes to offer.
    fn place_in_body(&self, leaves_before: usize) -> Option<[Point; 2]> {
        let leaves = &self.layout.leaves;
        let count = leaves_before.min(leaves.partition_point(|leaf| leaf.aside.is_none()));
        let point = match count.checked_sub(1) {
            Some(last) => (last, leaves[last].text.end),
            None => (0, leaves.first().filter(|first| first.part == 0)?.text.start),
        };
        Some([point; 2])
    }

    fn make(&mut self, steps: Vec<Step>) {
        for Step { leaf, old, new } in steps {
            self.mark((leaf, old.start), Mark::Replace(old.len(), new));
        }
    }

    fn mark(&mut self, (leaf, at): Point, mark: Mark) {
        self.marks.entry(leaf).or_default().push((at, mark));
    }

    fn finish(mut self, signature: Option<&Signature>, mut ids: Ids, more: Vec<(String, String)>) -> Result<Revised> {
        for (leaf, mut marks) in self.marks {
            marks.sort_by_key(|&(at, _)| at);
            let leaf = &self.layout.leaves[leaf];
            let part = &mut self.parts[leaf.part];
            let (range, xml) = rewritten(&part.xml, &self.layout.text, leaf, &marks, signature, &mut ids);
            part.bind_prefix()?;
            part.splice(range, xml);
        }
        let changed = self.parts.into_iter().filter_map(XmlPart::changed).chain(more).collect();
        let bytes = self.package.with_parts(changed, if signature.is_some() { STAMP } else { "" })?;
        Ok(Revised { bytes, warnings: self.warnings })
    }
}
