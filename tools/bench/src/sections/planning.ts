import { readFileSync } from "node:fs";
import { fromRoot } from "@wakeset/package/root";
import { solve } from "wakeset";
import { type Coverage, coverageOf, solveArea, words } from "wakeset/explain";
import { loadScenario } from "wakeset/files";
import { quickest } from "../clock";
import { fieldOf } from "../fields";
import { countOnHoneycomb, type Honeycomb, type Points, pointsNear } from "../honeycomb";
import { figure, table, whole } from "../report";
import { countGreedily, solveSetCover } from "../set-cover";

const PEER_SECONDS = 20;
const HONEYCOMBS = 40;
const [EQUATOR_METRES, ECCENTRICITY_SQUARED] = [6_378_137, 0.006_694_38];

/** Projects a small area from degrees to metres, by the WGS 84 ellipsoid's radii at its first point. */
function inMetres({ x, y }: Coverage): Points {
  const radians = Math.PI / 180;
  const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(y[0] * radians) ** 2;
  const eastward = (EQUATOR_METRES * radians * Math.cos(y[0] * radians)) / Math.sqrt(flattening);
  const northward = (EQUATOR_METRES * radians * (1 - ECCENTRICITY_SQUARED)) / flattening ** 1.5;
  return { x: x.map((lon) => (lon - x[0]) * eastward), y: y.map((lat) => (lat - y[0]) * northward) };
}

/** Multiples of irrational numbers spread the trials evenly. A spacing of √3 ranges leaves no gap at all. */
function honeycombOf(trial: number): Honeycomb {
  const [spacing, angle, east, north] = [2, 3, 5, 7].map((prime) => (trial * Math.sqrt(prime)) % 1);
  return { spacing: 1.7 + 0.1 * spacing, angle: (angle * Math.PI) / 3, east, north };
}

async function againstHoneycombs(): Promise<void> {
  const header = ["range", "covered", "wakeset", "median grid", `best of ${HONEYCOMBS} grids`];
  const row = table("Devices for the example reserve, against hexagonal grids", ...header);
  const area = { name: "outline.geojson", data: readFileSync(fromRoot("examples/reserve/outline.geojson")) };
  for (const range of [200, 100, 50, 25]) {
    const scenario = await loadScenario({ area }, { set: { range, curve: "disc" } });
    const { plan } = await solveArea(scenario);
    const coverage = coverageOf(scenario, plan) as Coverage;
    const points = inMetres(coverage);
    const covered = coverage.probability.filter((p) => p >= coverage.required).length;
    const counts = Array.from({ length: HONEYCOMBS }, (_, trial) => honeycombOf(trial))
      .flatMap((honeycomb) => countOnHoneycomb(points, range, honeycomb, covered) ?? [])
      .sort((a, b) => a - b);
    const share = `${((100 * covered) / points.x.length).toFixed(1)}%`;
    row(`${range} m`, share, ...[plan.cost, counts[counts.length >> 1], counts[0]].map(whole));
  }
}

async function againstSetCover(): Promise<void> {
  const header = ["sites and points", "greedy", "wakeset", "ms", "gap", "HiGHS", "ms", "HiGHS proved"];
  const row = table(`Sites that cover given points; HiGHS stops at ${PEER_SECONDS} s`, ...header);
  const range = 30;
  for (const size of [300, 1000, 3000]) {
    const { sensors, targets } = fieldOf(size, { targets: size });
    const { x, y } = sensors;
    const pointsOf = Array.from(x, (east, site) => pointsNear(targets, east, y[site], range));
    const { value, ms } = await quickest(() => solve({ sensors: { x, y }, targets, sinks: [], range, curve: "disc" }));
    const peer = solveSetCover(pointsOf, size, PEER_SECONDS);
    row(
      whole(size),
      ...[countGreedily(pointsOf, size), value.cost].map(whole),
      figure(ms),
      words.gap(value.cost, value.lowerBound ?? 0),
      whole(peer.cost),
      figure(peer.ms),
      peer.isProved ? "yes" : "no",
    );
  }
}

/** Compares wakeset with what someone who plans a site would otherwise use. */
export async function planning(): Promise<void> {
  await againstHoneycombs();
  await againstSetCover();
}
