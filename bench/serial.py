"""Measures serial errors: after a head, the preposition or "to" and the verb's form are both wrong.

They are taken from learners' M2 files, with each sentence's other errors corrected, and planted in held-out text.
"""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from common import Checker, Finding, corrected, options, percent, query, report, show
from corpora import Edit, Sentence, held_out, read_m2, untokenised

HEADS = ("NN", "VB", "JJ", "RB")
LINKS = {
    *("about", "after", "against", "as", "at", "before", "by", "for", "from", "in", "into", "of", "on"),
    *("through", "to", "toward", "towards", "upon", "with", "without"),
}
# Swapping "to swim" and "swimming" after these leaves right English, so it plants no error.
TAKE_BOTH = {"begin", "cease", "continue", "hate", "like", "love", "prefer", "start", "stop", "try"}


class Verbs:
    def __init__(self, database: Path) -> None:
        self.lemmas: dict[str, set[str]] = defaultdict(set)
        self.gerunds: dict[str, str] = {}
        sql = "SELECT DISTINCT lemma, tag, form, is_rare FROM inflections WHERE tag LIKE 'VB%' ORDER BY lemma, form"
        for lemma, tag, form, is_rare in query(database, sql):
            self.lemmas[form].add(lemma)
            if tag == "VBG" and not is_rare:
                self.gerunds.setdefault(lemma, form)

    def of(self, word: str) -> set[str]:
        return self.lemmas.get(word.lower(), set())

    def base(self, gerund: str) -> str | None:
        # The shortest, since "singing" is from "sing" far more often than from "singe".
        lemmas = [lemma for lemma in self.of(gerund) if self.gerunds.get(lemma) == gerund]
        return min(sorted(lemmas), key=len, default=None)


@dataclass(frozen=True)
class Case:
    """A text whose span holds the wrong complement, and the complements that would be right."""

    text: str
    start: int
    end: int
    answers: tuple[str, ...]

    def marked(self) -> str:
        wrong = self.text[self.start : self.end]
        return f"{self.text[: self.start]}[{wrong} → {' | '.join(self.answers)}]{self.text[self.end :]}"


def case(sentence: Sentence, head: int, verb: int, wrong: str, answers: Sequence[str]) -> Case:
    before = sentence.text[: sentence.end(head)] + " "
    text = before + wrong + sentence.text[sentence.end(verb) :]
    return Case(text, len(before), len(before) + len(wrong), tuple(answers))


def constructions(sentence: Sentence, verbs: Verbs, bare_after: tuple[str, ...]) -> Iterator[tuple[int, int]]:
    """The head and the verb of each "to" + VB, preposition + VBG, and bare VBG after one of some tags."""
    words, tags = sentence.tokens, sentence.tags
    for head in range(len(words) - 1):
        if not tags[head].startswith(HEADS):
            continue
        link, following = words[head + 1], tags[head + 2] if head + 2 < len(tags) else ""
        if (link == "to" and following == "VB") or (link in LINKS and following == "VBG"):
            verb = head + 2
        elif tags[head + 1] == "VBG" and tags[head].startswith(bare_after):
            # "is (still) going" is a tense, and no complement.
            governor = next((words[i] for i in range(head, -1, -1) if not tags[i].startswith("RB")), "")
            if "be" in verbs.of(governor) or not governor.isalpha():
                continue
            verb = head + 1
        else:
            continue
        if words[verb].islower() and verbs.of(words[verb]) and sentence.stands_alone(verb):
            yield head, verb


def apply(source: Sequence[str], edits: Sequence[Edit]) -> tuple[list[str], dict[int, int]]:
    """The corrected tokens, and where in the source each of them ends, if that is known."""
    tokens: list[str] = []
    ends: dict[int, int] = {}
    done = 0
    for edit in [*sorted(edits, key=lambda e: (e.start, e.end)), Edit(len(source), len(source), ())]:
        if edit.start < done or edit.end > len(source):
            continue
        old, new = source[done : edit.end], [*source[done : edit.start], *edit.tokens]
        # Annotators often take unchanged words into an edit, so line the two up from both sides.
        for index, (was, now) in enumerate(zip(old, new, strict=False)):
            if was != now and len(old) != len(new):
                break
            ends[len(tokens) + index] = done + index + 1
        for back in range(min(len(edit.tokens), edit.end - edit.start + 1)):
            ends.setdefault(len(tokens) + len(new) - 1 - back, edit.end - back)
            if back >= len(old) or old[-1 - back] != new[-1 - back]:
                break
        tokens += new
        done = edit.end
    return tokens, ends


def is_serial(wrong: Sequence[str], right: Sequence[str], verbs: Verbs) -> bool:
    if not 1 <= len(wrong) <= 3 or not LINKS.issuperset(wrong[:-1]):
        return False
    both_differ = list(wrong[:-1]) != list(right[:-1]) and wrong[-1].lower() != right[-1]
    return both_differ and bool(verbs.of(wrong[-1]) & verbs.of(right[-1]))


def extract(paths: Sequence[Path], checker: Checker, verbs: Verbs) -> list[Case]:
    versions: dict[tuple[str, ...], list[tuple[list[str], dict[int, int]]]] = defaultdict(list)
    for path in paths:
        for annotated in read_m2(path):
            versions[annotated.tokens] += (apply(annotated.tokens, edits) for edits in annotated.annotators if edits)
    flat = [(source, tokens, ends) for source, each in versions.items() for tokens, ends in each if tokens]
    cases: dict[tuple[tuple[str, ...], int], Case] = {}
    for (source, tokens, ends), tags in zip(flat, checker.tag([tokens for _, tokens, _ in flat]), strict=True):
        sentence = replace(untokenised(tokens), tags=tags)
        for head, verb in constructions(sentence, verbs, HEADS):
            if head not in ends or verb not in ends:
                continue
            start, end = ends[head], ends[verb]
            if not is_serial(source[start:end], tokens[head + 1 : verb + 1], verbs):
                continue
            wrong = " ".join(source[start:end])
            answers = {" ".join(tokens[head + 1 : verb + 1])}
            for other, other_ends in versions[source]:
                # The first token to end at a place, so that a word inserted after it is not taken for it.
                at = {place: index for index, place in sorted(other_ends.items(), reverse=True)}
                if start in at and end in at:
                    answers.add(" ".join(other[at[start] + 1 : at[end] + 1]))
            cases.setdefault((source, end), case(sentence, head, verb, wrong, sorted(answers - {wrong})))
    return list(cases.values())


def mistakes(head: str, right: Sequence[str], verbs: Verbs) -> list[str]:
    """What learners write for a complement, with both its link and its verb's form changed."""
    *link, verb = right
    takes_both = bool(verbs.of(head) & TAKE_BOTH)
    if link == ["to"] and verb in verbs.gerunds:
        gerund = verbs.gerunds[verb]
        bare = [] if takes_both or "be" in verbs.of(head) else [gerund]
        return [f"{preposition} {gerund}" for preposition in ("of", "for", "in")] + bare
    base = verbs.base(verb)
    # "look forward to go" has only the form wrong.
    if base is None or link == ["to"] or (takes_both and not link):
        return []
    return [f"to {base}"] + [f"{preposition} to {base}" for preposition in link]


def plant(sentences: Sequence[Sentence], verbs: Verbs, chance: random.Random) -> list[Case]:
    cases = []
    for sentence in sentences:
        choices = []
        for head, verb in constructions(sentence, verbs, ("VB",)):
            right = sentence.tokens[head + 1 : verb + 1]
            # "gonna" and "wanna" are two tokens in a treebank.
            if sentence.stands_alone(head) and (wrong := mistakes(sentence.tokens[head], right, verbs)):
                choices.append(case(sentence, head, verb, chance.choice(wrong), [" ".join(right)]))
        if choices:
            cases.append(chance.choice(choices))
    return cases


def judge(error: Case, findings: Sequence[Finding]) -> tuple[bool, str | None]:
    """Whether the error was mended, and the text after the corrections at its place, if there were any."""
    here = [f for f in findings if f.start < error.end and f.end > error.start and f.replacement is not None]
    if not here:
        return False, None
    result = corrected(error.text, here)
    return any(result == error.text[: error.start] + a + error.text[error.end :] for a in error.answers), result


def scores(outcomes: Sequence[tuple[bool, str | None]]) -> dict[str, object]:
    right, made = sum(mended for mended, _ in outcomes), sum(result is not None for _, result in outcomes)
    return {
        "errors": len(outcomes),
        "corrections": made,
        "right": right,
        "precision": percent(right, made),
        "recall": percent(right, len(outcomes)),
    }


def measure() -> dict[str, object]:
    parser = options(__doc__)
    parser.add_argument("--learners", nargs="+", type=Path, default=[], metavar="M2", help="files to take errors from")
    parser.add_argument("--held-out", nargs="+", type=Path, default=[], metavar="FILE", help="M2 or CoNLL-U")
    parser.add_argument("--database", required=True, type=Path, metavar="FILE", help="holds the verbs' forms")
    parser.add_argument("--method", default="serial")
    parser.add_argument("--strictness", default="very-strict")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if not args.learners and not args.held_out:
        parser.error("give --learners, --held-out or both")

    checker, verbs = Checker(args.ngrammar, args.data), Verbs(args.database)
    sentences = held_out(args.held_out)
    tags = iter(checker.tag([s.tokens for s in sentences if not s.tags]))
    sentences = [s if s.tags else replace(s, tags=next(tags)) for s in sentences]
    fitting = [s for s in sentences if any(constructions(s, verbs, ("VB",)))]
    groups = {
        "learners": extract(args.learners, checker, verbs),
        "planted": plant(fitting, verbs, random.Random(args.seed)),
    }

    texts = [error.text for errors in groups.values() for error in errors] + [s.text for s in fitting]
    findings = iter(checker.check(texts, ["--method", args.method, "--strictness", args.strictness]))
    outcomes = {name: [judge(error, next(findings)) for error in errors] for name, errors in groups.items()}
    flagged = [f"{s.text} ⇒ {corrected(s.text, found)}" for s, found in zip(fitting, findings, strict=True) if found]

    for name, errors in groups.items():
        failed = [(e, result) for e, (mended, result) in zip(errors, outcomes[name], strict=True) if not mended]
        show(f"{name}, missed", [e.marked() for e, result in failed if result is None], args.show)
        show(f"{name}, wrong", [f"{e.marked()} ⇒ {result}" for e, result in failed if result is not None], args.show)
    show("false alarm", flagged, args.show)
    return {
        **{name: scores(each) for name, each in outcomes.items()},
        "both": scores(outcomes["learners"] + outcomes["planted"]),
        "right_sentences": {
            "count": len(fitting),
            "flagged": len(flagged),
            "percent": percent(len(flagged), len(fitting)),
        },
    }


if __name__ == "__main__":
    report(measure)
