// What the page knows, and the events that say it has changed.

/** @import { Dismissal, Finding, Piece, Span } from "./types.js" */
/** @typedef {"text" | "settings" | "findings" | "selection" | "history" | "tab"} Change */

export const state = {
  isConnected: false,
  text: "",
  name: "",
  markup: "text",
  language: "",
  /** The language that paragraphs are checked in: the chosen one, or the one that "auto" came to. */
  checkedLanguage: "",
  /** A second opinion is wanted, in those languages that have one. */
  isDeep: true,
  deepLanguages: /** @type {string[]} */ ([]),
  strictness: "",
  tab: "findings",
  /** @type {Finding[]} In text order, without the dismissed ones. */
  findings: [],
  /** @type {Dismissal[]} */
  dismissed: [],
  /** @type {Span[]} */
  sentences: [],
  /** @type {Finding | undefined} */
  selected: undefined,
  words: 0,
  notice: "",
  /** @type {"checking" | "checked" | "failed"} */
  progress: "checking",
};

const events = new EventTarget();

/** @type {(changes: Change[], listener: () => void) => void} */
export function on(changes, listener) {
  for (const change of changes) events.addEventListener(change, listener);
}

/** @param {Change} change */
export function emit(change) {
  events.dispatchEvent(new Event(change));
}

/** @param {Finding | undefined} finding */
export function select(finding) {
  if (finding === state.selected) return;
  state.selected = finding;
  emit("selection");
}

/**
 * Changes the text. What lies outside the edits moves along, so underlines stay put until the next answer.
 * @param {Piece[]} edits In text order.
 */
export function applyEdits(edits) {
  for (const edit of edits.toReversed()) {
    const growth = edit.text.length - (edit.end - edit.start);
    /** @param {Span} span */
    const isUntouched = (span) => span.end <= edit.start || span.start >= edit.end;
    state.text = state.text.slice(0, edit.start) + edit.text + state.text.slice(edit.end);
    state.findings = state.findings.filter(isUntouched);
    state.dismissed = state.dismissed.filter(isUntouched);
    state.sentences = state.sentences.filter((span) => span.start < edit.start || span.end > edit.end);
    const contexts = state.findings.map((finding) => finding.context);
    for (const span of [...state.findings, ...contexts, ...state.dismissed, ...state.sentences]) {
      if (span.end > edit.start) span.end = Math.max(edit.start, span.end + growth);
      if (span.start >= edit.end) span.start += growth;
    }
  }
  if (state.selected && !state.findings.includes(state.selected)) select(undefined);
  emit("text");
}
