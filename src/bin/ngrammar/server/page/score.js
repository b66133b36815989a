// The tab with the score and its traits.

import { radarChart } from "./chart.js";
import { capitalized, el, figures, percent, readable } from "./dom.js";
import { drawScoreIn } from "./scorer.js";

/** @import { Score, Trait } from "./types.js" */

const PURPOSE = "The score measures language, not content. It is an aid to a teacher, and does not replace one.";

/** @param {Trait} trait */
export function traitSection({ name, score, weight, advice, measurements }) {
  const value = el("span", {}, el("strong", {}, score.toFixed(1)), el("span", { class: "muted" }, " of 5"));
  return el(
    "section",
    { class: "entry" },
    el("div", { class: "spread" }, el("h2", {}, name), value),
    el("p", {}, advice),
    figures(measurements),
    el("p", { class: "muted" }, `${percent(weight)} of the score`),
  );
}

/** @param {Score} score */
function view({ score, scale, band, cautions, traits, notice }) {
  const total = el("strong", { id: "score" }, score.toFixed(1));
  const range = el("span", { class: "muted" }, `on a scale from ${scale.min} to ${scale.max}`);
  const remarks = notice ? [capitalized(notice), ...cautions] : cautions;
  return [
    el("div", { class: "total" }, total, el("div", {}, el("h2", { id: "band" }, readable(band)), range)),
    el("p", { class: "muted" }, PURPOSE),
    ...remarks.map((remark) => el("p", { class: "caution" }, remark)),
    radarChart(Object.values(traits)),
    ...Object.values(traits).map(traitSection),
  ];
}

export const startScore = () => drawScoreIn("score", view);
