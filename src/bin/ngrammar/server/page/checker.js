// Keeps the findings up to date, asking the server only about paragraphs that it has not seen.

import * as api from "./api.js";
import { clearProblem, reason, showProblem } from "./messages.js";
import { emit, on, select, state } from "./store.js";
import { checkablePieces, placer, sampleOf } from "./text.js";

/** @import { Finding, Piece, Report, Span } from "./types.js" */

const TYPING_PAUSE_MS = 350;
const PUBLISH_EVERY_MS = 300;
const PARALLEL_REQUESTS = 3;
const SPARE_ANSWERS = 2000;

/** @type {Map<string, Report>} In order of last use. */
const answers = new Map();
/** Counts changes, so that a run can tell that it is stale. */
let revision = 0;
let timer = 0;
let lastKey = 0;

/** @type {(text: string, language?: string) => api.Request} */
export const requestFor = (text, language = state.checkedLanguage) => ({
  text,
  language,
  strictness: state.strictness,
  markup: state.markup,
  deep: state.isDeep && state.deepLanguages.includes(language),
});

/** @param {api.Request} request */
const keyOf = ({ language, strictness, markup, deep, text }) => `${language} ${strictness} ${markup} ${deep} ${text}`;

/** @param {api.Request} request */
async function answerTo(request) {
  const key = keyOf(request);
  const answer = answers.get(key) ?? (await api.check(request));
  answers.delete(key);
  answers.set(key, answer);
  return answer;
}

/**
 * Puts the answers so far into the state. A piece that still waits keeps what it had.
 * @param {Piece[]} pieces
 */
function publish(pieces) {
  /** @param {Span & {rule: string}} finding */
  const identity = ({ start, end, rule }) => `${start} ${end} ${rule}`;
  const known = new Map(state.findings.map((finding) => [identity(finding), finding]));
  const dismissed = new Set(state.dismissed.map(identity));
  const reports = pieces.map((piece) => answers.get(keyOf(requestFor(piece.text))));
  /** @type {(piece: Span) => (span: Span) => boolean} */
  const within = (piece) => (span) => span.start >= piece.start && span.end <= piece.end;

  const findings = pieces.flatMap((piece, index) => {
    const place = placer(piece);
    const found = reports[index]?.findings.map((reported) => {
      const placed = { ...reported, ...place(reported), context: place(reported.context) };
      // The same object lives on, since the selection and the buttons on screen refer to it.
      return Object.assign(known.get(identity(placed)) ?? { key: ++lastKey }, placed);
    });
    return found ?? state.findings.filter(within(piece));
  });
  state.findings = findings.filter((finding) => !dismissed.has(identity(finding)));
  state.sentences = pieces.flatMap(
    (piece, index) => reports[index]?.sentences.map(placer(piece)) ?? state.sentences.filter(within(piece)),
  );
  if (reports.every(Boolean)) state.words = reports.reduce((sum, report) => sum + (report?.summary.words ?? 0), 0);
  const notices = reports.flatMap((report) => report?.notice ?? []);
  const extent = notices.length < pieces.length ? `in ${notices.length} of ${pieces.length} paragraphs, ` : "";
  state.notice = notices.length > 0 ? `${extent}${notices[0]}.` : "";
  if (state.selected && !state.findings.includes(state.selected)) select(undefined);
  emit("findings");
}

/**
 * A piece that is refused does not keep the others from being checked.
 * @param {Piece[]} pieces
 * @param {() => boolean} isCurrent
 */
async function checkAll(pieces, isCurrent) {
  const queue = pieces.map((piece) => requestFor(piece.text)).reverse();
  /** @type {unknown[]} */
  const failures = [];
  let published = performance.now();
  const work = async () => {
    for (let request = queue.pop(); request && isCurrent(); request = queue.pop()) {
      await answerTo(request).catch((error) => {
        failures.push(error);
        if (error instanceof api.Unreachable) queue.length = 0;
      });
      if (isCurrent() && performance.now() - published > PUBLISH_EVERY_MS) {
        publish(pieces);
        published = performance.now();
      }
    }
  };
  await Promise.all(Array.from({ length: PARALLEL_REQUESTS }, work));
  if (failures.length > 0) throw failures[0];
}

async function run() {
  const started = revision;
  const isCurrent = () => revision === started;
  const pieces = checkablePieces(state.text, state.markup);
  try {
    // A paragraph is too short to tell languages apart.
    const needsSample = state.language === "auto" && pieces.length > 0;
    const { language } = needsSample ? await answerTo(requestFor(sampleOf(state.text), "auto")) : state;
    if (!isCurrent()) return;
    state.checkedLanguage = language;
    await checkAll(pieces, isCurrent);
    if (!isCurrent()) return;
    state.progress = "checked";
    clearProblem("check");
  } catch (error) {
    if (!isCurrent()) return;
    state.progress = "failed";
    showProblem("check", `The text could not be checked. ${reason(error)}`, () => emit("settings"));
  }
  publish(pieces);
  for (const key of answers.keys()) if (answers.size > pieces.length + SPARE_ANSWERS) answers.delete(key);
}

/** @param {number} delay */
function schedule(delay) {
  // The settings are unknown until the server has said what it offers.
  if (!state.isConnected) return;
  revision++;
  state.progress = "checking";
  clearTimeout(timer);
  timer = setTimeout(run, delay);
}

/**
 * Evidence is many times the size of a finding, so it is fetched only when it is asked for.
 * @param {Finding} finding
 */
export async function evidenceFor({ start, rule }) {
  const piece = checkablePieces(state.text, state.markup).find((piece) => start < piece.end);
  if (!piece) return [];
  const { findings } = await api.check({ ...requestFor(piece.text), explain: true });
  const place = placer(piece);
  return findings.find((finding) => finding.rule === rule && place(finding).start === start)?.evidence ?? [];
}

export function startChecking() {
  on(["text"], () => schedule(TYPING_PAUSE_MS));
  on(["settings"], () => schedule(0));
}
