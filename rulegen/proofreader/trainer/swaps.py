"""Words that a stage writes for each other, so that one point of grammar gets more practice."""

from collections import defaultdict
from collections.abc import Iterator

from .lexicon import Lexicon
from .recipe import Swap


class Swaps:
    """The swaps of one stage."""

    def __init__(self, swaps: list[Swap], lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._by_name: defaultdict[str, list[tuple[str, Swap]]] = defaultdict(list)
        self._known_names: dict[str, list[str]] = {}
        for swap in swaps:
            for pair in swap.pairs:
                first, second = pair.replace(">", " ").split()
                self._by_name[second].append((first, swap))
                if ">" not in pair:
                    self._by_name[first].append((second, swap))

    def at(self, word: str, before: list[str]) -> Iterator[tuple[str, float, bool]]:
        """What may be written for a word, at which rate, and whether that is a drill."""
        small = word.lower()
        for name in self._names(small) if small == word else [small]:
            for other, swap in self._by_name.get(name, ()):
                near = (it for earlier in before[-swap.reach :] for it in self._names(earlier))
                if swap.after and set(swap.after.split()).isdisjoint(near):
                    continue
                forms = [other] if name == small else [form for tag, form in self._lexicon.forms[small] if tag == other]
                if forms and small not in forms:
                    scale = swap.after_stop_word if before and before[-1] in self._lexicon.stop_words else 1.0
                    yield forms[0], swap.rate * scale, swap.is_drill

    def has_drill(self, words: list[str]) -> bool:
        """Whether a drill can be planted in a sentence."""
        small = [word.lower() for word in words]
        return any(is_drill for at, word in enumerate(words) for _, _, is_drill in self.at(word, small[:at]))

    def _names(self, word: str) -> list[str]:
        if word not in self._known_names:
            self._known_names[word] = [
                word,
                *([] if word in self._lexicon.stop_words else self._lexicon.tags(word, word)),
            ]
        return self._known_names[word]
