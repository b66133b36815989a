// Mirrors the text behind the textarea, a block for each paragraph, and draws the underlines on it.

import { byId, el } from "./dom.js";
import { state } from "./store.js";
import { paragraphsOf } from "./text.js";

/** @import { Finding, Piece, Span } from "./types.js" */
/** @typedef {Span & {classes: string}} Mark */

const backdrop = byId("backdrop");
/** @type {{start: number, text: string, look: string, element: HTMLElement}[]} */
let blocks = [];

/** @param {Finding} finding */
export function toneOf({ category, confidence }) {
  const strength = confidence >= 0.8 ? "sure" : confidence >= 0.5 ? "likely" : "possible";
  return `${category === "spelling" ? "spelling" : "grammar"} ${strength}`;
}

/**
 * Cuts a text wherever its marks change.
 * @param {string} text
 * @param {Mark[]} marks They may overlap, and reach beyond the text.
 */
function runsOf(text, marks) {
  const edges = marks.flatMap((mark) => [mark.start, mark.end]).filter((edge) => edge > 0 && edge < text.length);
  const cuts = [...new Set([0, ...edges, text.length])].sort((left, right) => left - right);
  const runs = cuts.slice(1).map((end, index) => ({ text: text.slice(cuts[index], end), classes: "" }));
  const runAt = new Map(cuts.map((cut, index) => [cut, index]));
  for (const { start, end, classes } of marks) {
    for (const run of runs.slice(runAt.get(start), runAt.get(end))) run.classes = `${run.classes} ${classes}`.trim();
  }
  return runs;
}

/**
 * Replaces only the runs that differ, since one paragraph may be the whole essay.
 * @param {HTMLElement} block
 * @param {{text: string, classes: string}[]} runs
 */
function patch(block, runs) {
  const nodes = [...block.childNodes];
  /** @param {number} index From the end if negative. */
  const isSame = (index) => {
    const [node, run] = [nodes.at(index), runs.at(index)];
    return node?.textContent === run?.text && (node instanceof Element ? node.className : "") === run?.classes;
  };
  const shorter = Math.min(nodes.length, runs.length);
  let [head, tail] = [0, 0];
  while (head < shorter && isSame(head)) head++;
  while (tail < shorter - head && isSame(-1 - tail)) tail++;
  for (const node of nodes.slice(head, nodes.length - tail)) node.remove();
  for (const { text, classes } of runs.slice(head, runs.length - tail)) {
    block.insertBefore(
      classes ? el("span", { class: classes }, text) : new Text(text),
      nodes[nodes.length - tail] ?? null,
    );
  }
}

/** @param {Piece[]} paragraphs */
function marksOf(paragraphs) {
  const { findings, selected } = state;
  let first = 0;
  return paragraphs.map(({ start, end }) => {
    /** @type {(span: Span, classes: string) => Mark} */
    const mark = (span, classes) => ({ start: span.start - start, end: span.end - start, classes });
    const marks = [];
    while (first < findings.length && findings[first].end <= start) first++;
    for (let index = first; index < findings.length && findings[index].start < end; index++) {
      const finding = findings[index];
      marks.push(mark(finding, `finding ${toneOf(finding)}${finding === selected ? " selected" : ""}`));
    }
    if (selected && selected.context.start < end && selected.context.end > start) {
      marks.push(mark(selected.context, "context"));
    }
    return marks;
  });
}

/** Touches only the blocks whose text or marks have changed. */
export function drawBackdrop() {
  const paragraphs = paragraphsOf(state.text, state.markup);
  const marks = marksOf(paragraphs);
  const old = blocks;
  const added = paragraphs.length - old.length;
  let head = 0;
  while (head < Math.min(old.length, paragraphs.length) && old[head].text === paragraphs[head].text) head++;
  // Lines the old blocks up with the new ones, on the guess that the first change is where the count changed.
  if (added < 0) for (const block of old.splice(head, -added)) block.element.remove();
  const next = old[head]?.element ?? null;

  blocks = paragraphs.map(({ start, text }, index) => {
    const look = JSON.stringify(marks[index]);
    const before = index < head || added <= 0 ? old[index] : index >= head + added ? old[index - added] : undefined;
    if (before?.text === text && before.look === look) return { ...before, start };
    const element = before?.element ?? backdrop.insertBefore(el("div", {}), next);
    patch(element, runsOf(text, marks[index]));
    return { start, text, look, element };
  });
}

/**
 * Where a position in the text is on screen.
 * @param {number} position
 */
export function rectangleAt(position) {
  const block = blocks.findLast((block) => block.start <= position) ?? blocks[0];
  const walker = document.createTreeWalker(block.element, NodeFilter.SHOW_TEXT);
  let offset = position - block.start;
  for (let node = walker.nextNode(); node instanceof Text; node = walker.nextNode()) {
    if (offset < node.length) {
      const range = new Range();
      range.setStart(node, offset);
      range.setEnd(node, offset + 1);
      return range.getBoundingClientRect();
    }
    offset -= node.length;
  }
  const { left, bottom } = block.element.getBoundingClientRect();
  return new DOMRect(left, bottom);
}
