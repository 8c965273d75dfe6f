import { Command, Option } from "commander";
import { version } from "../../../package.json";
import {
  count,
  number,
  numbers,
  oneFile,
  POWER,
  share,
  withEffortFlags,
  withOutputFlags,
  withQuestionFlags,
  withReportFlags,
  withScenarioFlags,
  withSolverFlags,
} from "./flags";
import { useFlags } from "./messages";

const EPILOGUE = `
Examples:
  wakeset generate --sensors 300 --targets 20 | wakeset solve -
  wakeset solve --area reserve.geojson --range 100m --curve disc --out sites.gpx --out report.html
  wakeset solve --area forest.geojson --catalogue cameras.csv --curve disc --cover 95% --out report.html
  wakeset solve --nodes poles.csv --radio-range 150m --max-hops 3
  wakeset solve --sensors s.csv --targets t.csv --sink x=0,y=0 --epsilon 0.8 --range 20 --radio-range 40 --out map.svg

Exit status: 0 done; 1 infeasible, or a check or a batch line failed; 2 bad input or usage; 3 anything else.`;

const LIVE_EPILOGUE = `
Each line of standard input is one JSON object, and gets one line of orders or {"error":{...}} in answer:
  {"fail":["s1"],"restore":["s2"]}
  {"removeSensors":["s3"],"addSensors":[{"id":"s9","x":5,"y":8}]}
  {"removeTargets":["t1"],"addTargets":[{"id":"t1","x":40,"y":12}]}
  {"improve":{"timeLimit":2,"maxChanges":20}}`;

const SCENARIO = "a scenario in JSON, or - for standard input; or give tables";
const CERTIFICATE = 'add a proof of the bound to the plan, for "wakeset verify" to check';
const QUEUE = "redis://HOST:PORT, or rediss:// for TLS";

/** Each command is loaded only when it runs. */
export function program(): Command {
  const root = new Command("wakeset")
    .description("Wake the fewest sensors that detect every target and can all reach a sink by radio.")
    .version(version)
    .exitOverride()
    .hook("preAction", (_, command) => useFlags(command.options.map(({ long }) => long)))
    .showHelpAfterError("Add --help to see the flags.")
    .addHelpText("after", EPILOGUE);

  const onScenario = (name: string, description: string): Command =>
    withScenarioFlags(root.command(name).description(description).argument("[scenario]", SCENARIO));

  const solve = withSolverFlags(
    withQuestionFlags(onScenario("solve", "make a plan; Ctrl-C keeps the best so far"), "budget", "cover", "survive"),
  )
    .option("--certificate", CERTIFICATE)
    .option("--threads <n>", "for a large field; any number gives the same plan (default: one for each core)", count)
    .option("--start <plan>", "an earlier plan in JSON, to repair with few changes", oneFile);
  withReportFlags(withOutputFlags(solve, ".json, .csv, .geojson, .gpx, .kml, .svg, or .html for a report"))
    .option("--picture <file>", "a floor plan or a photograph under the map: PNG, JPEG, WebP or SVG", oneFile)
    .option("--picture-box <edges>", "its left, bottom, right and top, in x and y or degrees, as in 0,0,30,18", numbers)
    .action(async (scenario, flags) => (await import("./commands/solve")).run(scenario, flags));

  const live = withScenarioFlags(
    root
      .command("live")
      .description("print a plan, then answer each change on standard input with orders")
      .argument("[scenario]", "a scenario in JSON; or give tables"),
  );
  withSolverFlags(withQuestionFlags(live, "budget", "cover", "survive"))
    .option("--threads <n>", "for the first plan (default: one for each core)", count)
    .option("--start <plan>", "a plan in JSON; if it is valid, it is the first plan as it is", oneFile)
    .addHelpText("after", LIVE_EPILOGUE)
    .action(async (scenario, flags) => (await import("./commands/live")).run(scenario, flags));

  const schedule = withQuestionFlags(
    onScenario("schedule", "rotate the awake sensors for the longest life"),
    ...POWER,
    "survive",
  ).option("--slot <time>", "make every duration a multiple of this", number);
  withReportFlags(
    withOutputFlags(withEffortFlags(schedule.optionsGroup("Solver:")), ".json, .csv, .gpx, .kml, .svg or .html"),
  ).action(async (scenario, flags) => (await import("./commands/schedule")).run(scenario, flags));

  const tradeoff = onScenario("tradeoff", "show the weight that each budget can cover")
    .optionsGroup("Question:")
    .option("--budgets <list>", "as in 5,10,20 (default: about twenty, up to full cover)", numbers);
  withOutputFlags(withSolverFlags(tradeoff), ".json, .csv, .svg or .html").action(async (scenario, flags) =>
    (await import("./commands/tradeoff")).run(scenario, flags),
  );

  const verify = withQuestionFlags(
    onScenario("verify", "check a plan, a schedule or a whole batch against its scenario"),
    "budget",
    "cover",
    "survive",
    ...POWER,
  );
  withEffortFlags(verify.optionsGroup("The search that a list of ids is compared with:"))
    .optionsGroup("Batches and output:")
    .option("--batch", "both arguments are JSON Lines, as batch reads and writes them; only pipes need this flag")
    .option("--json", "print the verdict as JSON, with a line for each scenario of a batch")
    .usage("[options] [scenario] <plan>")
    .argument("[plan]", "a plan or a schedule in JSON, or a list of the ids of awake sensors")
    .action(async (scenario, plan, flags) => (await import("./commands/verify")).run(scenario, plan, flags));

  withQuestionFlags(
    onScenario("assess", "show what a plan achieves if an assumption changes, and what depends on each sensor"),
    "budget",
    "cover",
    "survive",
  )
    .option("--range-scale <share>", "multiply every sensing and radio range, as in 90%", share)
    .optionsGroup("Output:")
    .option("--json", "print JSON in place of the summary")
    .usage("[options] [scenario] <plan>")
    .argument("[plan]", "a plan in JSON")
    .action(async (scenario, plan, flags) => (await import("./commands/assess")).run(scenario, plan, flags));

  withQuestionFlags(
    onScenario("convert", "save tables and flags as one scenario, or as a model for another solver"),
    "budget",
    "cover",
    "survive",
    ...POWER,
  )
    .optionsGroup("Output:")
    .option("--out <file>", ".json, or .lp or .mps for a model (default: JSON on standard output)", oneFile)
    .action(async (scenario, flags) => (await import("./commands/convert")).run(scenario, flags));

  onScenario("crosscheck", "run MVMFA on both engines, and compare their plans and times").action(
    async (scenario, flags) => (await import("./commands/crosscheck")).run(scenario, flags),
  );

  root
    .command("generate")
    .description("print a random field like the paper's, as one line of JSON")
    .requiredOption("--sensors <n>", "how many sensors", number)
    .requiredOption("--targets <n>", "how many targets", number)
    .option("--seed <n>", "the same seed gives the same field", number, 1)
    .option("--epsilon <p>", "the required probability (default: 0.8)", number)
    .option("--radio-range <r>", "in metres (default: 40)", number)
    .option("--side <metres>", "of the square (default: 75 square metres for each sensor)", number)
    .option("--count <n>", "print this many fields, with successive seeds, for batch", number, 1)
    .action(async (flags) => (await import("./commands/generate")).run(flags));

  const batch = root
    .command("batch")
    .description("solve many scenarios, on every core or through a queue")
    .argument("<scenarios>", "JSON Lines, or - for standard input")
    .option("--out <file>", "write the plans here, a line for each scenario", oneFile)
    .option("--encoding <name>", "the code page of lines that are not Unicode (default: windows-1252)")
    .option("--resume", "continue an interrupted --out file")
    .addOption(new Option("--workers <n>", "threads (default: one for each core)").argParser(count).conflicts("queue"))
    .option("--queue <url>", `hand the work to "wakeset worker" at ${QUEUE}`)
    .option("--in-flight <n>", "with --queue: the most jobs that are out at once", count, 64)
    .option("--wait <seconds>", "with --queue: how long to do without Redis or workers", number, 60);
  withSolverFlags(batch)
    .option("--certificate", CERTIFICATE)
    .action(async (scenarios, flags) => (await import("./commands/batch")).run(scenarios, flags));

  root
    .command("worker")
    .description("solve the jobs of any batch on a queue, until SIGTERM or Ctrl-C")
    .requiredOption("--queue <url>", QUEUE)
    .option("--workers <n>", "threads (default: one for each core)", count)
    .action(async (flags) => (await import("./queue/worker")).run(flags));
  return root;
}
