"""What the language's rule database knows about words."""

import sqlite3
from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from .recipe import RecipeError

_OPENERS = """SELECT word FROM stop_words JOIN tags USING (tag)
    WHERE class = 'pronoun' OR word IN (SELECT word FROM roles WHERE role = 'article')"""


@dataclass
class Lexicon:
    """Words are in small letters."""

    counts: dict[str, int] = field(default_factory=dict)
    """The words of the main lists, with their uses in the corpus."""
    forms: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    """For a word, the tag and the text of each form of its lemmas."""
    confusions: dict[str, list[str]] = field(default_factory=dict)
    stop_words: set[str] = field(default_factory=set)
    abbreviations: set[str] = field(default_factory=set)
    openers: dict[str, str] = field(default_factory=dict)
    """The pronouns and articles, each as it is written inside a sentence."""

    def tags(self, word: str, form: str) -> list[str]:
        """The tags under which `form` is a form of `word`."""
        return sorted({tag for tag, text in self.forms.get(word, ()) if text == form})


def read_lexicon(path: Path) -> Lexicon:
    """Reads a rule database."""
    if not path.is_file():
        raise RecipeError(f"{path}: no such file; build the language first")
    with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
        rows = database.execute
        forms, sets = defaultdict(list), defaultdict(list)
        confusions: defaultdict[str, list[str]] = defaultdict(list)
        for word, tag, form in rows("SELECT DISTINCT word, tag, form FROM inflections WHERE NOT is_rare"):
            forms[word].append((tag, form))
        for number, member in rows("SELECT set_id, written FROM differential_members WHERE source != 'inflection'"):
            sets[number].append(member.lower())
        for members in sets.values():
            for member in members:
                confusions[member] += [other for other in members if other != member]
        return Lexicon(
            dict(rows("SELECT word, count FROM words WHERE standing = 2")),
            dict(forms),
            dict(confusions),
            {word.lower() for (word,) in rows("SELECT word FROM stop_words")},
            {word for (word,) in rows("SELECT word FROM abbreviations WHERE kind IN ('leading', 'general')")},
            {word.lower(): word for (word,) in rows(_OPENERS)},
        )
