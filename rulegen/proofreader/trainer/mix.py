"""Draws the examples of one stage from the sources."""

import random
from collections.abc import Iterator

from .habits import Habits
from .labels import Example, label
from .lexicon import Lexicon
from .phrases import read_phrases
from .plant import Planter, splice
from .recipe import Recipe, Stage
from .swaps import Swaps
from .texts import Sentence, read_corrected, read_plain, unmarked
from .words import LONGEST_INPUT, Vocabulary

_MENDED_SHARE = 0.25
"""Of the marks of a text that is met again, so that it is not learned by heart."""
_REPLANTING = 0.3


def draw_examples(recipe: Recipe, stage: Stage, seed: int, lexicon: Lexicon, vocabulary: Vocabulary) -> list[Example]:
    """Each source gives its share of the stage's pieces."""
    chance = random.Random(seed)
    corrected = {
        name: read_corrected(source, lexicon.abbreviations)
        for name, source in recipe.sources.items()
        if source.format != "plain" and name in stage.mix
    }
    habits = Habits((sentence for sentences in corrected.values() for sentence in sentences), lexicon)
    habits.scale(stage.habit_scales)
    planter = Planter(lexicon, habits, read_phrases(recipe.phrases, lexicon), recipe.slip_rates, chance)
    planter.swaps = Swaps(stage.swaps, lexicon)

    def varied(sentences: list[Sentence]) -> Iterator[Sentence]:
        yield from chance.sample(sentences, len(sentences))
        while True:
            for sentence in chance.sample(sentences, len(sentences)):
                mended = [unmarked(span.meant) if chance.random() < _MENDED_SHARE else [span] for span in sentence]
                yield planter.plant([span for spans in mended for span in spans], _REPLANTING)

    def planted(sentences: Iterator[Sentence]) -> Iterator[Sentence]:
        for it in sentences:
            if chance.random() < stage.spliced_share * stage.undrilled_share and (
                pair := splice(it, sentences, lexicon)
            ):
                yield planter.plant(pair, _REPLANTING)
            elif chance.random() < stage.undrilled_share or planter.swaps.has_drill([span.meant[0] for span in it]):
                # Writers differ: some sentences have no error, and some have many.
                yield planter.plant(it, stage.planting * chance.choice((0.05, 0.75, 1.2, 2.0)))

    streams = {
        name: varied(corrected[name])
        if name in corrected
        else planted(read_plain(recipe.sources[name], lexicon.abbreviations, chance))
        for name in stage.mix
    }
    examples, drawn = [], dict.fromkeys(stage.mix, 0)
    while sum(drawn.values()) < stage.pieces:
        name = min(drawn, key=lambda it: drawn[it] / stage.mix[it])
        example = label(next(streams[name]), lexicon, recipe.sources[name].unmarked_weight)
        if 2 < (pieces := vocabulary.length(example.words)) <= LONGEST_INPUT:
            examples.append(example)
            drawn[name] += pieces
    return examples
