// Keeps the essay and the settings in the browser, across reloads.

import { clearProblem, showProblem } from "./messages.js";
import { on, state } from "./store.js";

const KEY = "ngrammar-draft";
const FIELDS = /** @type {const} */ (["text", "name", "markup", "language", "strictness"]);
const SAVE_DELAY_MS = 500;

let timer = 0;

function read() {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? "{}") ?? {};
  } catch {
    // Storage is off or the draft is damaged. The first save reports the former.
    return {};
  }
}

function save() {
  if (!timer) return;
  clearTimeout(timer);
  timer = 0;
  try {
    localStorage.setItem(KEY, JSON.stringify(state, [...FIELDS, "dismissed", "start", "end", "rule"]));
    clearProblem("draft");
  } catch {
    showProblem("draft", "This browser cannot keep the draft. Save a copy before you close the page.");
  }
}

export function keepDraft() {
  const draft = read();
  for (const field of FIELDS) if (typeof draft[field] === "string") state[field] = draft[field];
  if (Array.isArray(draft.dismissed)) state.dismissed = draft.dismissed.filter(Boolean);
  on(["text", "settings", "history"], () => {
    timer ||= setTimeout(save, SAVE_DELAY_MS);
  });
  addEventListener("pagehide", save);
  document.addEventListener("visibilitychange", save);
}
