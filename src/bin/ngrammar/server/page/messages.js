// Tells the user what happened, on screen and through a screen reader.

import { button, byId, capitalized, el } from "./dom.js";

/** @param {string} message */
export function announce(message) {
  const region = byId("announcements");
  region.append(el("p", {}, message));
  if (region.childElementCount > 3) region.firstElementChild?.remove();
}

/** @param {unknown} error */
export const reason = (error) => capitalized(error instanceof Error ? error.message : String(error));

/** @param {string} topic */
export function clearProblem(topic) {
  document.getElementById(`problem-${topic}`)?.remove();
}

/**
 * Each topic has its own banner, so that a check that succeeds does not hide a file that failed.
 * @param {string} topic
 * @param {string} message
 * @param {() => void} [retry]
 */
export function showProblem(topic, message, retry) {
  if (document.getElementById(`problem-${topic}`)?.firstChild?.textContent === message) return;
  clearProblem(topic);
  const close = () => {
    clearProblem(topic);
    byId("text").focus({ preventScroll: true });
    retry?.();
  };
  const action = button({}, close, retry ? "Try again" : "Close");
  byId("problems").append(el("div", { id: `problem-${topic}`, class: "problem" }, el("p", {}, message), action));
}
