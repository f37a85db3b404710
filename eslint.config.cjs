// For the web page. scripts/lint fetches these packages and puts them on NODE_PATH.
const { configs } = require("@eslint/js");
const { browser } = require("globals");

module.exports = [
  {
    files: ["src/server/page/*.js"],
    languageOptions: { globals: { ...browser, CodeMirror: "readonly" } },
    rules: {
      ...configs.recommended.rules,
      curly: "error",
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
