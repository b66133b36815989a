// Builds elements. A string always becomes a text node, so users' text is never read as markup.

/** @typedef {Node | string | false | undefined} Child */

const PAGE_SIZE = 40;

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
export function control(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${type.name} #${id}`);
}

/** @param {string} id */
export const byId = (id) => control(id, HTMLElement);

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function el(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/**
 * @param {Record<string, string>} attributes
 * @param {() => void} action
 * @param {Child[]} children
 */
export function button(attributes, action, ...children) {
  const element = el("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", action);
  return element;
}

/**
 * Replaces the content if it differs, and keeps the focus on the element with the same `data-key`.
 * @param {HTMLElement} container
 * @param {Child[]} children
 */
export function refill(container, ...children) {
  const content = el("div", {}, ...children);
  if (content.isEqualNode(container.firstChild)) return;
  const focused = container.contains(document.activeElement) ? document.activeElement : null;
  container.replaceChildren(content);
  if (!focused || focused === container) return;
  const twin = container.querySelector(`[data-key="${CSS.escape(focused.getAttribute("data-key") ?? "")}"]`);
  (twin instanceof HTMLElement ? twin : container).focus({ preventScroll: true });
}

/**
 * @param {Blob} content
 * @param {string} name The essay's, whose own ending is dropped.
 * @param {string} ending
 */
export function download(content, name, ending) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = `${name.replace(/\.\w+$/, "") || "essay"}.${ending}`;
  link.click();
  URL.revokeObjectURL(link.href);
}

/** Shows a long list a page at a time. */
export class Pager {
  #page = 0;
  #length = 0;
  #redraw;

  /** @param {() => void} redraw */
  constructor(redraw) {
    this.#redraw = redraw;
  }

  /** @param {number} index */
  turnTo(index) {
    this.#page = Math.floor(index / PAGE_SIZE);
  }

  /**
   * @template T
   * @param {T[]} items
   * @param {(item: T, index: number) => HTMLElement} draw
   */
  rows(items, draw) {
    this.#length = items.length;
    this.#page = Math.max(0, Math.min(this.#page, Math.ceil(items.length / PAGE_SIZE) - 1));
    const first = this.#page * PAGE_SIZE;
    return items.slice(first, first + PAGE_SIZE).map((item, index) => draw(item, first + index));
  }

  controls() {
    if (this.#length <= PAGE_SIZE) return undefined;
    const first = this.#page * PAGE_SIZE;
    const last = Math.min(first + PAGE_SIZE, this.#length);
    /** @type {(label: string, step: number, isEnd: boolean) => HTMLElement} */
    const turn = (label, step, isEnd) => {
      const action = () => {
        this.#page += step;
        this.#redraw();
      };
      return button({ "data-key": label, "aria-disabled": String(isEnd) }, action, label);
    };
    const range = `${first + 1}–${last} of ${this.#length}`;
    return el(
      "div",
      { class: "pager" },
      turn("Earlier", -1, first === 0),
      range,
      turn("Later", 1, last === this.#length),
    );
  }
}

/** @type {(title: string, detail: string) => HTMLElement} */
export const emptyState = (title, detail) => el("div", { class: "empty" }, el("h2", {}, title), el("p", {}, detail));

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} name A name from the API, such as `errors_per_100_words`. */
export const readable = (name) => capitalized(name.replace(/[_-]/g, " "));

/** @param {number} share */
export const percent = (share) => `${Math.round(share * 100)}%`;

/** @param {Record<string, number>} values */
export function figures(values) {
  const rows = Object.entries(values).map(([name, value]) => {
    const shown = value?.toLocaleString("en", { maximumFractionDigits: 2 }) ?? "–";
    return el("div", {}, el("dt", {}, readable(name)), el("dd", {}, shown));
  });
  return el("dl", { class: "figures" }, ...rows);
}
