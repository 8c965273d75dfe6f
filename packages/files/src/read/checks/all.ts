import type { Warn } from "@wakeset/model";
import type { Read } from "./check";
import { HEIGHT_CHECKS } from "./heights";
import { PLACE_CHECKS } from "./places";
import { SETTING_CHECKS } from "./settings";

/** The one step after reading, for every format, that asks whether the values make sense. */
export function warnOfLikelyMistakes(read: Read, warn: Warn): void {
  for (const check of [...PLACE_CHECKS, ...HEIGHT_CHECKS, ...SETTING_CHECKS]) check(read, warn);
}
