// The server's JSON API.

/** @import { Essay, Gap, Info, Report, Score } from "./types.js" */
/** @typedef {{text: string, language: string, strictness: string, markup: string, deep: boolean,
 *   explain?: boolean}} Request */

export class Unreachable extends Error {}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
function ask(path, options) {
  return fetch(`api/${path}`, options).catch(() => {
    throw new Unreachable("The server does not answer. Is “ngrammar serve” still running?");
  });
}

/** @type {(path: string, options?: RequestInit) => Promise<any>} */
const call = async (path, options) => read(await ask(path, options));

/** @param {Response} response */
async function read(response) {
  const body = await response.json().catch(() => undefined);
  if (response.ok && body) return body;
  throw new Error(body?.error ?? `The server gave an answer that cannot be read (status ${response.status}).`);
}

/**
 * @param {string} path
 * @param {object} request
 */
function post(path, request) {
  // Half of a surrogate pair is not valid JSON text. Its stand-in has the same length, so offsets hold.
  const body = JSON.stringify(request, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
  return call(path, { method: "POST", headers: { "Content-Type": "application/json" }, body });
}

/** @type {() => Promise<Info>} */
export const info = () => call("info");

/** @type {(request: Request) => Promise<Report>} */
export const check = (request) => post("check", request);

/** @type {(request: Request) => Promise<Score>} */
export const score = (request) => post("score", request);

/** @type {(request: {exercise: string, language?: string, top: number}) => Promise<{gaps: Gap[]}>} */
export const solve = (request) => post("solve", request);

/** @type {(file: Blob) => Promise<RequestInit>} */
const upload = async (file) => ({
  method: "POST",
  headers: { "Content-Type": "application/octet-stream" },
  body: await file.arrayBuffer(),
});

/** @type {(file: File) => Promise<{documents: Essay[]}>} */
export const extract = async (file) => call(`extract?name=${encodeURIComponent(file.name)}`, await upload(file));

/** @type {(essay: Blob, query: Record<string, string>) => Promise<Blob>} */
export const mark = async (essay, query) => {
  const response = await ask(`mark?${new URLSearchParams(query)}`, await upload(essay));
  return response.ok ? response.blob() : read(response);
};
