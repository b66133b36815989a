"""How often writers make each error where they could, counted in the corrected texts."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from math import prod

from .lexicon import Lexicon
from .texts import Sentence

Key = tuple[str, ...]
_PRIOR_CHANCES = 40
"""Keeps an error that was seen at a rare word from being planted at every use of it."""


class Habits:
    """Each table leads from what is right to what is written, with its chance."""

    def __init__(self, corrected: Iterable[Sentence], lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._own_tags = cache(lambda word: lexicon.tags(word, word))
        chances: Counter[Key] = Counter()
        made: defaultdict[Key, Counter[Key]] = defaultdict(Counter)
        for sentence in corrected:
            right = [word.lower() for span in sentence for word in span.meant]
            chances.update(key for at in range(len(right)) for key in self.keys(right, at))
            at = 0
            for written, meant, is_doubtful in sentence:
                if written != meant and not is_doubtful and len(written) <= 2 and len(meant) <= 2 and at < len(right):
                    for key, wrong in self._slips(right, at, tuple(map(str.lower, written)), len(meant)):
                        made[key][wrong] += 1
                at += len(meant)
        self.table = {
            key: [(wrong, count / (chances[key] + _PRIOR_CHANCES)) for wrong, count in wrongs.items()]
            for key, wrongs in made.items()
        }

    def scale(self, factors: dict[str, float]) -> None:
        """Multiplies the rates of the wrong forms of words that can have some tags."""
        for key, wrongs in self.table.items():
            factor = prod(factors.get(tag, 1.0) for tag in key[1:]) if key[0].startswith("form") else 1.0
            wrongs[:] = [(wrong, rate * factor) for wrong, rate in wrongs]

    def keys(self, words: list[str], at: int) -> list[Key]:
        """What an error at a word, or in the gap before it, can hang on. The first item names the kind."""
        word, before = words[at], words[at - 1] if at else ""
        keys: list[Key] = [("word", word), ("before", word), ("after", before), ("word after", before, word)]
        keys += [("pair", word, after) for after in words[at + 1 : at + 2]]
        if word not in self._lexicon.stop_words and (tags := self._own_tags(word)):
            keys += [("form", *tags), ("form after", before, *tags)]
        return keys

    def _slips(self, right: list[str], at: int, written: Key, length: int) -> list[tuple[Key, Key]]:
        word, before = right[at], right[at - 1] if at else ""
        if written == tuple(right[at : at + length]):
            return []
        if length == 0:
            return [(("before", word), written), (("after", before), written)]
        if length == 2:
            return [(("pair", word, right[at + 1]), written)]
        if len(written) == 1 and word not in self._lexicon.stop_words:
            own, wrong = self._lexicon.tags(word, word), tuple(self._lexicon.tags(word, written[0]))
            if wrong:
                return [(("form", *own), wrong), (("form after", before, *own), wrong)]
        return [(("word", word), written), (("word after", before, word), written)]
