import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";
import { noCircles } from "./tools/package/no-circles.js";

/** Imports go one way: model, then reference and files, then the library, then the apps through its public entries. */
function forbidImports(files, ...group) {
  return {
    files,
    rules: { "no-restricted-imports": ["error", { patterns: [{ group: [...group, "**/packages/**"] }] }] },
  };
}

/** A package's folders, from the ground up. None imports from one above it. */
function floors(root, ...folders) {
  return folders.map((folder, floor) =>
    forbidImports([`${root}/${folder}/**`], ...folders.slice(floor + 1).map((above) => `../**/${above}/**`)),
  );
}

const FLAG = /(^|[ (])--[a-z]+/;

export default defineConfig(
  { ignores: ["**/dist/", "**/build/", "**/.turbo/"] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: { process: "readonly", console: "readonly" } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["**/{src,assembly,runtime}/**/*.{ts,tsx}"],
    plugins: { wakeset: { rules: { "no-circles": noCircles } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowIIFEs: true }],
      "wakeset/no-circles": "error",
    },
  },
  {
    // In AssemblyScript == compares values, 64-bit literals are exact, and only static members can be lazy.
    files: ["packages/core/{assembly,runtime}/**/*.ts", "packages/core/test/assembly/*.ts"],
    rules: {
      eqeqeq: "off",
      "no-loss-of-precision": "off",
      "@typescript-eslint/no-non-null-assertion": "off",
      "@typescript-eslint/no-inferrable-types": "off",
      "@typescript-eslint/no-extraneous-class": "off",
    },
  },
  {
    files: ["packages/*/src/**/*.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        { selector: "NewExpression[callee.name=ScenarioError][arguments.length<2]", message: "Give the error a code." },
        {
          selector: `:matches(Literal[value=${FLAG}], TemplateElement[value.raw=${FLAG}])`,
          message: "The library knows no flags. Refer to the option with option().",
        },
      ],
    },
  },
  forbidImports(["packages/model/src/**"], "@wakeset/*"),
  forbidImports(["packages/{reference,files}/src/**"], "@wakeset/*", "!@wakeset/model"),
  floors("packages/wakeset/src", "platform", "base", "core", "exact", "solve", "live", "many", "explain", "entries"),
  floors(
    "packages/core/assembly",
    "base",
    "field",
    "coverage",
    "routing",
    "subproblem",
    "policies",
    "moves",
    "bound",
    "waves",
    "solvers",
  ),
  forbidImports(["apps/*/src/**"], "@wakeset/files", "@wakeset/model", "@wakeset/reference", "@wakeset/core"),
);
