// A lint rule against circles of imports. The published rules pass over imports of types, which make circles too.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

const fileOf = (from, name) => resolve(dirname(from), `${name}.ts`);

function importsOf(file) {
  const names = ts.preProcessFile(readFileSync(file, "utf8")).importedFiles.map(({ fileName }) => fileName);
  return names.filter((name) => name.startsWith(".")).map((name) => fileOf(file, name));
}

/** The files that lead from one to another, or null. */
function pathBetween(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from) || !existsSync(from)) return null;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = pathBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return null;
}

export const noCircles = {
  create(context) {
    const seen = new Set();
    const check = (node) => {
      const name = node.source?.value;
      const path = name?.startsWith(".") && pathBetween(fileOf(context.filename, name), context.filename, seen);
      if (!path) return;
      const files = path.map((file) => relative(dirname(context.filename), file));
      context.report({ node, message: `This import closes a circle: ${files.join(" → ")}.` });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
