// The tabs of the side panel. Only the one in view is drawn.

import { byId } from "./dom.js";
import { emit, on, state } from "./store.js";

const names = [...document.querySelectorAll("[role=tab]")].map((tab) => tab.id.replace("tab-", ""));

/** @param {string} shown */
export function showTab(shown) {
  if (shown === state.tab) return;
  state.tab = shown;
  for (const name of names) {
    byId(`tab-${name}`).ariaSelected = String(name === shown);
    byId(`tab-${name}`).tabIndex = name === shown ? 0 : -1;
    byId(`panel-${name}`).hidden = name !== shown;
  }
  emit("tab");
}

/** @type {(name: string, draw: () => void) => void} */
export function drawWhenShown(name, draw) {
  on(["findings", "tab"], () => {
    if (state.tab === name) draw();
  });
}

export function startTabs() {
  names.forEach((name, index) => {
    byId(`tab-${name}`).addEventListener("click", () => showTab(name));
    byId(`tab-${name}`).addEventListener("keydown", (event) => {
      const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
      if (target === undefined || event.altKey) return;
      event.preventDefault();
      showTab(names[(target + names.length) % names.length]);
      byId(`tab-${state.tab}`).focus();
    });
  });
}
