"""Plants confused words in held-out text, and counts those that are mended and the false alarms.

Each plant goes into a copy of its sentence, so a checked text has exactly one.
"""

import random
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

from common import Checker, capitalised, corrected, options, percent, positive, query, report, show, straight
from corpora import Sentence, held_out, is_m2, stands_alone

SOURCES = ("listed", "keyboard", "sound", "inflection", "frequency")
DIRECTIONS = ("commoner_for_rarer", "rarer_for_commoner")
WORD = re.compile(r"\w+(?:'\w+)*")


@dataclass(frozen=True)
class Pair:
    meant: str
    written: str
    direction: str
    source: str


@dataclass(frozen=True)
class Plant:
    pair: Pair
    original: str
    text: str


def read_pairs(database: Path) -> list[Pair]:
    sets: dict[int, list[tuple[str, int, str]]] = defaultdict(list)
    sql = "SELECT set_id, written, count, source FROM differential_members ORDER BY set_id, written"
    for set_id, written, count, source in query(database, sql):
        sets[set_id].append((straight(written), count, source))
    pairs = []
    for members in sets.values():
        for (meant, meant_count, meant_source), (written, count, source) in permutations(members, 2):
            # The rarer member names the source, so that both directions of a pair fall under the same one.
            if (count, written) > (meant_count, meant):
                pairs.append(Pair(meant, written, DIRECTIONS[0], meant_source))
            else:
                pairs.append(Pair(meant, written, DIRECTIONS[1], source))
    # A pair that several sets hold counts once, under the earliest source.
    unique: dict[tuple[str, str], Pair] = {}
    for pair in sorted(pairs, key=lambda pair: SOURCES.index(pair.source)):
        if pair.meant.lower() != pair.written.lower():
            unique.setdefault((pair.meant, pair.written), pair)
    return list(unique.values())


def places(sentences: Sequence[Sentence], phrases: set[str]) -> dict[str, list[tuple[str, int, int, bool]]]:
    """Each phrase's uses: the text, the span, and whether it opens the sentence with a capital."""
    longest = max((len(WORD.findall(phrase)) for phrase in phrases), default=0)
    found = defaultdict(list)
    for sentence in sentences:
        text = straight(sentence.text)
        words = list(WORD.finditer(text))
        for index, first in enumerate(words):
            for last in words[index : index + longest]:
                start, end = first.start(), last.end()
                phrase = text[start:end]
                opens = index == 0 and phrase[0].isupper()
                # Any other capital belongs to a name or a title, except in "I".
                plain = phrase[0].lower() + phrase[1:] if opens or re.match(r"I\b", phrase) else phrase
                if plain in phrases and stands_alone(text, start, end):
                    found[plain].append((sentence.text, start, end, opens))
    return found


def plant(sentences: Sequence[Sentence], pairs: Sequence[Pair], most: int, seed: int) -> list[Plant]:
    uses = places(sentences, {pair.meant.lower() for pair in pairs})
    plants = []
    for pair in pairs:
        # Seeded by the pair, so that a change to the other sets leaves its plants where they were.
        chance = random.Random(f"{seed} {pair.meant} {pair.written}")
        found = uses.get(pair.meant.lower(), [])
        for text, start, end, opens in chance.sample(found, min(most, len(found))):
            word = capitalised(pair.written) if opens or re.match(r"i\b", pair.written) else pair.written
            plants.append(Plant(pair, text, text[:start] + word + text[end:]))
    random.Random(seed).shuffle(plants)
    return plants


def share(outcomes: Sequence[bool]) -> dict[str, object]:
    return {"planted": len(outcomes), "mended": sum(outcomes), "percent": percent(sum(outcomes), len(outcomes))}


def measure() -> dict[str, object]:
    parser = options(__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="held-out M2 and CoNLL-U files; false alarms need M2")
    parser.add_argument("--database", required=True, type=Path, metavar="FILE", help="holds the confusion sets")
    parser.add_argument("--method", default="differential")
    parser.add_argument("--strictness", default="strict")
    parser.add_argument("--per-pair", type=positive, default=10, metavar="N", help="the most plants of an ordered pair")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()

    plants = plant(held_out(args.files), read_pairs(args.database), args.per_pair, args.seed)
    clean = [sentence.text for sentence in held_out([path for path in args.files if is_m2(path)])]
    findings = Checker(args.ngrammar, args.data).check(
        [p.text for p in plants] + clean, ["--method", args.method, "--strictness", args.strictness]
    )
    outcomes = [
        (p, any(straight(corrected(p.text, [finding])) == straight(p.original) for finding in found))
        for p, found in zip(plants, findings[: len(plants)], strict=True)
    ]
    alarms = [
        f"{text[: f.start]}[{text[f.start : f.end]} → {f.replacement}]{text[f.end :]}"
        for text, found in zip(clean, findings[len(plants) :], strict=True)
        for f in found
    ]
    words = sum(len(text.split()) for text in clean)

    show("missed", [f"{p.pair.written} → {p.pair.meant}: {p.text}" for p, mended in outcomes if not mended], args.show)
    show("false alarm", alarms, args.show)
    return {
        "ordered_pairs": len({p.pair for p in plants}),
        "overall": share([mended for _, mended in outcomes]),
        "by_direction": {d: share([mended for p, mended in outcomes if p.pair.direction == d]) for d in DIRECTIONS},
        "by_source": {s: share([mended for p, mended in outcomes if p.pair.source == s]) for s in SOURCES},
        "false_alarms": {
            "findings": len(alarms),
            "words": words,
            "per_100000_words": round(100_000 * len(alarms) / words, 1) if words else None,
        },
    }


if __name__ == "__main__":
    report(measure)
