// The tab with the words that the score took note of.

import { button, el, readable } from "./dom.js";
import { caret, jumpTo } from "./editor.js";
import { announce } from "./messages.js";
import { traitSection } from "./score.js";
import { drawScoreIn } from "./scorer.js";
import { state } from "./store.js";

/** @import { Score, WordCount } from "./types.js" */

const MOST_WORDS = 60;
/** @type {Record<string, string>} */
const TITLES = { advanced: "Advanced words", repeated: "Words you repeat", used: "Linking words" };

/** @param {string} word It may be a phrase. */
function jumpToNext(word) {
  const escaped = word.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replaceAll(" ", "\\s+");
  const matches = [...state.text.matchAll(new RegExp(`(?<!\\p{L})${escaped}(?!\\p{L})`, "giu"))];
  const match = matches.find(({ index }) => index > caret()) ?? matches.at(0);
  if (match) jumpTo({ start: match.index, end: match.index + match[0].length });
  else announce(`“${word}” is not in the text in that form.`);
}

/** @param {[string, WordCount[]]} list */
function wordList([name, words]) {
  const chips = words.slice(0, MOST_WORDS).map(({ word, count }) => {
    const times = count > 1 && el("span", { class: "muted" }, ` ×${count}`);
    return button({ class: "chip", "data-key": `${name} ${word}` }, () => jumpToNext(word), word, times);
  });
  const rest = words.length > MOST_WORDS ? `and ${words.length - MOST_WORDS} more` : words.length === 0 && "None.";
  const title = el("h2", {}, TITLES[name] ?? readable(name));
  return el("section", { class: "entry" }, title, el("p", {}, ...chips, el("span", { class: "muted" }, rest)));
}

/** @param {Score} score */
function view({ traits }) {
  const withWords = Object.values(traits).filter((trait) => trait.words);
  return [
    ...withWords.flatMap((trait) => Object.entries(trait.words ?? {})).map(wordList),
    ...withWords.map(traitSection),
  ];
}

export const startVocabulary = () => drawScoreIn("vocabulary", view);
