"""The way from marked and clean text to labels, which needs no PyTorch."""

import random
from pathlib import Path

import pytest

from trainer.habits import Habits
from trainer.labels import label
from trainer.lexicon import read_lexicon
from trainer.mix import draw_examples
from trainer.phrases import read_phrases
from trainer.plant import Planter, splice
from trainer.recipe import RecipeError, Swap, read_recipe
from trainer.swaps import Swaps
from trainer.texts import parse_marked, read_lines, sentences, unmarked
from trainer.words import CODE, Vocabulary, split_words

ROOT = Path(__file__).parents[3]
ENGLISH = ROOT / "rulegen/languages/en"
LEXICON = read_lexicon(ROOT / "ruleset/en.sqlite")
VOCABULARY = Vocabulary(["[UNK]", "[CLS]", "[SEP]", "cat", "##s", "'", "s"])
RECIPE = """
language = "en"
[proofreader]
encoder = { model = "unused", layers = 2 }
slip_rates = { form = 0.2 }
sources = [
    { name = "marked", format = "marked", paths = ["marked-*.txt"], held_out = "*-2.txt" },
    { name = "clean", format = "plain", paths = ["clean.txt"] },
]
stages = [{ pieces = 2000, learning_rate = [1e-4, 0], planting = 1, mix = { marked = 1, clean = 1 } }]
"""


def labels_of(line):
    example = label(parse_marked(line, ()), LEXICON)
    places = [it for pair in zip(example.gap_labels, example.word_labels, strict=False) for it in pair]
    return [labels[0] for labels in places if labels]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("She {walk>walks} to {>the} park {in>} now.", ["form NNS", "word the", "delete"]),
        ("I enjoy {to swim>swimming}.", ["delete", "form VBG"]),
        (
            "{Its>It's} a {quick>quickly} {recieved>received} {work around>workaround}.",
            ["word it's", "word quickly", "misspelled", "join"],
        ),
        ("Why {you do>do you} {login>log in} on {monday>Monday}?", ["swap", "split", "capital"]),
    ],
)
def test_marks_become_labels(line, expected):
    assert labels_of(line) == expected


def test_words_are_split_as_the_checker_does():
    words = split_words("Dr. Wu’s `a b` costs 3.50, see www.example.com.", LEXICON.abbreviations)
    assert words == ["Dr.", "Wu's", CODE, "costs", "3.50", ",", "see", CODE, "."]
    assert [VOCABULARY.split(word) for word in ("Cats", "cat's", "dog", CODE)] == [[3, 4], [3, 5, 6], [0], [0]]


def test_sentences_end_where_the_writer_ended_them():
    found = sentences(parse_marked("It rained{,>.} {we>We} left. J. Wu stayed.", ()))
    assert [len(sentence) for sentence in found] == [6, 5]


def test_planted_errors_lead_back_to_the_right_words():
    habits = Habits(sentences(parse_marked("He {go>goes} {in>to} {>the} shop.", ())), LEXICON)
    phrases = read_phrases(sorted(ENGLISH.glob("phrases/*.txt"))[:3], LEXICON)
    kinds = "phrase confusion neighbour form misspelling doubled swapped joined split apostrophe no-capital"
    planter = Planter(LEXICON, habits, phrases, dict.fromkeys(kinds.split(), 0.05), random.Random(1))
    right = split_words("so she goes to the shop in London , but doesn't buy anything .", ())
    planted = [planter.plant(unmarked(right), 1.0) for _ in range(300)]
    assert all([word for span in sentence for word in span.meant] == right for sentence in planted)
    assert len({span.written for sentence in planted for span in sentence if span.is_error}) > 40


def test_a_drill_is_planted_only_after_its_words():
    swaps = Swaps([Swap(["is>are"], 1.0, after="shelf", reach=2, is_drill=True), Swap(["a an"], 0.5)], LEXICON)
    assert list(swaps.at("are", ["shelf", "there"])) == [("is", 1.0, True)]
    assert list(swaps.at("are", ["shelf", "up", "there"])) == list(swaps.at("is", ["shelf"])) == []
    assert [list(swaps.at(word, [])) for word in ("A", "an")] == [[("an", 0.5, False)], [("a", 0.5, False)]]
    assert swaps.has_drill(["Books", "on", "a", "shelf", "are"]) and not swaps.has_drill(["They", "are", "a", "pair"])


def test_only_plain_sentences_are_spliced():
    def spliced(first, second):
        first, second = (unmarked(split_words(text, ())) for text in (first, second))
        pair = splice(first, iter([second]), LEXICON)
        return pair and " ".join(word for span in pair for word in span.written)

    assert spliced("It rained.", "We left.") == "It rained , we left ."
    assert spliced("It rained.", "I left.") == "It rained , I left ."
    assert spliced("It rained.", "But we left.") is None
    assert spliced("Did it rain?", "We left.") is None


def test_held_out_text_is_never_drawn(tmp_path):
    (tmp_path / "recipe.toml").write_text(RECIPE)
    (tmp_path / "marked-1.txt").write_text("The cat {sleep>sleeps}.\n")
    (tmp_path / "marked-2.txt").write_text("The secret {sleep>sleeps}.\n")
    (tmp_path / "clean.txt").write_text("The secret sleeps.\n" * 99 + "The dog sleeps.\n" * 100)
    recipe = read_recipe(tmp_path / "recipe.toml", tmp_path)
    words = {word for it in draw_examples(recipe, recipe.stages[0], 0, LEXICON, VOCABULARY) for word in it.words}
    assert {"cat", "dog"} <= words and "secret" not in words


def test_a_missing_file_is_named(tmp_path):
    (tmp_path / "recipe.toml").write_text(RECIPE)
    with pytest.raises(RecipeError, match=r"marked-\*\.txt: no such file"):
        read_recipe(tmp_path / "recipe.toml", tmp_path)


def test_the_projects_marked_texts_are_well_formed():
    lines = [line for file in ENGLISH.glob("written/*.txt") for line in read_lines(file) if line.strip()]
    assert lines and [line for line in lines if not parse_marked(line, ())] == []
