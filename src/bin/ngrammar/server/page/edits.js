// All that the user can do to the essay. One history holds it, since the browser's own forgets a scripted edit.

import { counted } from "./dom.js";
import { announce } from "./messages.js";
import { applyEdits, emit, select, state } from "./store.js";
import { difference } from "./text.js";

/** @import { Dismissal, Essay, Finding } from "./types.js" */
/** @typedef {{label: string, text: string, name: string, markup: string, dismissed: Dismissal[]}} Snapshot */

const TYPING = "typing";
const TYPING_PAUSE_MS = 1000;
const MOST_STEPS = 500;

/** @type {{undo: Snapshot[], redo: Snapshot[]}} */
export const steps = { undo: [], redo: [] };
let lastTyped = -Infinity;

/** @param {string} label */
function snapshot(label) {
  const { text, name, markup, dismissed } = state;
  return { label, text, name, markup, dismissed: structuredClone(dismissed) };
}

/** @param {string} label */
function remember(label) {
  steps.undo.push(snapshot(label));
  // Old typing goes first: an essay that was replaced has to stay within reach.
  if (steps.undo.length > MOST_STEPS) {
    const typing = steps.undo.findIndex((step, index) => step.label === TYPING && index < MOST_STEPS / 2);
    steps.undo.splice(Math.max(typing, 0), 1);
  }
  steps.redo = [];
  lastTyped = -Infinity;
  emit("history");
}

/** @param {"undo" | "redo"} direction */
export function travel(direction) {
  const step = steps[direction].pop();
  if (!step) return;
  steps[direction === "undo" ? "redo" : "undo"].push(snapshot(step.label));
  lastTyped = -Infinity;
  Object.assign(state, { name: step.name, markup: step.markup });
  applyEdits(step.text === state.text ? [] : [difference(state.text, step.text)]);
  state.dismissed = step.dismissed;
  emit("settings");
  emit("history");
  announce(`${direction === "undo" ? "Undone" : "Redone"}: ${step.label}.`);
}

/** @param {string} text The textarea's new value. */
export function typed(text) {
  const edit = difference(state.text, text);
  const isKeystroke = edit.text.length <= 2 && edit.end - edit.start <= 2;
  if (!isKeystroke || performance.now() - lastTyped > TYPING_PAUSE_MS) remember(TYPING);
  lastTyped = performance.now();
  applyEdits([edit]);
}

/**
 * @param {Finding[]} findings
 * @param {string} replacement
 */
export function accept(findings, replacement) {
  const current = findings.filter((finding) => state.findings.includes(finding));
  if (current.length === 0) return;
  const places = current.length > 1 ? ` in ${counted(current.length, "place")}` : "";
  const label = `“${current[0].text.trim()}” ${replacement ? `changed to “${replacement}”` : "removed"}${places}`;
  remember(label);
  applyEdits(current.map(({ start, end }) => ({ start, end, text: replacement })));
  emit("findings");
  announce(`${label}.`);
}

/** @param {Finding[]} findings */
export function dismiss(findings) {
  const label = `“${findings[0].text.trim()}” dismissed`;
  remember(label);
  state.dismissed.push(...findings.map(({ start, end, rule }) => ({ start, end, rule })));
  state.findings = state.findings.filter((finding) => !findings.includes(finding));
  select(undefined);
  emit("findings");
  announce(`${label}.`);
}

/** @param {Essay} essay */
export function replaceEssay({ id, text, markup }) {
  const label = id ? `${id} opened` : "text cleared";
  remember(label);
  Object.assign(state, { name: id, markup, findings: [], dismissed: [], sentences: [] });
  // A textarea has only one kind of line end.
  applyEdits([{ start: 0, end: state.text.length, text: text.replace(/\r\n?/g, "\n") }]);
  emit("settings");
  announce(`${label}. Undo brings back the text from before.`);
}
