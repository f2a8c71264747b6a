import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", ".demo", "**/node_modules"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["lib/**/*.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: ["node-red", "**/nodes/**"] }] },
  },
  {
    files: ["lib/link/*.ts", "lib/protocol/*.ts", "lib/simulator/*.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: ["node-red", "**/devices/**", "**/processor/**"] }] },
  },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs" } },
  { files: ["test/**/*.js"], languageOptions: { globals: globals.mocha } },
  {
    files: ["test/browser/*.js", "test/support/editor.js"],
    languageOptions: { globals: { ...globals.browser, RED: "readonly" } },
  },
);
