// Downloads the essay as a Word document, with its findings as tracked changes and comments.

import * as api from "./api.js";
import { requestFor } from "./checker.js";
import { byId, download } from "./dom.js";
import { originalFile } from "./files.js";
import { announce, clearProblem, reason, showProblem } from "./messages.js";
import { on, state } from "./store.js";

let isBusy = false;

function drawButton() {
  byId("marked").ariaDisabled = String(isBusy || !state.isConnected || !state.text.trim());
}

async function downloadMarked() {
  if (byId("marked").ariaDisabled === "true") return;
  const [file, name] = [originalFile(), state.name || "essay"];
  const { text, markup, language, strictness, deep } = requestFor(state.text, state.checkedLanguage || state.language);
  const dismissed = state.dismissed.map(({ start }) => [...text.slice(0, start)].length).join();
  const query = { name, language, strictness, deep: String(deep), dismissed, ...(file ? {} : { markup }) };
  isBusy = true;
  drawButton();
  try {
    download(await api.mark(file ?? new Blob([text]), query), name, "marked.docx");
    clearProblem("mark");
    announce("The marked essay was downloaded.");
  } catch (error) {
    showProblem("mark", `The essay could not be marked. ${reason(error)}`);
  }
  isBusy = false;
  drawButton();
}

export function startMarking() {
  byId("marked").addEventListener("click", downloadMarked);
  on(["text", "settings"], drawButton);
}
