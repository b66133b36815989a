"""From marks to the labels of words and gaps. `src/models/proofreader/label.rs` reads their names."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache
from os.path import commonprefix

from .lexicon import Lexicon
from .texts import Sentence

Labels = tuple[str, ...] | None
"""The labels that would each give the right text: none for a place that is right, and None where that is not known.
The last is the one to fall back on if the model has none of the others."""

WORD_FALLBACKS = ("other", "near", "misspelled", "delete", "capital", "small", "split")
GAP_FALLBACKS = ("other", "join", "hyphen", "swap")
_LONGEST_MARK = 4


@dataclass
class Example:
    """A sentence to learn from. It has one gap more than it has words."""

    words: list[str]
    word_labels: list[Labels]
    gap_labels: list[Labels]
    unmarked_weight: float = 1.0


def label(sentence: Sentence, lexicon: Lexicon, unmarked_weight: float = 1.0) -> Example:
    """Labels each word and gap of a sentence."""
    words = [word for span in sentence for word in span.written]
    example = Example(words, [()] * len(words), [()] * (len(words) + 1), unmarked_weight)
    at = 0
    for written, meant, is_doubtful in sentence:
        if is_doubtful or max(len(written), len(meant)) > _LONGEST_MARK:
            example.word_labels[at : at + len(written)] = [None] * len(written)
            example.gap_labels[at : at + len(written) + 1] = [None] * (len(written) + 1)
        elif written != meant:
            _label_mark(example, at, written, meant, lexicon)
        at += len(written)
    return example


def _label_mark(example: Example, at: int, written: Sequence[str], meant: Sequence[str], lexicon: Lexicon) -> None:
    old, new = [word.lower() for word in written], [word.lower() for word in meant]
    if len(old) > 1 and new in (["".join(old)], ["-".join(old)]):
        example.gap_labels[at + 1 : at + len(old)] = [("hyphen" if "-" in new[0] else "join",)] * (len(old) - 1)
    elif len(old) == 2 and old == new[::-1]:
        example.gap_labels[at + 1] = ("swap",)
    elif len(old) == 1 and len(new) > 1 and old[0] in ("".join(new), "-".join(new)):
        example.word_labels[at] = ("split",)
    elif len(old) > 2 and sorted(old) == sorted(new):
        example.word_labels[at : at + len(old)] = [("other",)] * len(old)
    else:
        added: list[str] = []
        for before, after in [*_align(tuple(written), tuple(meant), lexicon), ("", "")]:
            if after and not before:
                added.append(after.lower())
                continue
            if added:
                example.gap_labels[at], added = ("word " + " ".join(added), "other"), []
            if before:
                example.word_labels[at] = _word_labels(before, after, lexicon)
                at += 1


def _align(written: tuple[str, ...], meant: tuple[str, ...], lexicon: Lexicon) -> list[tuple[str, str]]:
    """Pairs words that are alike. An added or dropped word is paired with the empty string."""

    def cost(old: str, new: str) -> float:
        if old == new or lexicon.tags(old, new) or _are_near(old, new):
            return 0.0 if old == new else 0.6
        is_same_sort = old.isalpha() == new.isalpha() and (old in lexicon.stop_words) == (new in lexicon.stop_words)
        return 1.3 if is_same_sort else 1.8

    @cache
    def best(i: int, j: int) -> tuple[float, list[tuple[str, str]]]:
        steps = [(1.0, (written[i], ""), best(i + 1, j))] if i < len(written) else []
        steps += [(1.0, ("", meant[j]), best(i, j + 1))] if j < len(meant) else []
        if len(steps) == 2:
            steps.append((cost(written[i].lower(), meant[j].lower()), (written[i], meant[j]), best(i + 1, j + 1)))
        return min(((own + rest, [pair, *pairs]) for own, pair, (rest, pairs) in steps), default=(0.0, []))

    return best(0, 0)[1]


def _are_near(old: str, new: str) -> bool:
    return SequenceMatcher(None, old, new).ratio() >= 0.65


def _word_labels(written: str, meant: str, lexicon: Lexicon) -> Labels:
    old, new = written.lower(), meant.lower()
    if written == meant:
        return ()
    if not meant:
        return ("delete",)
    if old == new:
        return ("small" if meant == new else "capital",)
    if old not in lexicon.stop_words and (tags := lexicon.tags(old, new)):
        return (*(f"form {tag}" for tag in tags), "other")
    is_near = _are_near(old, new)
    loses_apostrophe = old.replace("'", "") == new.replace("'", "")
    if old.isalpha() and old not in lexicon.counts and not loses_apostrophe and is_near:
        return ("misspelled",)
    stem = len(commonprefix([old, new]))
    if stem >= 3 and old not in lexicon.stop_words and new not in lexicon.stop_words:
        return (f"word {new}", f"ending {old[stem:]}>{new[stem:]}", "near")
    return (f"word {new}", "near" if is_near else "other")
