// The tab that lists the findings.

import { toneOf } from "./backdrop.js";
import { openCard } from "./card.js";
import { button, byId, el, emptyState, Pager, readable, refill } from "./dom.js";
import { on, state } from "./store.js";
import { drawWhenShown } from "./tabs.js";

/** @import { Finding } from "./types.js" */

const pager = new Pager(draw);

/**
 * What a list says when it has nothing to show, which is good news only if the text was checked.
 * @param {string} title
 * @param {string} detail
 */
export function nothingListed(title, detail) {
  if (!state.text.trim()) return emptyState("Nothing to check yet", "Results appear here as you write.");
  if (state.progress === "checking") return emptyState("Checking…", "Results appear here in a moment.");
  if (state.progress === "failed" || state.notice)
    return emptyState("Not fully checked", "See the message above the text.");
  return emptyState(title, detail);
}

/** @param {Finding} finding */
function row(finding) {
  const [best] = finding.replacements;
  const repair = best?.trim() && el("span", {}, " → ", el("strong", {}, best));
  const change = el("span", { class: "change" }, el(best === "" ? "s" : "span", {}, finding.text), repair);
  const attributes = {
    class: `row dotted ${toneOf(finding)}`,
    "aria-current": String(finding === state.selected),
    "data-key": String(finding.key),
  };
  const kind = el("span", { class: "muted" }, readable(finding.category));
  return el(
    "li",
    {},
    button(attributes, () => openCard(finding), change, " ", kind),
  );
}

function draw() {
  const list =
    state.findings.length > 0
      ? el("ul", { class: "rows", "aria-label": "Findings" }, ...pager.rows(state.findings, row))
      : nothingListed("No findings", "The checker misses some errors, so read it through, or try a stricter level.");
  refill(byId("findings"), list, state.findings.length > 0 && pager.controls());
}

export function startFindings() {
  drawWhenShown("findings", draw);
  on(["selection"], () => {
    if (state.selected) pager.turnTo(state.findings.indexOf(state.selected));
    draw();
  });
}
