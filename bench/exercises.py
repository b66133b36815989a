"""Cuts exercises from held-out CoNLL-U text, and scores the solvers beside always answering the commonest word."""

import json
import random
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from common import Checker, capitalised, options, percent, positive, query, report, show
from corpora import Sentence, held_out, is_m2

# Fixed here, not read from the database, so that the checker's own sets cannot choose its test.
ENGLISH_CONFUSED = (
    *("accept except", "advice advise", "affect effect", "among between", "amount number", "been being"),
    *("borrow lend", "buy by", "fewer less", "form from", "good well", "hear here", "know no now", "loose lose"),
    *("made did", "make do", "many much", "passed past", "peace piece", "principal principle", "quiet quite"),
    *("raise rise", "right write", "said told", "say tell", "than then", "their there", "though through"),
    *("to too two", "weather whether", "were where", "which who whose"),
)
SPANISH_CONFUSED = (
    *("a ha", "aun aún", "como cómo", "donde dónde", "el él", "esta está", "la le lo", "las les los", "mas más"),
    *("mucho muy", "pero sino", "que qué", "se sé", "si sí", "también tampoco", "tan tanto", "bien bueno"),
)
CHOICES = ("preposition", "article", "form", "confused")


@dataclass(frozen=True)
class Language:
    """The words of the exercises, and regular expressions for the treebank's tags."""

    articles: Sequence[str]
    prepositions: Sequence[str]
    confused: Sequence[str]
    article_tag: str
    preposition_tag: str
    pronoun_tag: str
    verb_tag: str
    name_tag: str
    # How many letters of a tag give its part of speech, in the treebank and the database alike.
    part_letters: int


LANGUAGES = {
    "en": Language(
        articles=("a", "an", "the"),
        prepositions=("about", "as", "at", "by", "for", "from", "in", "into", "of", "on", "to", "with"),
        confused=ENGLISH_CONFUSED,
        article_tag="DT$",
        preposition_tag="IN$",
        pronoun_tag=r"PRP\$?$",
        verb_tag="VB",
        name_tag="NNP",
        part_letters=2,
    ),
    "es": Language(
        articles=("el", "la", "los", "las", "un", "una", "unos", "unas"),
        prepositions=("a", "con", "de", "desde", "en", "entre", "hacia", "hasta", "para", "por", "sin", "sobre"),
        confused=SPANISH_CONFUSED,
        article_tag="D[AI]",
        preposition_tag="SP",
        pronoun_tag="P[P0R]",
        verb_tag="V",
        name_tag="NP",
        part_letters=1,
    ),
}


@dataclass(frozen=True)
class Exercise:
    kind: str
    text: str
    answer: str
    commonest: str


class Lexicon:
    def __init__(self, database: Path, language: Language) -> None:
        self.language = language
        self.counts: dict[str, int] = dict(query(database, "SELECT word, count FROM words"))
        # By part of speech, so that a verb is not given the forms of a noun with its lemma.
        self.paradigms: dict[tuple[str, str], set[str]] = defaultdict(set)
        for lemma, tag, form in query(database, "SELECT DISTINCT lemma, tag, form FROM inflections WHERE NOT is_rare"):
            self.paradigms[lemma, tag[: language.part_letters]].add(form)

    def forms(self, sentence: Sentence, index: int) -> list[str]:
        """The forms of a token's lemma, or none unless the token is one of them."""
        part = sentence.tags[index][: self.language.part_letters]
        forms = self.paradigms.get((sentence.lemmas[index].lower(), part), set())
        is_name = re.match(self.language.name_tag, sentence.tags[index])
        return sorted(forms) if sentence.tokens[index].lower() in forms and not is_name else []

    def commonest(self, words: Iterable[str]) -> str:
        return max(sorted(words), key=lambda word: self.counts.get(word, 0))


def exercise(kind: str, sentence: Sentence, index: int, gap: str, commonest: str) -> Exercise:
    text = sentence.text[: sentence.starts[index]] + gap + sentence.text[sentence.end(index) :]
    return Exercise(kind, text, sentence.tokens[index].lower(), commonest)


def choice(kind: str, lexicon: Lexicon, chance: random.Random, sentence: Sentence, index: int) -> Exercise | None:
    token, tag = sentence.tokens[index], sentence.tags[index]
    word, language = token.lower(), lexicon.language
    family: Sequence[str]
    if kind == "preposition":
        family = language.prepositions if re.match(language.preposition_tag, tag) else ()
    elif kind == "article":
        family = language.articles if re.match(language.article_tag, tag) else ()
    elif kind == "form":
        family = lexicon.forms(sentence, index)
    else:
        family = next((words.split() for words in language.confused if word in words.split()), [])
    rivals = [rival for rival in family if rival != word]
    if word not in family or not rivals:
        return None
    words = [word, *chance.sample(rivals, min(chance.randint(1, 2), len(rivals)))]
    chance.shuffle(words)
    # All take the same case, which would otherwise give the answer away.
    gap = ",".join(capitalised(option) if token[0].isupper() else option for option in words)
    return exercise(kind, sentence, index, f"{{{gap}}}", lexicon.commonest(words))


def inflection(lexicon: Lexicon, sentence: Sentence, index: int) -> Exercise | None:
    if not re.match(lexicon.language.verb_tag, sentence.tags[index]) or not (forms := lexicon.forms(sentence, index)):
        return None
    return exercise("verb", sentence, index, f"{{{sentence.lemmas[index].lower()}}}", lexicon.commonest(forms))


def blank_kind(language: Language, sentence: Sentence, index: int) -> str | None:
    if re.match(language.article_tag, sentence.tags[index]) and sentence.tokens[index].lower() in language.articles:
        return "article"
    return "pronoun" if re.match(language.pronoun_tag, sentence.tags[index]) else None


def blank(language: Language, commonest: str, sentence: Sentence, index: int) -> Exercise | None:
    kind = blank_kind(language, sentence, index)
    return exercise(kind, sentence, index, "___", commonest) if kind else None


def cut(
    sentences: Sequence[Sentence], make: Callable[[Sentence, int], Exercise | None], count: int, chance: random.Random
) -> list[Exercise]:
    """Draws from all words alike, so that short sentences weigh no more than their length. One gap a sentence."""
    places = [(s, i) for s in sentences for i, token in enumerate(s.tokens) if token.isalpha() and s.stands_alone(i)]
    chance.shuffle(places)
    made: dict[str, Exercise] = {}
    for sentence, index in places:
        if len(made) == count:
            break
        if sentence.text not in made and (new := make(sentence, index)):
            made[sentence.text] = new
    return list(made.values())


def accuracy(solved: Sequence[tuple[Exercise, str]]) -> dict[str, object]:
    return {
        "exercises": len(solved),
        "accuracy": percent(sum(given == e.answer for e, given in solved), len(solved)),
        "commonest_word": percent(sum(e.commonest == e.answer for e, _ in solved), len(solved)),
    }


def solve(checker: Checker, code: str, command: str, exercises: Sequence[Exercise], shown: int) -> dict[str, object]:
    lines = checker.answers(
        [command, "--language", code, "--file", "-", "--format", "json"], [e.text for e in exercises]
    )
    solved = []
    for each, line in zip(exercises, lines, strict=True):
        answers = json.loads(line)["gaps"][0]["answers"]
        solved.append((each, answers[0]["text"].lower() if answers else ""))
    show(command, [f"“{given}” for “{e.answer}”: {e.text}" for e, given in solved if given != e.answer], shown)
    kinds = sorted({e.kind for e in exercises})
    by_kind = {kind: accuracy([(e, given) for e, given in solved if e.kind == kind]) for kind in kinds}
    return accuracy(solved) | ({"by_kind": by_kind} if len(kinds) > 1 else {})


def measure() -> dict[str, object]:
    parser = options(__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="held-out CoNLL-U files with Penn or EAGLES tags")
    parser.add_argument("--language", choices=LANGUAGES, default="en")
    parser.add_argument("--database", type=Path, metavar="FILE", help="words' forms and counts, if not those of --data")
    parser.add_argument("--count", type=positive, default=500, metavar="N", help="exercises for each solver")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if any(map(is_m2, args.files)):
        parser.error("exercises need the tags and lemmas of CoNLL-U")
    if not (args.database or args.data):
        parser.error("give --database or --data")

    language = LANGUAGES[args.language]
    database = args.database or args.data / "ruleset" / f"{args.language}.sqlite"
    lexicon, chance = Lexicon(database, language), random.Random(args.seed)
    sentences = [s for s in held_out(args.files) if not set(s.text) & set("{}_")]
    fillers = {token.lower() for s in sentences for i, token in enumerate(s.tokens) if blank_kind(language, s, i)}
    filler = lexicon.commonest(fillers.union(language.articles))
    share = -(-args.count // len(CHOICES))
    sets = {
        "choose": [
            e for kind in CHOICES for e in cut(sentences, partial(choice, kind, lexicon, chance), share, chance)
        ],
        "inflect": cut(sentences, partial(inflection, lexicon), args.count, chance),
        "fill": cut(sentences, partial(blank, language, filler), args.count, chance),
    }
    checker = Checker(args.ngrammar, args.data)
    return {command: solve(checker, args.language, command, made, args.show) for command, made in sets.items()}


if __name__ == "__main__":
    report(measure)
