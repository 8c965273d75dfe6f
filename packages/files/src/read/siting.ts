// Settles what may stand where, once a scenario is assembled from whatever files it came in.
import { option, ScenarioError, type Warn } from "@wakeset/model";
import { annotationsOf } from "../annotations";
import type { Catalogue } from "./catalogue";
import { detectionsOf } from "./detections";
import { forEachDevice, offerGateways, offerSensors } from "./devices";
import { asAnnotation, excludeFrom, type Zones } from "./exclusion";
import type { Part } from "./part";
import { countOf } from "./sinks";

type Draft = Record<string, unknown>;

interface Siting {
  zones?: Zones;
  catalogue?: Catalogue;
  /** The sinks that came from a table of candidates or of nodes. */
  candidates: object[];
  /** A table of detections that gives distances, whose meaning depends on the device. */
  byDistance?: Part;
  hasGround: boolean;
  warn: Warn;
}

function checkTakesCatalogue(draft: Draft): void {
  if (annotationsOf(draft).devices)
    throw new ScenarioError(
      `The scenario has its devices already. Leave out ${option("catalogue")}, or give it with the tables of sites.`,
      { code: "conflict" },
    );
  if (draft.timeUnit)
    throw new ScenarioError(
      `A schedule is for sensors that stand already, and its costs are currents. Leave out ${option("catalogue")}.`,
      { code: "conflict" },
    );
}

/** Applies the zones, and then the catalogue. If that repeats the sensors, it returns the former row of each. */
export function chooseSites(
  draft: Draft,
  { zones, catalogue, candidates, byDistance, hasGround, warn }: Siting,
): number[] | undefined {
  const isOfNodes = countOf(draft.targets) === 0 && draft.sinkCost !== undefined;
  // With a catalogue of gateways, a candidate's cost of 0 means a free site, and not a gateway that stands already.
  const offered = new Set(catalogue && isOfNodes ? candidates : []);
  const stands = (sink: Draft): boolean => draft.sinkCost === undefined || (sink.cost === 0 && !offered.has(sink));
  if (zones) {
    excludeFrom(draft, zones, { stands, isOfNodes, warn });
    const own = annotationsOf(draft);
    draft.annotations = { ...own, excluded: [...(own.excluded ?? []), ...asAnnotation(zones)] };
  }
  // Validation refuses sensors that are malformed or missing.
  if (!catalogue || countOf(draft.sensors) === 0) return undefined;
  checkTakesCatalogue(draft);
  if (isOfNodes) offerGateways(draft, catalogue, { stands, hasGround, warn });
  const made = isOfNodes ? undefined : offerSensors(draft, catalogue, warn);
  if (made && byDistance)
    draft.detections = detectionsOf(byDistance.name, forEachDevice(byDistance.values, made.offers), draft);
  const devices = (made?.devices ?? catalogue.devices).map(({ keys: _, ...device }) => device);
  draft.annotations = { ...annotationsOf(draft), devices };
  return made?.origins;
}
