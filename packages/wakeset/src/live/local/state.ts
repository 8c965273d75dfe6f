import type { Inventory } from "../inventory";
import type { LivePlan } from "../live-plan";
import type { UndoLog } from "../undo-log";
import type { Levels } from "./levels";
import type { Memberships } from "./memberships";
import type { Site } from "./site";

/** All that a window is cut from, and that its result is written to. */
export interface State {
  readonly inventory: Inventory;
  readonly live: LivePlan;
  readonly log: UndoLog;
  readonly site: Site;
  readonly levels: Levels;
  readonly memberships: Memberships;
  /**
   * The awake sensors that the current change has failed or removed, and that no window has dealt with yet. Windows
   * elsewhere treat them as working, so that the routes are whole between any two windows.
   */
  readonly doomed: Set<number>;
}
