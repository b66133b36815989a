import js from "@eslint/js";
import globals from "globals";

const message = "Users' text has to stay text: build elements with dom.js.";
const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "createContextualFragment"];

export default [
  { ignores: ["target/", "fuzz/", "editors/"] },
  js.configs.recommended,
  {
    files: ["src/bin/ngrammar/server/page/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-restricted-properties": ["error", ...markupSinks.map((property) => ({ property, message }))],
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
