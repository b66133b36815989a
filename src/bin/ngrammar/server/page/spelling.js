// The tab that gathers each misspelling, to put it right everywhere at once.

import { openCard } from "./card.js";
import { button, byId, counted, el, Pager, refill } from "./dom.js";
import { accept, dismiss } from "./edits.js";
import { nothingListed } from "./findings.js";
import { state } from "./store.js";
import { drawWhenShown } from "./tabs.js";

/** @import { Finding } from "./types.js" */

const pager = new Pager(draw);

/** @param {Finding[]} places */
function row(places) {
  const [first] = places;
  const key = places.map((finding) => finding.key).join();
  const choices = first.replacements.map((replacement, index) => {
    const label = `Replace every “${first.text}” with “${replacement}”`;
    const attributes = { class: index ? "" : "primary", "aria-label": label, "data-key": `${key} ${index}` };
    return button(attributes, () => accept(places, replacement), replacement);
  });
  const word = button({ class: "link misspelled", "data-key": key }, () => openCard(first), first.text);
  const dismissal = { class: "quiet", "aria-label": `Dismiss “${first.text}”`, "data-key": `${key} dismiss` };
  return el(
    "li",
    { class: "entry" },
    el("div", { class: "spread" }, word, el("span", { class: "muted" }, counted(places.length, "time"))),
    el(
      "div",
      { class: "actions" },
      ...choices,
      button(dismissal, () => dismiss(places), "Dismiss"),
    ),
  );
}

function draw() {
  const misspellings = state.findings.filter((finding) => finding.category === "spelling");
  const words = [...Map.groupBy(misspellings, (finding) => finding.text).values()];
  const list = el("ul", { class: "rows", "aria-label": "Misspellings" }, ...pager.rows(words, row));
  const content = words.length > 0 ? list : nothingListed("No misspellings", "None was found at this strictness.");
  refill(byId("panel-spelling"), content, pager.controls());
}

export const startSpelling = () => drawWhenShown("spelling", draw);
