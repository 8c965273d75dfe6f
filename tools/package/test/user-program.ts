// Stands for users' programs, which must compile against every later release. Add to it, but change nothing.
import * as wakeset from "wakeset";
import * as explain from "wakeset/explain";
import * as files from "wakeset/files";

const place: wakeset.Place = { x: 0, y: 0, z: 1 };
const sink: wakeset.Sink = { id: "k", lon: 8, lat: 47 };
const sensor: wakeset.Sensor = {
  id: "a",
  ...place,
  alpha: 0.1,
  range: 9,
  cost: 2,
  relayCost: 1,
  heading: 0,
  fov: 90,
  force: "on",
};
const target: wakeset.Target = { id: 1, ...place, epsilon: 0.5 };
const detection: wakeset.Detection = { sensor: "a", target: 1, p: 1 };
const sensors: wakeset.SensorColumns = { x: new Float64Array(1), y: [0], alpha: new Float32Array(1) };
const targets: wakeset.TargetColumns = { x: [0], y: [0] };
const settings = {
  version: 1,
  epsilon: 0.8,
  pMin: 0,
  alpha: 1,
  range: 1,
  cost: 1,
  relayCost: 1,
  radioRange: 1,
} as const;
const scenario: wakeset.Scenario = {
  ...settings,
  sinks: [sink],
  sensors: [sensor],
  targets: [target],
  detections: [detection],
  links: [["a", "k"]],
};
const field: wakeset.GenerateOptions = {
  sensors: 1,
  targets: 1,
  seed: 1,
  epsilon: 0.8,
  radioRange: 1,
  side: 1,
  alpha: [1, 2],
  columns: true,
};

const algorithms: wakeset.Algorithm[] = ["search", "fast", "exact", "mvmfa", "mwba", "psca", "locqal"];
const { signal } = new AbortController();
const onProgress = ({ cost, lowerBound, seconds }: wakeset.Progress) => console.log(cost, lowerBound, seconds);
const start: wakeset.Plan = await wakeset.solve({ ...wakeset.generate(field), sensors, targets });
const options: wakeset.Options = {
  algorithm: algorithms[0],
  engine: "wasm",
  seed: 1,
  effort: 1,
  timeLimit: 1,
  start,
  signal,
  finishSignal: signal,
  onProgress,
};
const plan = await wakeset.solve(scenario, options);
const { id, role, next }: wakeset.ActiveSensor = plan.active[0];
const { probability, required, covered, reason, best }: wakeset.TargetResult = plan.targets[0];
const { valid, problems }: wakeset.Verdict = wakeset.verify(scenario, plan);
console.log(
  id,
  role,
  next,
  probability,
  required,
  covered,
  reason satisfies wakeset.Reason | undefined,
  best,
  valid,
  problems,
);
console.log(
  plan.version,
  plan.status,
  plan.algorithm,
  plan.cost,
  plan.lowerBound,
  new wakeset.ScenarioError("") satisfies Error,
  new wakeset.ScenarioError("") satisfies wakeset.Diagnostic,
);

const many: wakeset.ManyOptions = { workers: 2, workerUrl: "worker.js", algorithm: "fast" };
const columns: wakeset.PlanColumns = await wakeset.solveColumns(scenario, { algorithm: "fast" });
console.log(columns.active.sensor[0], columns.active.heading?.length, columns.targets.backedUp, columns.cost);
for await (const result of wakeset.solveMany([scenario], many))
  console.log((result satisfies wakeset.ManyResult).error ?? result.plan);
for await (const result of wakeset.solveMany(["{}"]))
  console.log((result satisfies wakeset.ManyTextResult).index, result.json, result.status);

const file: files.InputFile = { name: "a.csv", data: new Uint8Array(), encoding: "gbk" };
const given: files.ScenarioFiles = {
  scenario: file,
  sensors: file,
  targets: file,
  sinks: file,
  detections: file,
  links: file,
};
const reading: files.ReadOptions = {
  set: settings,
  sinkIds: ["a"],
  columns: { x: 1 },
  skipIncomplete: true,
  onWarning: console.warn,
};
const formats: files.PlanFormat[] = ["json", "csv", "geojson", "svg"];
console.log(
  files.formatPlan(files.readScenario(given, reading), files.readPlan(file), formats[0]),
  files.formatScenario(scenario),
);

const paths: explain.AugmentingPath[] = [...explain.augmentingPaths(scenario)];
console.log(paths.map(({ target, route, flow, woken }) => [target, route, flow, woken]));
console.log(explain.detectorsOf(scenario, plan)[0][0].p, explain.firstDifference(plan, start));

const site: wakeset.Scenario = {
  ...scenario,
  sensors: [{ ...sensor, heading: "any", radioRange: 1, battery: 1 }],
  targets: [{ ...target, weight: 2 }],
  ...{ budget: 1, survive: 1, battery: 1, fov: 90, heading: "any", crs: "EPSG:32632" },
  groups: [{ sensors: ["a"], most: 1 }],
  obstacles: [{ points: [place, place], radio: true }],
  areas: [{ rings: [[place]] }],
};
const sweep: wakeset.TradeoffOptions = { budgets: [1], threads: 2, workerUrl: "worker.js" };
const curve = await wakeset.tradeoff(site, sweep);
const [{ budget, weight, weightBound, unproved }] = curve;
console.log(budget, weight, weightBound, unproved, curve[0].active[0].heading, curve[0].targets[0].backedUp);
const rotation: wakeset.ScheduleOptions = {
  ...{ slot: 1, seed: 1, effort: 1, timeLimit: 1, signal, finishSignal: signal },
  onProgress: (progress: wakeset.ScheduleProgress) => console.log(progress.lifetime, progress.upperBound),
};
const life: wakeset.Schedule = await wakeset.schedule(site, rotation);
console.log(
  life.status,
  life.lifetime,
  life.upperBound,
  life.shifts[0].duration,
  life.shifts[0].active,
  life.uncovered,
);
console.log(wakeset.verify(site, life), wakeset.verify(site, files.readResult(file)));

const chart: files.ChartFormat = "svg";
const shaping: files.ReadOptions = { crs: "local", sheet: "a", minLinkQuality: 1, sensorSpacing: 1, targetSpacing: 1 };
console.log(files.formatSchedule(await files.loadScenario({ obstacles: file }, shaping), life, chart));
console.log(files.formatTradeoff(curve, chart));

const context: explain.SummaryOptions = { start, plain: plan, seconds: 1 };
const [{ text, change }]: explain.Advice[] = await explain.advise(site, plan);
console.log(text, change, explain.summarise(site, plan, context), explain.summarise(site, life));
const { duration, figure, gap, proof, whyUncovered } = explain.words;
console.log(duration(1), figure(1), gap(2, 1), proof(plan), whyUncovered(plan.targets[0]));

const planner: wakeset.Planner = await wakeset.openPlanner(scenario, options);
const event: wakeset.Change = {
  ...{ fail: ["a"], restore: [1], removeSensors: ["b"], removeTargets: [1] },
  ...{ addSensors: [sensor], addTargets: [target] },
};
const idle: wakeset.ImproveOptions = { timeLimit: 1, effort: 1, maxChanges: 1, signal, onProgress };
const { active, inactive, lost, regained, cost }: wakeset.Orders = await planner.update(event);
console.log(active satisfies wakeset.Plan["active"], inactive, lost, regained, cost, await planner.improve(idle));
console.log(wakeset.verify(await planner.scenario(), await planner.plan()), planner.close());
