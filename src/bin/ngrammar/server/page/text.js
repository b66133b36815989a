// Cuts and compares texts. Positions are UTF-16 units, as in the textarea.

/** @import { Piece, Span } from "./types.js" */

/** No one wraps lines this long, so one that ends a sentence also ends a paragraph. */
const UNWRAPPED_LINE = 200;
const SENTENCE_END = /[.!?]["'”’)]*\s*$/;
const SAMPLE_PARTS = 4;
const SAMPLE_PART_LENGTH = 500;

/**
 * Each paragraph takes in the blank lines after it, so that together they are the whole text.
 * @param {string} text
 * @param {string} markup
 */
export function paragraphsOf(text, markup) {
  /** @type {Piece[]} */
  const paragraphs = [];
  let [start, end, isClosed] = [0, 0, false];
  for (const line of text.split("\n")) {
    const isBlank = line.trim() === "";
    if (isClosed && !isBlank) {
      paragraphs.push({ start, end, text: text.slice(start, end) });
      start = end;
    }
    end += line.length + 1;
    isClosed = isBlank || markup !== "text" || (line.length > UNWRAPPED_LINE && SENTENCE_END.test(line.slice(-8)));
  }
  paragraphs.push({ start, end: text.length, text: text.slice(start) });
  return paragraphs;
}

/**
 * The parts that can be checked alone. In Markdown and HTML, a fence or a tag changes all that follows.
 * @param {string} text
 * @param {string} markup
 * @returns {Piece[]}
 */
export function checkablePieces(text, markup) {
  const isMarkedUp = markup === "markdown" || markup === "html";
  const pieces = isMarkedUp ? [{ start: 0, end: text.length, text }] : paragraphsOf(text, markup);
  /** @param {string} piece A tab at the end of a line marks a Word document's cell or item. */
  const trimmed = (piece) => (markup === "paragraphs" ? piece.split("\n", 1)[0] : piece.trimEnd());
  return pieces.filter((piece) => piece.text.trim()).map((piece) => ({ ...piece, text: trimmed(piece.text) }));
}

/**
 * Enough of every part of the text to tell its language.
 * @param {string} text
 */
export function sampleOf(text) {
  if (text.length <= SAMPLE_PARTS * SAMPLE_PART_LENGTH) return text;
  const starts = Array.from({ length: SAMPLE_PARTS }, (_, part) => Math.floor((part * text.length) / SAMPLE_PARTS));
  return starts.map((start) => text.slice(start, start + SAMPLE_PART_LENGTH)).join("\n\n");
}

/**
 * Turns the API's code points within a piece into UTF-16 units of the whole text.
 * @param {{start: number, text: string}} piece
 * @returns {(span: Span) => Span}
 */
export function placer({ start, text }) {
  if (!/[\u{10000}-\u{10ffff}]/u.test(text)) return (span) => ({ start: start + span.start, end: start + span.end });
  const units = [start];
  for (const character of text) units.push(units[units.length - 1] + character.length);
  return (span) => ({ start: units[span.start], end: units[span.end] });
}

/**
 * The one replacement that turns `before` into `after`.
 * @param {string} before
 * @param {string} after
 * @returns {Piece}
 */
export function difference(before, after) {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  while (
    tail < shorter - head &&
    before.charCodeAt(before.length - 1 - tail) === after.charCodeAt(after.length - 1 - tail)
  ) {
    tail++;
  }
  return { start: head, end: before.length - tail, text: after.slice(head, after.length - tail) };
}

/** @param {string} text */
export const wordsOf = (text) => [...text.matchAll(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’-][\p{L}\p{M}\p{N}]+)*/gu)];
