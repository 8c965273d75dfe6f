// Writes a model as CPLEX LP or as free MPS, in the subset of each that the common solvers agree on.
import type { Column, LinearModel } from "./linear-model";

const LINE_WIDTH = 100;

/** Joins the parts of one statement, and breaks it into indented lines. */
function wrapped(parts: string[]): string {
  const lines = [""];
  for (const part of parts) {
    const line = lines[lines.length - 1];
    if (line && line.length + part.length >= LINE_WIDTH) lines.push(`   ${part}`);
    else lines[lines.length - 1] = `${line} ${part}`;
  }
  return lines.join("\n");
}

function termOf(weight: number, { name }: Column): string {
  return `${weight < 0 ? "-" : "+"} ${Math.abs(weight) === 1 ? "" : `${Math.abs(weight)} `}${name}`;
}

function* lpLines({ comments, objective, columns, constraints }: LinearModel): Generator<string> {
  for (const comment of comments) yield `\\ ${comment}`;
  yield objective.isMaximised ? "Maximize" : "Minimize";
  // A variable must be in the objective or in a constraint before it gets a bound or a type.
  const isUsed = new Uint8Array(columns.length);
  for (const { variables } of constraints) for (const variable of variables) isUsed[variable] = 1;
  const listed = columns.filter(({ worth }, position) => worth !== 0 || !isUsed[position] || position === 0);
  yield wrapped([`${objective.name}:`, ...listed.map((column) => termOf(column.worth, column))]);
  yield "Subject To";
  for (const { name, variables, weights, sense, limit } of constraints) {
    const terms = variables.map((variable, i) => termOf(weights[i], columns[variable]));
    yield wrapped([`${name}:`, ...terms, `${sense} ${limit}`]);
  }
  const [fixed, binary] = ["fixed", "binary"].map((own) => columns.filter(({ kind }) => kind === own));
  if (fixed.length > 0) yield "Bounds";
  for (const { name } of fixed) yield ` ${name} = 1`;
  if (binary.length > 0) yield `Binaries\n${wrapped(binary.map(({ name }) => name))}`;
  yield "End";
}

const ROW_TYPES = { ">=": "G", "<=": "L", "=": "E" };

function* mpsLines({ comments, objective, columns, constraints }: LinearModel): Generator<string> {
  for (const comment of comments) yield `* ${comment}`;
  if (objective.isMaximised) yield "* The objective is maximised. If the solver ignores OBJSENSE, tell it to maximise.";
  // CBC guesses the fixed format from short lines, unless this line ends in FREE.
  yield "NAME wakeset FREE";
  if (objective.isMaximised) yield "OBJSENSE\n    MAX";
  yield `ROWS\n N ${objective.name}`;
  for (const { name, sense } of constraints) yield ` ${ROW_TYPES[sense]} ${name}`;
  const entries = columns.map((): number[] => []);
  constraints.forEach(({ variables, weights }, row) =>
    variables.forEach((variable, i) => entries[variable].push(row, weights[i])),
  );
  yield "COLUMNS";
  for (const [position, { name, worth }] of columns.entries()) {
    const own = entries[position];
    if (worth !== 0 || own.length === 0) yield ` ${name} ${objective.name} ${worth}`;
    for (let at = 0; at < own.length; at += 2) yield ` ${name} ${constraints[own[at]].name} ${own[at + 1]}`;
  }
  yield "RHS";
  for (const { name, limit } of constraints) if (limit !== 0) yield ` rhs ${name} ${limit}`;
  yield "BOUNDS";
  for (const { name, kind } of columns)
    if (kind !== "continuous") yield kind === "fixed" ? ` FX bound ${name} 1` : ` BV bound ${name}`;
  yield "ENDATA";
}

export const WRITERS = { lp: lpLines, mps: mpsLines };
