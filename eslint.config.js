import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["build*/"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      // Users' text must stay text.
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "outerHTML" },
        { property: "insertAdjacentHTML" },
      ],
    },
  },
  { files: ["src/report/**", "web/page/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["web/page/analyse/**"],
    languageOptions: { globals: { FileReaderSync: "readonly", WORKER_SCRIPT: "readonly" } },
  },
  { files: ["web/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["tests/**", "bench/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
