import type { Row } from "../rows";

export interface Column {
  name: string;
  /** Its coefficient in the objective. */
  worth: number;
  /** A fixed variable is 1. A continuous one is any number from 0 up. */
  kind: "binary" | "fixed" | "continuous";
}

export interface Constraint extends Omit<Row, "least"> {
  name: string;
  sense: ">=" | "<=" | "=";
  limit: number;
}

/** A mixed-integer linear program, ready to be written. A constraint's variables are positions in `columns`. */
export interface LinearModel {
  /** Lines of ASCII text for the head of the file. */
  comments: string[];
  objective: { name: string; isMaximised: boolean };
  columns: Column[];
  constraints: Constraint[];
}
