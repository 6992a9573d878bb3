import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import { importOrder } from "./scripts/import-order-rule.mjs";

export default typescript.config(
  { ignores: ["dist", ".venv", "procs/index.ts", "src/idl/routine-groups.ts", "bench/data", "python"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "max-lines": ["error", { max: 500 }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**", "procs/**"],
    plugins: { gbt: { rules: { "import-order": importOrder } } },
    rules: { "gbt/import-order": "error", "no-console": "error" },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  { files: ["test/**"], languageOptions: { globals: globals.jest } },
);
