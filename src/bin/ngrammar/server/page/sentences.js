// The tab with a row for each sentence.

import { toneOf } from "./backdrop.js";
import { openCard } from "./card.js";
import { button, byId, el, Pager, refill } from "./dom.js";
import { jumpTo } from "./editor.js";
import { nothingListed } from "./findings.js";
import { state } from "./store.js";
import { drawWhenShown } from "./tabs.js";
import { wordsOf } from "./text.js";

/** @import { Span } from "./types.js" */

const pager = new Pager(draw);

/** @type {(sentence: Span, index: number) => HTMLElement} */
function row(sentence, index) {
  const source = state.text.slice(sentence.start, sentence.end);
  const text = state.markup === "html" ? source.replace(/<[^<>]*>/g, "") : source;
  const findings = state.findings
    .filter(({ start }) => start >= sentence.start && start < sentence.end)
    .map((finding) => {
      const attributes = { class: `chip ${toneOf(finding)}`, title: finding.suggestion, "data-key": `${finding.key}` };
      return button(attributes, () => openCard(finding), finding.text.trim() || "(space)");
    });
  const jump = () => jumpTo(state.sentences[index] ?? sentence);
  return el(
    "tr",
    {},
    el("th", { scope: "row" }, String(index + 1)),
    el("td", {}, button({ class: "link", "data-key": `sentence ${index}` }, jump, text)),
    el("td", { class: "number" }, String(wordsOf(text).length)),
    el("td", {}, ...findings),
  );
}

function draw() {
  const panel = byId("panel-sentences");
  if (state.sentences.length === 0) return refill(panel, nothingListed("No sentences", "The text has no prose."));
  const headings = ["No.", "Sentence", "Words", "Findings"].map((name) => el("th", { scope: "col" }, name));
  const body = el("tbody", {}, ...pager.rows(state.sentences, row));
  refill(
    panel,
    el("table", { "aria-label": "Sentences" }, el("thead", {}, el("tr", {}, ...headings)), body),
    pager.controls(),
  );
}

export const startSentences = () => drawWhenShown("sentences", draw);
