// Fetches the score for the tabs that show it. It takes the whole essay, so it is asked for only while one is in view.

import * as api from "./api.js";
import { requestFor } from "./checker.js";
import { button, byId, el, emptyState, refill } from "./dom.js";
import { reason } from "./messages.js";
import { state } from "./store.js";
import { drawWhenShown } from "./tabs.js";

/** @import { Child } from "./dom.js" */
/** @import { Score } from "./types.js" */

/** @type {{key: string, answer: Promise<Score>} | undefined} */
let latest;

/**
 * @param {string} name
 * @param {(score: Score) => Child[]} view
 */
export function drawScoreIn(name, view) {
  const panel = byId(`panel-${name}`);
  const draw = async () => {
    if (!state.text.trim()) {
      latest = undefined;
      panel.ariaBusy = "false";
      return refill(panel, emptyState("Nothing to measure yet", "Write or open an essay first."));
    }
    if (!panel.hasChildNodes()) refill(panel, emptyState("Measuring…", "This takes the whole essay."));
    panel.ariaBusy = "true";
    if (state.progress === "checking") return;
    const request = requestFor(state.text);
    const key = JSON.stringify(request);
    if (latest?.key !== key) latest = { key, answer: api.score(request) };
    const asked = latest;
    const content = await asked.answer.then(view, (error) => {
      asked.key = "";
      const message = el("p", {}, `The essay could not be measured. ${reason(error)}`);
      return [el("div", { class: "problem", role: "alert" }, message, button({}, draw, "Try again"))];
    });
    if (asked !== latest) return;
    panel.ariaBusy = "false";
    refill(panel, ...content);
  };
  drawWhenShown(name, draw);
}
