// Opens a file that is chosen, dropped or pasted.

import * as api from "./api.js";
import { button, byId, control, counted, el, Pager, refill } from "./dom.js";
import { jumpTo } from "./editor.js";
import { replaceEssay } from "./edits.js";
import { clearProblem, reason, showProblem } from "./messages.js";
import { state } from "./store.js";

/** @import { Essay } from "./types.js" */

const PREVIEW_LENGTH = 120;

const dialog = control("chooser", HTMLDialogElement);
const pager = new Pager(drawChoices);
/** @type {Essay[]} */
let essays = [];
let largestFile = Infinity;
/** @type {{essay: Essay, file: Blob}[]} The Word documents that were opened, the latest last. */
const originals = [];

/** The Word document that the text came from, as long as the text is unchanged. */
export const originalFile = () =>
  originals.findLast(({ essay }) => essay.id === state.name && essay.text === state.text)?.file;

/** @param {number} bytes */
export function limitFiles(bytes) {
  largestFile = bytes;
}

/** @param {Essay} essay */
function choose(essay) {
  dialog.close();
  replaceEssay(essay);
  jumpTo({ start: 0, end: 0 });
}

function drawChoices() {
  const rows = pager.rows(essays, (essay) => {
    const preview = el("span", { class: "muted" }, essay.text.slice(0, PREVIEW_LENGTH));
    return el(
      "li",
      {},
      button({ class: "row" }, () => choose(essay), el("strong", {}, essay.id), preview),
    );
  });
  refill(byId("choices"), el("ul", { class: "rows" }, ...rows), pager.controls());
}

function offerChoices() {
  byId("chooser-title").textContent = `Choose one of ${counted(essays.length, "document")}`;
  byId("choices").replaceChildren();
  drawChoices();
  dialog.showModal();
}

/** @param {File} file */
async function essaysIn(file) {
  try {
    if (file.size > largestFile) throw new Error(`it is over the limit of ${counted(largestFile, "byte")}.`);
    const { documents } = await api.extract(file);
    if (!documents.some((essay) => essay.text.trim())) throw new Error("it has no text.");
    // A copy, since a browser can no longer read a file that has changed on disk.
    if (/\.docx$/i.test(file.name)) originals.push({ essay: documents[0], file: new Blob([await file.arrayBuffer()]) });
    return documents;
  } catch (error) {
    showProblem("file", `${file.name} could not be opened. ${reason(error)}`);
    return [];
  }
}

/** @param {File[]} files */
async function open(files) {
  clearProblem("file");
  const found = [];
  for (const file of files) found.push(await essaysIn(file));
  if (found.flat().length === 0) return;
  essays = found.flat();
  pager.turnTo(0);
  byId("others").hidden = essays.length === 1;
  if (essays.length === 1) choose(essays[0]);
  else offerChoices();
}

export function startFiles() {
  const picker = control("picker", HTMLInputElement);
  byId("open").addEventListener("click", () => picker.click());
  byId("others").addEventListener("click", offerChoices);
  picker.addEventListener("change", () => {
    open([...(picker.files ?? [])]);
    picker.value = "";
  });
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  document.addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) document.body.classList.remove("dropping");
  });
  document.addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    open([...event.dataTransfer.files]);
  });
  byId("text").addEventListener("paste", (event) => {
    // Word processors put a picture of the text on the clipboard beside the text itself.
    if (!event.clipboardData?.files.length || event.clipboardData.types.includes("text/plain")) return;
    event.preventDefault();
    open([...event.clipboardData.files]);
  });
}
