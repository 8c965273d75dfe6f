// The order of an epoch's waves.
import { COVER_WAVES, ROUTE_WAVES } from "../../parameters";
import { Use } from "./shares";

export enum Stage {
  pursuit,
  coverBound,
  cover,
  plan,
  jointBound,
}

export const FIRST_COVER = 2;
export const FIRST_PLAN = FIRST_COVER + COVER_WAVES;
export const EPOCH_LENGTH = FIRST_PLAN + ROUTE_WAVES + 1;

/**
 * The stage of the wave at a position in the epoch. Each local search stage gets several waves, because a single wave
 * cannot improve the plan along the seams between its tiles.
 */
export function stageAt(position: i32): Stage {
  if (position < FIRST_COVER) return position == 0 ? Stage.pursuit : Stage.coverBound;
  if (position < FIRST_PLAN) return Stage.cover;
  return position == FIRST_PLAN + (ROUTE_WAVES >> 1) ? Stage.jointBound : Stage.plan;
}

export function isInSecondHalf(position: i32): bool {
  return position >= (position < FIRST_PLAN ? FIRST_COVER + (COVER_WAVES >> 1) : FIRST_PLAN + (ROUTE_WAVES >> 1));
}

export function useOf(stage: Stage): Use {
  return stage == Stage.coverBound ? Use.coverBound : stage == Stage.jointBound ? Use.jointBound : Use.search;
}
