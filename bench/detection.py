"""How many errors are found, whatever the repair: a finding is right if it touches the words of a teacher's edit."""

from pathlib import Path

from common import Checker, options, percent, report
from corpora import read_m2, untokenised


def measure() -> dict[str, object]:
    parser = options(__doc__)
    parser.add_argument("file", type=Path, help="an M2 file; its first annotator counts")
    parser.add_argument("--language", default="en")
    parser.add_argument("--strictness", default="very-strict")
    args = parser.parse_args()

    gold = list(read_m2(args.file))
    sentences = [untokenised(sentence.tokens) for sentence in gold]
    flags = ["--language", args.language, "--strictness", args.strictness]
    answers = Checker(args.ngrammar, args.data).check([sentence.text for sentence in sentences], flags)
    right = findings = caught = errors = 0
    for annotated, sentence, found in zip(gold, sentences, answers, strict=True):
        spans = []
        for edit in annotated.annotators[0] if annotated.annotators else []:
            # A missing word is found on either of its neighbours.
            first, last = (edit.start, edit.end - 1) if edit.start < edit.end else (edit.start - 1, edit.start)
            spans.append((sentence.starts[max(first, 0)], sentence.end(min(last, len(sentence.tokens) - 1))))
        touches = [[finding.start < end and start < finding.end for start, end in spans] for finding in found]
        right += sum(any(row) for row in touches)
        caught += sum(any(column) for column in zip(*touches, strict=True))
        findings, errors = findings + len(found), errors + len(spans)
    precision, recall = percent(right, findings) or 0, percent(caught, errors) or 0
    f1 = round(2 * precision * recall / (precision + recall), 2) if right else 0
    return {"errors": errors, "precision": precision, "recall": recall, "f1": f1}


if __name__ == "__main__":
    report(measure)
