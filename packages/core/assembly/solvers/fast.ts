import { Bytes } from "../base/arrays";
import { Field, FREE } from "../field/field";
import { Survey } from "../field/survey";
import { coverGreedily, dropSpareSensors } from "../plan/cover";
import { exchangeTwoForOne } from "../plan/exchange";
import { joinPieces } from "../plan/join";
import { prune } from "../plan/prune";
import { ASLEEP, Selection, SENSE } from "../plan/selection";
import { Solver } from "./solver";

/** When relays add more than this fraction to the cover's cost, a cover that keeps its sensors together is tried too. */
const COSTLY_ROUTES: f64 = 0.03;
/** In that cover, a sensor that hears no awake one looks this many relays dearer. */
const DETOUR: f64 = 0.7;

/** Makes a cover with no spare sensors into a plan from which nothing can be removed. Returns false if a sensor has no route. */
export function connect(selection: Selection, earlierRole: Bytes | null): bool {
  if (!selection.field.radio) return true;
  if (!joinPieces(selection, earlierRole)) return false;
  prune(selection);
  return true;
}

function cover(selection: Selection, detour: f64): void {
  coverGreedily(selection, detour);
  dropSpareSensors(selection);
}

/** A cheap cover with routes ignored. */
export function bareCover(field: Field): Selection {
  const selection = new Selection(field);
  cover(selection, 0);
  exchangeTwoForOne(selection);
  dropSpareSensors(selection);
  return selection;
}

function construct(field: Field): Selection | null {
  const plain = bareCover(field);
  const coverCost = plain.cost;
  if (!connect(plain, null)) return null;
  if (plain.cost <= coverCost * (1 + COSTLY_ROUTES)) return plain;

  const huddled = new Selection(field);
  cover(huddled, DETOUR);
  if (!connect(huddled, null)) return null;
  return huddled.cost < plain.cost ? huddled : plain;
}

function repair(field: Field, earlierRole: Bytes): Selection | null {
  const selection = new Selection(field);
  for (let node = 0; node < field.nodeCount; node++) {
    if (field.kind[node] != FREE || earlierRole[node] == ASLEEP) continue;
    if (earlierRole[node] == SENSE) selection.assign(node, SENSE);
    else selection.wakeAsRelay(node);
  }
  cover(selection, field.radio ? DETOUR : 0);
  return connect(selection, earlierRole) ? selection : null;
}

function attempt(field: Field, earlierRole: Bytes | null): Selection | null {
  return earlierRole ? repair(field, earlierRole) : construct(field);
}

/**
 * Cover, join, prune. Flooding the radio would cost more than all three, so it is done only when a chosen
 * sensor turns out to have no route. Returns null if that sensor was forced on.
 */
export function solveFast(field: Field, survey: Survey, earlierRole: Bytes | null): Selection | null {
  const mark = markArena();
  const selection = attempt(field, earlierRole);
  if (selection) return selection;
  rewindArena(mark);
  return survey.findRoutes() ? attempt(field, earlierRole) : null;
}

/** A plan that is complete from the start. */
@final
export class Finished extends Solver {
  constructor(private readonly plan: Selection) {
    super();
  }

  advance(_work: i64): bool {
    return true;
  }

  finish(): Selection {
    return this.plan;
  }

  cost(): f64 {
    return this.plan.cost;
  }
}
