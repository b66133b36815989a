// The shapes of the API's answers. Only the type checker reads this file, so it is not served.

/**
 * @typedef {{start: number, end: number}} Span
 * @typedef {{source: string, detail: string, values?: Record<string, number>}} Evidence
 * @typedef {Span & {rule: string, category: string, text: string, context: Span, confidence: number,
 *   explanation: string, description: string, suggestion: string, replacements: string[],
 *   evidence?: Evidence[]}} Reported
 * @typedef {Reported & {key: number}} Finding Placed in the editor's text, in UTF-16 units.
 * @typedef {Span & {rule: string}} Dismissal
 * @typedef {Span & {text: string}} Piece
 * @typedef {{language: string, notice?: string, findings: Reported[], sentences: Span[],
 *   summary: {words: number}}} Report
 * @typedef {{word: string, count: number}} WordCount
 * @typedef {{name: string, score: number, weight: number, advice: string, measurements: Record<string, number>,
 *   words?: Record<string, WordCount[]>}} Trait
 * @typedef {Report & {score: number, scale: {min: number, max: number}, band: string, cautions: string[],
 *   traits: Record<string, Trait>}} Score
 * @typedef {{version: string, languages: {code: string, name: string, deep: boolean}[], language: string,
 *   strictness: string,
 *   limits: {text: number, file: number}}} Info
 * @typedef {{id: string, text: string, markup: string}} Essay
 * @typedef {Span & {answers: {text: string, probability: number, evidence: Evidence[]}[]}} Gap
 */

export {};
