// The tab that solves gap exercises.

import * as api from "./api.js";
import { evidenceList } from "./card.js";
import { byId, control, el, percent, refill } from "./dom.js";
import { announce, reason } from "./messages.js";
import { state } from "./store.js";
import { placer } from "./text.js";

/** @import { Gap } from "./types.js" */

const ANSWERS_SHOWN = 5;

const input = control("exercise", HTMLInputElement);
let lastAsked = 0;

/** @param {string | undefined} answer */
const shown = (answer) => answer || "(nothing)";

/** @type {(gap: Gap, title: string) => HTMLElement} */
function gapSection({ answers }, title) {
  const rows = answers.map(({ text, probability, evidence }) => {
    const share = el("meter", { value: String(probability), "aria-hidden": "true" });
    const summary = el("summary", {}, el("strong", {}, shown(text)), share, el("span", {}, percent(probability)));
    return el("details", { class: "answer" }, summary, evidenceList(evidence));
  });
  return el("section", { class: "entry" }, el("h2", {}, title), ...rows);
}

/** @type {(exercise: string, gaps: Gap[]) => HTMLElement[]} */
function solution(exercise, gaps) {
  const spans = gaps.map(placer({ start: 0, text: exercise }));
  const parts = gaps.flatMap((gap, index) => [
    exercise.slice(spans[index - 1]?.end ?? 0, spans[index].start),
    el("mark", {}, shown(gap.answers[0]?.text)),
  ]);
  return [
    el("p", { class: "solved" }, ...parts, exercise.slice(spans.at(-1)?.end)),
    ...gaps.map((gap, index) =>
      gapSection(gap, `Gap ${index + 1}: ${exercise.slice(spans[index].start, spans[index].end)}`),
    ),
  ];
}

async function solve() {
  const exercise = input.value;
  const asked = ++lastAsked;
  // An exercise is too short to tell its language, so "auto" follows the essay, or else the server's default.
  const language = [state.language, state.checkedLanguage].find((code) => code && code !== "auto");
  const content = await api.solve({ exercise, language, top: ANSWERS_SHOWN }).then(
    ({ gaps }) => solution(exercise, gaps),
    (error) => [el("p", { class: "problem" }, reason(error))],
  );
  if (asked !== lastAsked) return;
  refill(byId("solution"), ...content);
  announce(content[0].textContent ?? "");
}

export function startExercises() {
  byId("exercise-form").addEventListener("submit", (event) => {
    event.preventDefault();
    solve();
  });
  for (const example of byId("examples").querySelectorAll("button")) {
    example.addEventListener("click", () => {
      input.value = example.textContent ?? "";
      solve();
    });
  }
}
