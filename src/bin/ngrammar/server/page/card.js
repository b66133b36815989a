// The card of the selected finding, and the ways from one finding to the next.

import { toneOf } from "./backdrop.js";
import { evidenceFor } from "./checker.js";
import { button, byId, control, el, figures, percent, readable, refill } from "./dom.js";
import { caret, jumpTo, scrollTo } from "./editor.js";
import { accept, dismiss } from "./edits.js";
import { announce, reason } from "./messages.js";
import { on, select, state } from "./store.js";
import { showTab } from "./tabs.js";

/** @import { Evidence, Finding } from "./types.js" */

const card = byId("card");
const why = control("why", HTMLDetailsElement);

/** @param {Finding} finding */
export function openCard(finding) {
  if (!state.findings.includes(finding)) return;
  showTab("findings");
  select(finding);
  scrollTo(finding.start);
  // A screen reader reads the card when it gets the focus, which it may have already.
  if (document.activeElement === card) announce(`${finding.explanation} ${finding.suggestion}`);
  card.focus({ preventScroll: true });
  card.scrollIntoView({ block: "nearest" });
}

/** @param {1 | -1} direction */
export function stepToFinding(direction) {
  const { findings, selected } = state;
  const from = selected ? selected.start + direction : caret();
  const finding =
    direction > 0
      ? (findings.find(({ start }) => start >= from) ?? findings.at(0))
      : (findings.findLast(({ start }) => start <= from) ?? findings.at(-1));
  if (finding) openCard(finding);
  else announce("There are no findings.");
}

/**
 * @param {Finding} finding
 * @param {() => void} action
 */
function settle(finding, action) {
  const index = state.findings.indexOf(finding);
  action();
  const next = state.findings.at(index) ?? state.findings.at(0);
  if (next) openCard(next);
  else byId("panel-findings").focus({ preventScroll: true });
}

/** @param {Evidence[]} evidence */
export function evidenceList(evidence) {
  const items = evidence.map(({ source, detail, values }) =>
    el("li", {}, el("strong", {}, source), `: ${detail}`, values && figures(values)),
  );
  return el("ul", { class: "evidence" }, ...items);
}

async function drawEvidence() {
  const finding = state.selected;
  if (!finding || !why.open) return;
  refill(byId("evidence"), "Looking it up…");
  const content = await evidenceFor(finding).then(
    (evidence) => (evidence.length > 0 ? evidenceList(evidence) : "The text has changed since this was found."),
    reason,
  );
  const heading = el("p", {}, `${finding.description} Rule `, el("code", {}, finding.rule));
  if (finding === state.selected) refill(byId("evidence"), heading, content);
}

function drawCard() {
  const finding = state.selected;
  card.hidden = !finding;
  if (!finding) return;
  card.className = `card ${toneOf(finding)}`;
  byId("card-title").textContent = readable(finding.category);
  byId("card-confidence").textContent = `${percent(finding.confidence)} confident`;
  byId("card-place").textContent = `${state.findings.indexOf(finding) + 1} of ${state.findings.length}`;
  byId("card-explanation").textContent = finding.explanation;
  byId("card-suggestion").textContent = finding.suggestion;
  const choices = finding.replacements.map((replacement, index) => {
    const label = replacement.trim() ? `Replace with “${replacement}”` : `Remove “${finding.text.trim()}”`;
    const attributes = { class: index ? "" : "primary", "aria-label": label, "data-key": `${finding.key} ${index}` };
    return button(attributes, () => settle(finding, () => accept([finding], replacement)), replacement.trim() || label);
  });
  const dismissal = () => settle(finding, () => dismiss([finding]));
  refill(
    byId("card-actions"),
    ...choices,
    button({ class: "quiet", "data-key": `${finding.key}` }, dismissal, "Dismiss"),
  );
}

export function startCard() {
  byId("previous").addEventListener("click", () => stepToFinding(-1));
  byId("next").addEventListener("click", () => stepToFinding(1));
  why.addEventListener("toggle", drawEvidence);
  card.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && state.selected) jumpTo(state.selected);
  });
  on(["selection", "findings"], drawCard);
  on(["selection"], () => {
    drawEvidence();
    byId("panel-findings").scrollTop = 0;
  });
}
