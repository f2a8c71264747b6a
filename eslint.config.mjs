import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import imports from "./scripts/import-rules.mjs";

export default defineConfig(
  { ignores: ["dist", ".demo", "**/node_modules"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["{lib,nodes}/**/*.{ts,tsx}"],
    plugins: { imports },
    rules: { "imports/no-cycle": "error", "imports/layers": "error" },
  },
  { files: ["lib/**/*.ts"], rules: { "no-restricted-imports": ["error", "node-red"] } },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs" } },
  { files: ["test/**/*.js"], languageOptions: { globals: globals.mocha } },
  {
    files: ["test/browser/*.js", "test/support/{editor,panel}.js", "scripts/demo-editor.js"],
    languageOptions: { globals: { ...globals.browser, RED: "readonly" } },
  },
);
