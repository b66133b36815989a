-- The rule database of one language. The generator creates it from this file, and the checker reads it as it
-- stands: a row changed with sqlite3 changes the next run.
--
-- Tags are those of the language's corpus, plus START and END. Words are in small letters unless said otherwise.
-- Logarithms are base 2.

-- "ngrm". The generator sets user_version, the format version, last, so an unfinished file has none.
PRAGMA application_id = 1852273261;

-- Single values. docs/data.md lists them.
CREATE TABLE settings (
    name  TEXT PRIMARY KEY,
    value NOT NULL
) WITHOUT ROWID;

-- What the data was built from.
CREATE TABLE sources (
    credit TEXT PRIMARY KEY,
    terms  TEXT NOT NULL
) WITHOUT ROWID;

------------------------------------------------------------------------------------------------------------- Text

CREATE TABLE abbreviations (
    word TEXT PRIMARY KEY,  -- without its last full stop
    kind TEXT NOT NULL CHECK (kind IN ('leading', 'general', 'before-number', 'inside', 'never'))
) WITHOUT ROWID;

CREATE TABLE contractions (
    written   TEXT PRIMARY KEY,
    words     TEXT NOT NULL,    -- what it stands for, separated by spaces
    is_ending INTEGER NOT NULL  -- 1 if it is split from the end of any word
) WITHOUT ROWID;

------------------------------------------------------------------------------------------------- Tags and lexicon

CREATE TABLE tags (
    tag         TEXT PRIMARY KEY,
    description TEXT NOT NULL,  -- plain words for messages
    class       TEXT NOT NULL,  -- docs/recipes.md lists the classes and the features
    features    TEXT NOT NULL,  -- separated by spaces
    count       INTEGER NOT NULL
) WITHOUT ROWID;

-- Common closed-class words. The tables treat each as a unit of its own, beside its tag.
CREATE TABLE stop_words (
    word       TEXT PRIMARY KEY,  -- with its capital, if it always has one
    tag        TEXT NOT NULL,     -- its commonest
    count      INTEGER NOT NULL,
    insertable INTEGER NOT NULL   -- 1 if a repair may add or drop it
) WITHOUT ROWID;

-- Tags that writers use in place of others: the stop tags of the trigram table.
CREATE TABLE stop_tags (
    tag        TEXT NOT NULL,
    substitute TEXT NOT NULL,
    PRIMARY KEY (tag, substitute)
) WITHOUT ROWID;

-- Words that writers use in place of others: the stop words of the quadgram table.
CREATE TABLE stop_pairs (
    word       TEXT NOT NULL,
    substitute TEXT NOT NULL,
    tag        TEXT NOT NULL,  -- the substitute's commonest
    PRIMARY KEY (word, substitute)
) WITHOUT ROWID;

-- Each inflected word, with its lemma and the way that the lemma inflects.
CREATE TABLE lexicon (
    word     TEXT NOT NULL,
    lemma    TEXT NOT NULL,
    paradigm INTEGER NOT NULL,
    PRIMARY KEY (word, lemma, paradigm)
) WITHOUT ROWID;

-- A form is its lemma with `cut` characters taken from the end and `ending` added.
CREATE TABLE paradigms (
    paradigm INTEGER NOT NULL,
    tag      TEXT NOT NULL,
    cut      INTEGER NOT NULL,
    ending   TEXT NOT NULL,
    is_rare  INTEGER NOT NULL,  -- 1 if the form is recognised but never suggested
    PRIMARY KEY (paradigm, tag, cut, ending)
) WITHOUT ROWID;

CREATE VIEW inflections AS
SELECT word, lemma, tag, substr(lemma, 1, length(lemma) - cut) || ending AS form, is_rare
FROM lexicon JOIN paradigms USING (paradigm);

-- The endings of the regular conjugations, which tell what an over-regular form was meant as.
CREATE TABLE conjugations (
    of_lemma TEXT NOT NULL,  -- what the lemma ends in
    ending   TEXT NOT NULL,  -- what the form has in its place
    tag      TEXT NOT NULL,
    PRIMARY KEY (of_lemma, tag, ending)
) WITHOUT ROWID;

-- Pronouns that are written onto the end of a word.
CREATE TABLE attached (
    ending      TEXT NOT NULL,
    hosts       TEXT NOT NULL,     -- a slot for the word, as in rule_patterns
    adds_accent INTEGER NOT NULL,  -- 1 if the word then gets an accent
    PRIMARY KEY (ending, hosts, adds_accent)
) WITHOUT ROWID;

-- The tags of the tagged corpora that the recipe rewrote, so that the tagger can be measured on more such text.
CREATE TABLE corpus_tags (
    original TEXT PRIMARY KEY,
    tag      TEXT NOT NULL
) WITHOUT ROWID;

-- The parts that small words play. docs/recipes.md lists the roles.
CREATE TABLE roles (
    role TEXT NOT NULL,
    word TEXT NOT NULL,
    tag  TEXT NOT NULL,  -- its commonest
    PRIMARY KEY (role, word)
) WITHOUT ROWID;

--------------------------------------------------------------------------------------------------------- Spelling

-- The words of the word lists, and those that the corpus has often.
CREATE TABLE words (
    word            TEXT PRIMARY KEY,
    standing        INTEGER NOT NULL,  -- 2: in a main list, and never a misspelling; 1: listed as rare; 0: unlisted
    count           INTEGER NOT NULL,
    capital_percent INTEGER NOT NULL,  -- of its uses inside a sentence
    written         TEXT,              -- with its capitals, if the lists have it only so
    variant         TEXT,              -- the variants that spell it so, separated by spaces; NULL if all do
    counterpart     TEXT               -- how the other variants spell it
) WITHOUT ROWID;

-- Slips of keyboard, sound and habit that are likelier than any other change of letters.
CREATE TABLE letter_edits (
    written TEXT NOT NULL,
    meant   TEXT NOT NULL,
    cost    REAL NOT NULL,  -- in bits
    PRIMARY KEY (written, meant)
) WITHOUT ROWID;

-- Words that take another form before certain sounds, such as "a" and "an".
CREATE TABLE sound_variants (
    word    TEXT PRIMARY KEY,
    variant TEXT NOT NULL
) WITHOUT ROWID;

-- Whether a word begins with such a sound: its longest prefix here decides. A word in capitals keeps them, and
-- "$" ends a word.
CREATE TABLE onsets (
    prefix        TEXT PRIMARY KEY,
    takes_variant INTEGER  -- NULL where both are heard
) WITHOUT ROWID;

-- Small edits to try. Each is proposed where it matches and makes the sentence likely enough.
CREATE TABLE usage (
    word          TEXT NOT NULL,  -- the first word that it replaces, or '' to add at a gap
    rest          TEXT NOT NULL,  -- any further words that it replaces
    meant         TEXT NOT NULL,  -- what takes their place
    before        TEXT NOT NULL,  -- slots for the neighbours, as in rule_patterns; '' is anything
    after         TEXT NOT NULL,
    tags          TEXT NOT NULL,  -- one for each word of `meant`
    contracted    TEXT,           -- how `meant` is written, if as one word
    least_gain    REAL NOT NULL,  -- in bits
    is_derivation INTEGER NOT NULL,
    PRIMARY KEY (word, rest, meant, before, after)
) WITHOUT ROWID;

-- Edits that teachers made again and again, in the recipe's M2 files.
CREATE TABLE corrections (
    word      TEXT NOT NULL,     -- the first written token; <s> is the edge of the sentence
    rest      TEXT NOT NULL,     -- any further ones
    neighbour TEXT NOT NULL CHECK (neighbour IN ('none', 'left', 'right')),  -- the end at which one of them stays
    meant     TEXT NOT NULL,     -- what takes the place of the others
    tags      TEXT NOT NULL,     -- one for each word of `meant`
    count     INTEGER NOT NULL,  -- how often the edit was made
    chances   INTEGER NOT NULL,  -- how often the tokens were written
    PRIMARY KEY (word, rest, neighbour, meant)
) WITHOUT ROWID;

-- Wrong wordings of fixed phrases, which the corpus bears out. Only a check with the proofreader reads them.
CREATE TABLE phrases (
    word        TEXT NOT NULL,     -- one of the written words, best the rarest
    before      TEXT NOT NULL,     -- the words that stay, those that go, and those that stay after them
    written     TEXT NOT NULL,
    after       TEXT NOT NULL,
    meant       TEXT NOT NULL,     -- with its capitals
    is_sure     INTEGER NOT NULL,  -- 1 if the written words are hardly ever right
    right_count INTEGER NOT NULL,  -- in the corpus
    wrong_count INTEGER NOT NULL,
    PRIMARY KEY (word, before, written, after, meant)
) WITHOUT ROWID;

-- Words that no main list has, from clean text that the counts were not made from. They speak against a misspelling.
CREATE TABLE jargon (
    word  TEXT PRIMARY KEY,
    count INTEGER NOT NULL
) WITHOUT ROWID;

-- Runs of words that are right though they look wrong. None of their words is swapped for another.
CREATE TABLE spared (
    slots TEXT PRIMARY KEY  -- as in rule_patterns
) WITHOUT ROWID;

-------------------------------------------------------------------------------------------------- The four tables

-- Tags that a word has in under 5% of its uses.
CREATE TABLE unigrams (
    word          TEXT NOT NULL,
    tag           TEXT NOT NULL,
    count         INTEGER NOT NULL,
    likelihood    REAL NOT NULL,  -- log of the share of the word's uses
    confused_with TEXT,           -- a similar word that commonly has this tag
    PRIMARY KEY (word, tag)
) WITHOUT ROWID;

-- How much more often (positive) or less often (negative) than by chance two units are neighbours.
CREATE TABLE bigrams (
    kind       TEXT NOT NULL CHECK (kind IN ('tag-tag', 'tag-word', 'word-tag')),
    first      TEXT NOT NULL,
    second     TEXT NOT NULL,
    count      INTEGER NOT NULL,
    likelihood REAL NOT NULL,
    measure    TEXT NOT NULL,  -- 'mi': mutual information; 'll': signed G², where either unit is seen under 100 times
    PRIMARY KEY (kind, first, second)
) WITHOUT ROWID;

-- Contexts in which a stop tag's substitute is much likelier than the tag.
CREATE TABLE trigrams (
    before_kind      TEXT NOT NULL CHECK (before_kind IN ('tag', 'word')),
    before           TEXT NOT NULL,
    tag              TEXT NOT NULL,
    after            TEXT NOT NULL,
    substitute       TEXT NOT NULL,
    count            INTEGER NOT NULL,
    substitute_count INTEGER NOT NULL,
    likelihood       REAL NOT NULL,  -- log of how much likelier the context is around the substitute
    PRIMARY KEY (before_kind, before, tag, after, substitute)
) WITHOUT ROWID;

-- Runs of three tags beside which a stop word's substitute is much likelier than the word.
CREATE TABLE quadgrams (
    word             TEXT NOT NULL,
    side             TEXT NOT NULL CHECK (side IN ('left', 'right')),
    tag1             TEXT NOT NULL,  -- the tags are in reading order
    tag2             TEXT NOT NULL,
    tag3             TEXT NOT NULL,
    substitute       TEXT NOT NULL,
    count            INTEGER NOT NULL,
    substitute_count INTEGER NOT NULL,
    likelihood       REAL NOT NULL,  -- log of how much likelier the context is beside the substitute
    PRIMARY KEY (word, side, tag1, tag2, tag3, substitute)
) WITHOUT ROWID;

-------------------------------------------------------------------------------------------- Differential grammars

-- What a context is reduced to: the commonest words and marks, numbers, and for any other word its longest suffix
-- here, after V- if it begins with a vowel and C- if not.
CREATE TABLE eigenunits (
    kind TEXT NOT NULL CHECK (kind IN ('word', 'suffix', 'vowel')),
    unit TEXT NOT NULL,
    PRIMARY KEY (kind, unit)
) WITHOUT ROWID;

-- The confusion sets, of two to four members.
CREATE TABLE differential_members (
    set_id   INTEGER NOT NULL,
    position INTEGER NOT NULL,
    member   TEXT NOT NULL,  -- its tokens
    tags     TEXT NOT NULL,  -- one for each token
    written  TEXT NOT NULL,
    count    INTEGER NOT NULL,
    source   TEXT NOT NULL,  -- listed, sound, keyboard, inflection or frequency
    PRIMARY KEY (set_id, position)
) WITHOUT ROWID;

-- The significant environments of each set.
CREATE TABLE differential (
    set_id      INTEGER NOT NULL,
    environment TEXT NOT NULL,  -- eigenunits around "_", such as "the _ of C-s"; <s> is the edge of the sentence
    counts      TEXT NOT NULL,  -- one for each member, in order of position
    PRIMARY KEY (set_id, environment)
) WITHOUT ROWID;

---------------------------------------------------------------------------------------------------- Serial errors

-- How a head takes one verb as its complement: with which preposition, and in which form.
CREATE TABLE serial_phrases (
    head  TEXT NOT NULL,
    verb  TEXT NOT NULL,  -- its base form
    link  TEXT NOT NULL,  -- the preposition, or ''
    tag   TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (head, verb, link, tag)
) WITHOUT ROWID;

-- The same for any verb. A head that ends in " _" is a verb with its object, as in "prevent _ from going".
CREATE TABLE serial_backoff (
    head  TEXT NOT NULL,
    link  TEXT NOT NULL,
    tag   TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (head, link, tag)
) WITHOUT ROWID;

------------------------------------------------------------------------------------------------------- Confidence

-- A small network gives the natural log of the odds that a teacher would make an edit. Each row is the weights from
-- one input to the 48 units of a layer, as little-endian 32-bit floats.
CREATE TABLE confidence_network (
    layer    INTEGER NOT NULL,  -- 1 and 2 are rectified; 3 is the output
    feature  TEXT NOT NULL,     -- for layer 2, the number of a unit of layer 1, or 48 for the biases
    category TEXT NOT NULL,     -- '' for an amount
    weights  BLOB NOT NULL,
    is_ratio INTEGER,           -- an amount x enters as (ln x - mean) * factor if this is 1,
    mean     REAL,              -- and otherwise with ln(1 + |x| / 4), signed, in the place of ln x
    factor   REAL,
    PRIMARY KEY (layer, feature, category)
) WITHOUT ROWID;

-- Boosted trees. The leaves of the full model add to the network's log-odds. The screen imitates both together, and
-- spares them the edits that are far from being reported. The leaves of the deep model add to `deep_weights`, and
-- those of the proofreader's to `proofreader_weights`.
CREATE TABLE confidence_trees (
    model      TEXT NOT NULL CHECK (model IN ('full', 'screen', 'deep', 'proofreader')),
    tree       INTEGER NOT NULL,  -- from 0
    node       INTEGER NOT NULL,  -- from 0, the root
    feature    TEXT,              -- NULL for a leaf
    value      REAL,              -- what a leaf adds, or what the feature must be above for a yes
    categories TEXT,              -- or what it must be one of: rules, words and /TAGS, separated by spaces
    children   INTEGER,           -- the node for a no; the next one is for a yes
    PRIMARY KEY (model, tree, node)
) WITHOUT ROWID;

-- The first log-odds of an edit that a pretrained model has read: a weighted sum of a few features.
CREATE TABLE deep_weights (
    rule    TEXT NOT NULL,  -- '' for every rule; a rule's own rows add to those
    feature TEXT NOT NULL,  -- '' for the bias
    weight  REAL NOT NULL,
    PRIMARY KEY (rule, feature)
) WITHOUT ROWID;

-- The same for an edit in a check with the proofreader.
CREATE TABLE proofreader_weights (
    rule    TEXT NOT NULL,
    feature TEXT NOT NULL,
    weight  REAL NOT NULL,
    PRIMARY KEY (rule, feature)
) WITHOUT ROWID;

------------------------------------------------------------------------------------------------ Rules and wording

-- The kinds of error that findings are reported under.
CREATE TABLE rules (
    id            TEXT PRIMARY KEY,
    category      TEXT NOT NULL,
    summary       TEXT NOT NULL,
    description   TEXT NOT NULL,     -- a template, used unless a method has its own account of the finding
    hint          TEXT NOT NULL,     -- the opening words of the suggestion
    in_fragments  INTEGER NOT NULL,  -- 1 if it also applies to titles and list items
    wrong_example TEXT NOT NULL,
    right_example TEXT NOT NULL
) WITHOUT ROWID;

-- Which rule an edit falls under: the first pattern that matches. An edit that matches none is not reported.
-- docs/recipes.md gives the notation.
CREATE TABLE rule_patterns (
    position INTEGER PRIMARY KEY,
    rule     TEXT NOT NULL REFERENCES rules,
    pattern  TEXT NOT NULL
);

-- The grammar behind each rule, for a learner. A rule without a row has its summary instead.
CREATE TABLE reasons (
    rule TEXT PRIMARY KEY,
    why  TEXT NOT NULL
) WITHOUT ROWID;

-- A finding's explanation is the first of these that applies. docs/explanations.md gives the notation.
CREATE TABLE explanations (
    position   INTEGER PRIMARY KEY,
    rule       TEXT NOT NULL,  -- empty for every rule
    edit       TEXT NOT NULL,  -- a pattern as in rule_patterns, or empty
    conditions TEXT NOT NULL,
    template   TEXT NOT NULL
);

-- What the words that are often confused mean, as the rest of a sentence that starts with the word.
CREATE TABLE glosses (
    word  TEXT PRIMARY KEY,
    gloss TEXT NOT NULL
) WITHOUT ROWID;

-- Templates for descriptions and suggestions. A name in braces is filled in.
CREATE TABLE messages (
    name     TEXT PRIMARY KEY,
    template TEXT NOT NULL
) WITHOUT ROWID;

----------------------------------------------------------------------------------------------------------- Essays

-- The words that link an essay's ideas.
CREATE TABLE discourse (
    phrase TEXT PRIMARY KEY,  -- its words, separated by spaces
    kind   TEXT NOT NULL      -- the relation that it marks, such as contrast
) WITHOUT ROWID;

-- The values of a measure that earn nothing and everything, where they are not those of docs/scoring.md.
CREATE TABLE essay_anchors (
    measure TEXT PRIMARY KEY,
    worst   REAL NOT NULL,
    best    REAL NOT NULL
) WITHOUT ROWID;

-- The names of the traits, the advice for each measure, and the cautions.
CREATE TABLE essay_messages (
    name     TEXT PRIMARY KEY,
    template TEXT NOT NULL
) WITHOUT ROWID;
