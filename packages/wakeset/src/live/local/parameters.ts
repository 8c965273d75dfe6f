// The planner's tuning. Work is in the core's counted units, of which a thread does about 300,000 in a millisecond.

/**
 * The radius of an update's first window, in sensing ranges. With 2, a window around a sensor holds every other sensor
 * that could take over one of its targets.
 */
export const WINDOW_RANGES = 2;
/**
 * The window around a target that comes or goes is this many times as wide. A plan drifts mostly through such changes,
 * and the savings that undo the drift need many sensors to move at once.
 */
export const TARGET_WINDOW = 1.75;
/** If the field has no targets, an update's first window holds about this many sensors. */
export const WINDOW_SENSORS = 64;
/** A window that does not settle a change is tried again with its radius multiplied by this. */
export const GROWTH = 2;
/** Awake sensors count as a window's neighbours up to one radio range from it, but no further than this many radii. */
export const MOST_RING_RADII = 4;
/** A first window holds a sensor still if more sensors than this would have to be rerouted with it. */
export const MOST_DEPENDENTS = 200;

/** The search's work for each awake sensor in a window around a sensor and around a target, and the most for one window. */
export const SENSOR_WORK = 2000;
export const TARGET_WORK = 5000;
export const MOST_TIDY_WORK = 200_000;
/** How many sensors that were awake an update's search may put to sleep to save cost. */
export const TIDY_CHANGES = 6;

/** How often a window grows for a target that only groups, headings or full sinks keep from being covered. */
export const BARRED_GROWTHS = 1;
/** The most such targets that one window tries again, and that one update tries again because there is new room. */
export const MOST_RETRIED = 4;
/** The most places of distant group members that a window adds for such a target. */
export const MOST_BLOCKERS = 4;

/** A window of `improve` grows until it holds this many awake sensors, or this many sensors in all. */
export const IMPROVE_AWAKE = 60;
export const MOST_IMPROVE_SENSORS = 3000;
/** The search's work for each awake sensor of such a window, at effort 1. */
export const IMPROVE_WORK = 20_000;
/** The most work for one such window. An update waits for the window that is being searched. */
export const MOST_IMPROVE_WORK = 3_000_000;
/** The sensors within this fraction of such a window's radius count as searched. */
export const INTERIOR = 0.75;
