"""Plants errors in right words: writers' habits, slips of the hand, and wrong phrases."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterator

from .habits import Habits
from .lexicon import Lexicon
from .phrases import Phrases
from .recipe import RecipeError
from .swaps import Swaps
from .texts import Sentence, marked, unmarked

Planted = tuple[int, Sentence]
"""How many right words go, and what comes."""

_LONGEST_PHRASE = 5
_LONGEST_SPLICE = 36
_SUREST_SWAP = 0.5
"""The right word must be seen as often as the wrong one."""
_LEAST_COUNT = 150
"""A slip that gives a rarer word is left to the spelling check."""


class Planter:
    """Holds what is needed to plant errors in a language."""

    def __init__(
        self, lexicon: Lexicon, habits: Habits, phrases: Phrases, rates: dict[str, float], chance: random.Random
    ) -> None:
        self._lexicon, self._habits, self._phrases, self._chance = lexicon, habits, phrases, chance
        self._shortened: defaultdict[str, list[str]] = defaultdict(list)
        for word, count in lexicon.counts.items():
            if count >= _LEAST_COUNT and word.isalpha():
                for key in _shortenings(word):
                    self._shortened[key].append(word)
        self.swaps = Swaps([], lexicon)
        kinds: dict[str, Callable[[list[str]], Planted | None]] = {
            "phrase": self._phrase,
            "confusion": self._confusion,
            "neighbour": self._neighbour,
            "form": self._form,
            "misspelling": self._misspelling,
            "dropped": lambda words: self._change(words, 1, []) if words[0] in lexicon.stop_words else None,
            "doubled": lambda words: (1, unmarked(words[:1]) + marked([words[0].lower()], [])),
            "swapped": lambda words: self._change(words, 2, words[1::-1]) if _are_small(words, 2) else None,
            "joined": lambda words: self._change(words, 2, ["".join(words[:2])]) if _are_small(words, 2) else None,
            "split": self._split,
            "apostrophe": lambda words: self._change(words, 1, [words[0].replace("'", "")]),
            "no-capital": lambda words: (1, marked([words[0].lower()], words[:1])),
            "extra-capital": lambda words: self._change(words, 1, [words[0][0].upper() + words[0][1:]]),
        }
        if unknown := rates.keys() - kinds.keys():
            raise RecipeError(f"unknown kind of slip {min(unknown)!r}; use {', '.join(kinds)}")
        self._kinds = [(kinds[name], rate) for name, rate in rates.items()]

    def plant(self, sentence: Sentence, strength: float) -> Sentence:
        """Adds errors away from the sentence's own marks, at `strength` times their rates."""
        words = [span.meant[0] if not span.is_error else "" for span in sentence]
        small = [word.lower() for word in words]
        planted: Sentence = []
        at = 0
        while at < len(words):
            ahead = words[at : at + _LONGEST_PHRASE]
            ahead = ahead[: ahead.index("")] if "" in ahead else ahead
            # Two errors can undo each other, as in "the cats is", so most stand apart.
            own = strength * (0.25 if any(span.is_error for span in planted[-2:]) else 1.0)
            found = ahead and (
                self._swap(ahead, small[:at], own) or self._habit(ahead, small, at, own) or self._slip(ahead, own)
            )
            length, spans = found or (1, sentence[at : at + 1])
            planted += spans
            at += length
        return planted if any(span.written for span in planted) else sentence

    def _swap(self, ahead: list[str], before: list[str], strength: float) -> Planted | None:
        for written, rate, _ in self.swaps.at(ahead[0], before):
            if self._chance.random() < min(rate * strength, _SUREST_SWAP):
                return self._change(ahead, 1, [written])
        return None

    def _habit(self, ahead: list[str], small: list[str], at: int, strength: float) -> Planted | None:
        for key in self._habits.keys(small, at):
            kind = key[0]
            # Most errors are counted under two keys, with and without a neighbour.
            draw = self._chance.random() * (1 if kind == "pair" else 2) / strength
            for wrong, rate in self._habits.table.get(key, ()):
                if (draw := draw - rate) > 0:
                    continue
                if kind.startswith("form"):
                    forms = [form for tag, form in self._lexicon.forms[small[at]] if tag in wrong]
                    return self._change(ahead, 1, forms[:1]) if forms else None
                if kind in ("before", "after"):
                    return self._change(ahead, 1, [*wrong, ahead[0]]) if at else None
                return self._change(ahead, 2 if kind == "pair" else 1, list(wrong))
        return None

    def _slip(self, ahead: list[str], strength: float) -> Planted | None:
        if not ahead[0][0].isalpha():
            return None
        for kind, rate in self._kinds:
            found = kind(ahead) if self._chance.random() < rate * strength else None
            if found and any(span.is_error for span in found[1]):
                return found
        return None

    def _change(self, ahead: list[str], length: int, written: list[str]) -> Planted | None:
        """Keeps the capital of the first word."""
        meant = ahead[:length]
        if len(meant) < length:
            return None
        if meant[0][0].isupper() and meant[0] not in written:
            if not written:
                if len(ahead) == length or not ahead[length].islower():
                    return None
                # The next word opens the sentence now, and its capital goes with the word that is missing.
                return length + 1, marked([], meant) + unmarked([ahead[length].capitalize()])
            written = [written[0][0].upper() + written[0][1:], *written[1:]]
        return length, marked(written, meant)

    def _phrase(self, ahead: list[str]) -> Planted | None:
        for length in range(len(ahead), 0, -1):
            right = [word.lower() for word in ahead[:length]]
            wordings = self._phrases.get(tuple(right))
            # Short phrases are so common that they would crowd out the others.
            if wordings and self._chance.random() < (0.02, 0.25, 1.0)[min(length, 3) - 1]:
                written = [word for span in self._chance.choice(wordings) for word in span.written]
                if [word.lower() for word in written] == right:
                    return length, marked(written, ahead[:length])
                return self._change(ahead, length, written)
        return None

    def _confusion(self, ahead: list[str]) -> Planted | None:
        return self._one_of(ahead, self._lexicon.confusions.get(ahead[0].lower(), []))

    def _neighbour(self, ahead: list[str]) -> Planted | None:
        near = {other for key in _shortenings(ahead[0]) for other in self._shortened.get(key, ())}
        return self._one_of(ahead, sorted(near - {form for _, form in self._lexicon.forms.get(ahead[0], ())}))

    def _one_of(self, ahead: list[str], others: list[str]) -> Planted | None:
        """Takes a common word sooner than a rare one, and changes a very common word less often."""
        counts = self._lexicon.counts
        others = [other for other in others if other != ahead[0].lower()]
        if not others or self._chance.random() > (2e4 / (counts.get(ahead[0].lower(), 0) + 1)) ** 0.4:
            return None
        weights = [counts.get(other, 5000) ** 0.4 + 1 for other in others]
        return self._change(ahead, 1, self._chance.choices(others, weights))

    def _form(self, ahead: list[str]) -> Planted | None:
        forms = sorted({form for _, form in self._lexicon.forms.get(ahead[0], ())} - {ahead[0]})
        return self._change(ahead, 1, [self._chance.choice(forms)]) if len(forms) > 1 else None

    def _misspelling(self, ahead: list[str]) -> Planted | None:
        word = ahead[0]
        if len(word) < 4 or word not in self._lexicon.counts:
            return None
        at = self._chance.randrange(1, len(word) - 1)
        slips = (word[at + 1], word[at] * 2 + word[at + 1], word[at + 1] + word[at], word[at - 2] + word[at + 1])
        return self._change(ahead, 1, [word[:at] + self._chance.choice(slips) + word[at + 2 :]])

    def _split(self, ahead: list[str]) -> Planted | None:
        word, counts = ahead[0], self._lexicon.counts
        if "-" in word:
            return self._change(ahead, 1, word.split("-")) if word.islower() else None
        halves = [[word[:at], word[at:]] for at in range(2, len(word) - 1)]
        halves = [pair for pair in halves if all(counts.get(half, 0) * len(half) ** 4 > 2e5 for half in pair)]
        return self._change(ahead, 1, self._chance.choice(halves)) if halves else None


def splice(first: Sentence, others: Iterator[Sentence], lexicon: Lexicon) -> Sentence | None:
    """Joins a sentence to the next with a comma, if that makes a plain comma splice."""
    second = next(others)
    opening = second[0].meant[0]
    small = lexicon.openers.get(opening.lower())
    is_plain = first[-1].meant == second[-1].meant == (".",) and all(span.meant != (",",) for span in first + second)
    if not is_plain or not small or len(first + second) > _LONGEST_SPLICE:
        return None
    return first[:-1] + marked([",", small], [".", opening]) + second[1:]


def _shortenings(word: str) -> list[str]:
    """Two words that share one of these are one slip apart."""
    return [word, *(word[:at] + word[at + 1 :] for at in range(len(word)))] if len(word) > 1 else []


def _are_small(words: list[str], count: int) -> bool:
    return len(words) >= count and all(word.isalpha() and word.islower() for word in words[:count])
