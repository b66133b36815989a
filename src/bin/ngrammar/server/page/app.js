// Starts the page, and holds its settings and shortcuts.

import * as api from "./api.js";
import { startCard, stepToFinding } from "./card.js";
import { startChecking } from "./checker.js";
import { control } from "./dom.js";
import { keepDraft } from "./draft.js";
import { startEditor } from "./editor.js";
import { travel } from "./edits.js";
import { startExercises } from "./exercises.js";
import { limitFiles, startFiles } from "./files.js";
import { startFindings } from "./findings.js";
import { startMarking } from "./marking.js";
import { reason, showProblem } from "./messages.js";
import { startScore } from "./score.js";
import { startSentences } from "./sentences.js";
import { startSpelling } from "./spelling.js";
import { emit, on, state } from "./store.js";
import { startTabs } from "./tabs.js";
import { startVocabulary } from "./vocabulary.js";

/** @param {KeyboardEvent} event */
function shortcut(event) {
  if (event.altKey || event.isComposing || document.querySelector("dialog[open]")) return;
  const key = (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + event.key.toLowerCase();
  const isInField = event.target instanceof HTMLInputElement;
  if (key === "f8") stepToFinding(event.shiftKey ? -1 : 1);
  else if (event.ctrlKey && (event.key === "." || event.key === ",")) stepToFinding(event.key === "." ? 1 : -1);
  else if (key === "Ctrl+z" && !isInField) travel(event.shiftKey ? "redo" : "undo");
  else if (key === "Ctrl+y" && event.ctrlKey && !isInField) travel("redo");
  else return;
  event.preventDefault();
}

/**
 * @param {"language" | "strictness" | "markup"} name
 * @param {string} fallback For a draft with no choice, or one that this server does not offer.
 */
function bindSetting(name, fallback) {
  const menu = control(name, HTMLSelectElement);
  if (![...menu.options].some((option) => option.value === state[name])) state[name] = fallback;
  menu.disabled = false;
  menu.addEventListener("change", () => {
    state[name] = menu.value;
    emit("settings");
  });
  on(["settings"], () => {
    menu.value = state[name];
  });
}

/** @param {string[]} languages Those that the server has a pretrained model for. */
function bindDeep(languages) {
  const box = control("deep", HTMLInputElement);
  state.deepLanguages = languages;
  control("deep-choice", HTMLLabelElement).hidden = languages.length === 0;
  box.addEventListener("change", () => {
    state.isDeep = box.checked;
    emit("settings");
  });
  on(["settings", "findings"], () => {
    box.disabled = !languages.includes(state.language === "auto" ? state.checkedLanguage : state.language);
    box.checked = state.isDeep && !box.disabled;
  });
}

async function connect() {
  try {
    const { languages, language, strictness, limits } = await api.info();
    control("language", HTMLSelectElement).replaceChildren(
      ...languages.map(({ code, name }) => new Option(name, code)),
      ...(languages.length > 1 ? [new Option("Detect language", "auto")] : []),
    );
    bindDeep(languages.filter(({ deep }) => deep).map(({ code }) => code));
    bindSetting("language", language);
    bindSetting("strictness", strictness);
    bindSetting("markup", "text");
    limitFiles(limits.file);
    state.isConnected = true;
    emit("settings");
  } catch (error) {
    state.progress = "failed";
    emit("findings");
    showProblem("check", reason(error), connect);
  }
}

keepDraft();
startChecking();
startEditor();
startFiles();
startMarking();
startTabs();
startCard();
startFindings();
startSentences();
startSpelling();
startVocabulary();
startScore();
startExercises();
document.addEventListener("keydown", shortcut);
connect();
