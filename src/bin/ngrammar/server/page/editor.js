// The textarea, its toolbar and its status line.

import { drawBackdrop, rectangleAt } from "./backdrop.js";
import { byId, capitalized, control, counted, download } from "./dom.js";
import { replaceEssay, steps, travel, typed } from "./edits.js";
import { announce } from "./messages.js";
import { SAMPLE } from "./sample.js";
import { on, select, state } from "./store.js";
import { showTab } from "./tabs.js";
import { difference } from "./text.js";

/** @import { Span } from "./types.js" */

const textarea = control("text", HTMLTextAreaElement);
let announcedCount = 0;

/** @param {number} position */
export function scrollTo(position) {
  const scroller = byId("scroller");
  const view = scroller.getBoundingClientRect();
  const { top, bottom } = rectangleAt(position);
  if (top < view.top || bottom > view.bottom) scroller.scrollTop += top - view.top - view.height / 3;
}

/** @param {Span} span */
export function jumpTo({ start, end }) {
  textarea.setSelectionRange(start, end);
  textarea.focus({ preventScroll: true });
  scrollTo(start);
  byId("scroller").scrollIntoView({ block: "nearest" });
}

export const caret = () => textarea.selectionStart;

function drawText() {
  const edit = textarea.value === state.text ? undefined : difference(textarea.value, state.text);
  drawBackdrop();
  byId("welcome").hidden = state.text !== "";
  if (!edit) return;
  const position = edit.text.length > state.text.length / 2 ? edit.start : edit.start + edit.text.length;
  textarea.value = state.text;
  textarea.setSelectionRange(position, position);
  scrollTo(position);
}

function drawStatus() {
  const totals = `${counted(state.words, "word")} · ${counted(state.findings.length, "finding")}`;
  byId("status").textContent = { checking: "Checking…", checked: totals, failed: "Not checked" }[state.progress];
  byId("name").textContent = state.name || "Your essay";
  const notice = capitalized(state.notice);
  if (byId("notice").textContent !== notice) byId("notice").textContent = notice;
  if (state.progress === "checked" && state.findings.length !== announcedCount) {
    announcedCount = state.findings.length;
    announce(`${counted(announcedCount, "finding")}.`);
  }
}

function drawHistory() {
  for (const direction of /** @type {const} */ (["undo", "redo"])) {
    const step = steps[direction].at(-1);
    byId(direction).ariaDisabled = String(!step);
    byId(direction).title = step ? `${capitalized(direction)}: ${step.label}` : "";
  }
}

function selectAtCaret() {
  const { selectionStart: start, selectionEnd: end } = textarea;
  select(state.findings.findLast((finding) => finding.start <= start && end <= finding.end));
}

function saveCopy() {
  const ending = state.markup === "markdown" ? "md" : state.markup === "html" ? "html" : "txt";
  download(new Blob([state.text], { type: "application/octet-stream" }), state.name, ending);
}

/** Call it after the checker has started, whose listeners set the progress that is shown here. */
export function startEditor() {
  textarea.addEventListener("input", () => typed(textarea.value));
  textarea.addEventListener("beforeinput", (event) => {
    if (!event.inputType.startsWith("history")) return;
    event.preventDefault();
    travel(event.inputType === "historyUndo" ? "undo" : "redo");
  });
  textarea.addEventListener("click", () => {
    selectAtCaret();
    if (!state.selected) return;
    showTab("findings");
    // On a phone the card is below the editor.
    byId("card-actions").scrollIntoView({ block: "nearest" });
  });
  textarea.addEventListener("keyup", (event) => {
    if (/^(Arrow|Home|End|Page)/.test(event.key)) selectAtCaret();
  });
  // The textarea scrolls itself when a line is added, just before the backdrop makes room for it.
  textarea.addEventListener("scroll", () => {
    byId("scroller").scrollTop += textarea.scrollTop;
    textarea.scrollTop = 0;
  });
  byId("undo").addEventListener("click", () => travel("undo"));
  byId("redo").addEventListener("click", () => travel("redo"));
  byId("save").addEventListener("click", saveCopy);
  for (const [id, essay] of Object.entries({ clear: { id: "", text: "", markup: "text" }, sample: SAMPLE })) {
    byId(id).addEventListener("click", () => {
      replaceEssay(essay);
      jumpTo({ start: 0, end: 0 });
    });
  }
  on(["text"], drawText);
  on(["findings", "selection"], drawBackdrop);
  on(["text", "settings", "findings"], drawStatus);
  on(["history"], drawHistory);
  drawText();
}
