/** A kind of move for simulated annealing in a window. */
export abstract class Annealing {
  /** The fraction of the window's work that these moves get. Swaps get the rest. */
  share: f64 = 1;

  /** Tries one move. `heat` scales the temperature, and falls from 1 to 0 during the search of a window. */
  abstract step(heat: f64): void;
}
