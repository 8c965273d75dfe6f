// Makes every plan use the sensors that the user placed.
import { type Scenario, ScenarioError } from "@wakeset/library";
import { routableSensors, validate } from "@wakeset/library/page";
import { idAt, rowCount, type Table } from "./table";

/** No sensor has a route in a scenario that is still incomplete. Solving it reports why. */
function routeTestFor(scenario: Scenario): (row: number) => boolean {
  if (scenario.sinks.length === 0) return () => true;
  try {
    const rows = new Set(routableSensors(validate(scenario)));
    return (row) => rows.has(row);
  } catch (error) {
    if (error instanceof ScenarioError) return () => false;
    throw error;
  }
}

/** Forces on the sensors in `pins`, which gives the device for each site. A sensor is left as it is if it has failed, lies in an excluded zone or can have no route. */
export function withPins(sensors: Table, pins: Map<string, string | undefined>, scenario: Scenario): Table {
  if (pins.size === 0) return sensors;
  const canRoute = routeTestFor(scenario);
  const force = Array.from({ length: rowCount(sensors) }, (_, row) => {
    const id = String(sensors.site?.[row] ?? idAt(sensors, row));
    const isPinned = pins.has(id) && (!sensors.device || sensors.device[row] === pins.get(id));
    return sensors.force?.[row] ?? (isPinned && canRoute(row) ? "on" : null);
  });
  return { ...sensors, force };
}
