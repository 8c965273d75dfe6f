import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { errorsOf, launchChromium, serveFolder } from "@wakeset/harness/browser";
import { makeScratchFolder, Run, until } from "@wakeset/harness/processes";
import { findProgram } from "@wakeset/harness/programs";
import { RedisServer } from "@wakeset/harness/redis";
import { fromRoot } from "@wakeset/package/root";
import { build } from "esbuild";
import webpack from "webpack";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";

// An empty project into which npm has packed and installed the package, with the examples of docs/embedding.md.
const project = makeScratchFolder();
const inProject = (path) => join(project, path);
const manifest = JSON.parse(readFileSync(fromRoot("package.json"), "utf8"));
const node = (...args) => new Run(process.execPath, args, { cwd: project }).output();
const chromium = findProgram("chromium");
const redisServer = findProgram("redis-server");
const installed = (path) => inProject(`node_modules/wakeset/${path}`);

beforeAll(async () => {
  // npm packs a copy without the build script, which would rewrite dist/ under the other tests.
  for (const file of ["README.md", ...manifest.files])
    cpSync(fromRoot(file), inProject(`source/${file}`), { recursive: true });
  const scripts = { ...manifest.scripts, prepare: undefined };
  writeFileSync(inProject("source/package.json"), JSON.stringify({ ...manifest, scripts }));
  writeFileSync(inProject("package.json"), '{ "type": "module" }');
  const flags = ["--install-links", "--offline", "--no-audit", "--cache", "cache"];
  await new Run("npm", ["install", "./source", ...flags], { cwd: project }).output();
  for (const [, name, text] of readFileSync(fromRoot("docs/embedding.md"), "utf8").matchAll(
    /^```\w+ (\S+)\n(.*?)^```/gms,
  ))
    writeFileSync(inProject(name), text);
});
afterAll(() => rmSync(project, { recursive: true }));

test("the library and the command run in Node", async () => {
  expect(await node("main.js")).toMatch(/^\d+ sensors awake, valid: true/);
  expect(await node("many.js")).toMatch(/^costs: \d+,\d+,\d+/);
  expect(await node(`node_modules/wakeset/${manifest.bin.wakeset}`, "--version")).toBe(`${manifest.version}\n`);
});

test("the example service answers changes with orders, refuses a bad one, and serves the plan", async () => {
  cpSync(installed("examples/live/service.mjs"), inProject("service.mjs"));
  const service = new Run(process.execPath, ["service.mjs", installed("examples/orchard.json"), "0"], { cwd: project });
  onTestFinished(() => void service.stop());
  await until(() => service.stderr.includes("\n"));
  const [url] = service.stderr.match(/http:\/\/127\.0\.0\.1:\d+/);
  const post = (body) => fetch(`${url}/changes`, { method: "POST", body });
  const awakeIds = async () => (await (await fetch(`${url}/plan`)).json()).active.map(({ id }) => id);
  const [failed] = await awakeIds();
  const orders = await (await post(JSON.stringify({ fail: [failed] }))).json();
  expect(orders.inactive).toContain(failed);
  expect(await awakeIds()).not.toContain(failed);
  expect([(await post('{"fail":["nobody"]}')).status, (await post("{")).status]).toEqual([400, 400]);
  await until(() => service.stdout.includes("\n"));
  expect(JSON.parse(service.stdout.split("\n")[0])).toEqual(orders);
});

test("installing brings no other package, and runs no script", () => {
  const { packages } = JSON.parse(readFileSync(inProject("package-lock.json"), "utf8"));
  expect(Object.keys(packages)).toEqual(["", "node_modules/wakeset"]);
  expect(packages["node_modules/wakeset"].hasInstallScript).toBeUndefined();
});

test.skipIf(!redisServer)("the installed command solves a batch through a queue", async () => {
  const command = installed(manifest.bin.wakeset);
  const redis = await RedisServer.start(redisServer);
  const worker = new Run(process.execPath, [command, "worker", "--queue", redis.url, "--workers", "1"]);
  onTestFinished(() => worker.stop("SIGKILL").then(() => redis.remove()));
  writeFileSync(
    inProject("few.jsonl"),
    await node(command, ..."generate --sensors 50 --targets 4 --count 3".split(" ")),
  );
  const batch = (...flags) => new Run(process.execPath, [command, "batch", inProject("few.jsonl"), ...flags]).ended;
  const { stdout } = await batch("--queue", redis.url);
  expect(stdout).toMatch(/^(\{"version".*\n){3}$/);
  expect(stdout).toBe((await batch()).stdout);
});

test("every link of the installed pages leads to an installed file", () => {
  const pages = readdirSync(installed(""), { recursive: true, encoding: "utf8" }).filter((path) =>
    path.endsWith(".md"),
  );
  const links = pages.flatMap((page) =>
    [...readFileSync(installed(page), "utf8").matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, path]) =>
      join(dirname(page), path),
    ),
  );
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter((path) => !existsSync(installed(path)))).toEqual([]);
});

test("a solve that traps for want of memory is a ScenarioError, and the next one works", async () => {
  const program = `
    import { generate, solve } from "wakeset";
    const field = (sensors) => generate({ sensors, targets: sensors / 10, columns: true });
    console.log(await solve(field(200_000)).catch(({ name, cause }) => name + " " + cause.name));
    console.log((await solve(field(100))).version);`;
  expect(await node("--wasm-max-mem-pages=200", "--input-type=module", "-e", program)).toBe(
    "ScenarioError RuntimeError\n1\n",
  );
});

test("the public names are these and no others", async () => {
  const namesIn = async (entry) =>
    (await node("-e", `import("${entry}").then((all) => console.log(Object.keys(all).join(" ")))`)).trim();
  expect(Object.keys(manifest.exports)).toEqual([".", "./files", "./explain", "./worker", "./package.json"]);
  expect(await namesIn("wakeset")).toBe(
    "ScenarioError generate openPlanner schedule solve solveColumns solveMany tradeoff verify",
  );
  expect(await namesIn("wakeset/files")).toBe(
    "degreesOf formatModel formatPlan formatScenario formatSchedule formatTradeoff loadScenario readAwake readPlan readResult readScenario",
  );
  expect(await namesIn("wakeset/explain")).toBe(
    "advise assess augmentingPaths checkAwake coverageOf detectorsOf firstDifference solveArea summarise summariseAssessment words",
  );
});

test("a program that uses every public type compiles as nodenext and as preserve", async () => {
  cpSync(new URL("user-program.ts", import.meta.url), inProject("program.ts"));
  writeFileSync(inProject("worker-entry.ts"), 'export * from "wakeset/worker";');
  // The package's declarations are checked, but TypeScript's own are not, which takes most of the time.
  const flags = [
    "--noEmit",
    "--strict",
    "--skipDefaultLibCheck",
    "--target",
    "es2022",
    "worker-entry.ts",
    "program.ts",
  ];
  for (const module of ["nodenext", "preserve"])
    expect(await node(fromRoot("node_modules/typescript/bin/tsc"), "--module", module, ...flags)).toBe("");
});

const ESBUILD = { bundle: true, splitting: true, format: "esm", minify: true, absWorkingDir: project, metafile: true };

const HARD = `import { generate, solve } from "wakeset";
  solve(generate({ sensors: 80, targets: 10, radioRange: 19, epsilon: 0.6, seed: 2 }), { algorithm: "exact", effort: 0 })
    .then((plan) => console.log(plan.cost === plan.lowerBound));`;

test.each(["cjs", "esm"])("a Node bundle from esbuild runs exact as %s, far from the package", async (format) => {
  const outfile = join(makeScratchFolder(), format === "cjs" ? "app.cjs" : "app.mjs");
  await build({
    stdin: { contents: HARD, resolveDir: project },
    bundle: true,
    platform: "node",
    format,
    outfile,
    logLevel: "error",
  });
  expect(await node(outfile).finally(() => rmSync(join(outfile, ".."), { recursive: true }))).toBe("true\n");
});

async function runWebpack(entry, folder, target) {
  const settings = {
    mode: "production",
    context: project,
    entry,
    target,
    output: { path: inProject(folder) },
    optimization: { minimize: false },
  };
  const stats = await new Promise((resolve) => webpack(settings, (_, result) => resolve(result)));
  expect(stats.toJson().errors).toEqual([]);
}

test("a Node bundle from webpack runs exact", async () => {
  writeFileSync(inProject("hard.js"), HARD);
  await runWebpack("./hard.js", "webpack-node", "node");
  writeFileSync(inProject("webpack-node/package.json"), "{}");
  expect(await node("webpack-node/main.js")).toBe("true\n");
});

test("the package and the demo carry the licences of what they bundle", () => {
  const namesIn = (folder) => readFileSync(fromRoot(`${folder}/THIRD-PARTY-LICENSES.txt`), "utf8").split("\n");
  const shared = ["highs", "saxen", "AssemblyScript's standard library"].concat(
    [/Jean-loup Gailly/, /epsg\.org\/terms-of-use/].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(namesIn("dist")).toEqual(expect.arrayContaining([...shared, "commander", "bullmq", "ioredis"]));
  expect(namesIn("apps/demo/build")).toEqual(expect.arrayContaining([...shared, "ol", "preact", "idb-keyval"]));
});

test("only the shapefile reader calls what is newer than the browsers that the docs name", () => {
  const newer =
    /\.(toSorted|toReversed|toSpliced|findLast\w*|groupBy|withResolvers|fromAsync|canParse|isWellFormed)\(|AbortSignal\.(any|timeout)/;
  const files = readdirSync(fromRoot("dist/browser")).filter((file) =>
    newer.test(readFileSync(fromRoot(`dist/browser/${file}`), "utf8")),
  );
  expect(files).toEqual([expect.stringMatching(/^shapefile-/)]);
});

test("a page loads at most 120 kB gzipped for solve, and not the checker of certificates", async () => {
  writeFileSync(inProject("only.js"), 'export { solve } from "wakeset";');
  const { outputs } = (await build({ ...ESBUILD, entryPoints: ["only.js"], outdir: "size" })).metafile;
  const loaded = new Set(["size/only.js"]);
  for (const file of loaded)
    for (const { path, kind } of outputs[file].imports) if (kind === "import-statement") loaded.add(path);
  expect([...loaded].reduce((sum, file) => sum + gzipSync(readFileSync(inProject(file))).length, 0)).toBeLessThan(
    120_000,
  );
  const holdsChecker = (file) => readFileSync(inProject(file), "utf8").includes("too long to check");
  expect([Object.keys(outputs).some(holdsChecker), [...loaded].some(holdsChecker)]).toEqual([true, false]);
});

describe.skipIf(!chromium)("in Chromium", () => {
  let browser;
  beforeAll(async () => (browser = await launchChromium(chromium)));
  afterAll(() => browser.close());

  async function firstLineOf(folder, file, policy) {
    const server = await serveFolder(inProject(folder), policy);
    const page = await browser.newPage();
    const errors = errorsOf(page);
    const printed = new Promise((resolve) =>
      page.on("console", (message) => resolve(message.text())).on("pageerror", ({ message }) => resolve(message)),
    );
    await page.goto(server.url + file);
    const line = await printed.finally(() => page.close()).finally(server.close);
    if (!policy) expect(errors).toEqual([]);
    return `${line}\n`;
  }

  const PAGES = ["main", "page", "many", "live"];
  const printedByNode = (script) => node(`${script}.js`);
  const EXPECTED = {
    page: () => expect.stringMatching(/^\d+ sensors awake: optimal/),
    live: () => expect.stringMatching(/^[1-9]\d* sensors left the plan/),
  };

  function writePages(folder, tagOf) {
    for (const name of PAGES) writeFileSync(inProject(`${folder}/${name}.html`), tagOf(`./${name}.js`));
  }
  const asModule = (script) => `<script type="module" src="${script}"></script>`;

  // Each bundler builds all the pages at once, as most of its time goes to the chunks that they share.
  const BUNDLERS = {
    async esbuild() {
      const workers = ["worker.js", "planner-worker.js"];
      await build({ ...ESBUILD, entryPoints: [...PAGES.map((name) => `${name}.js`), ...workers], outdir: "esbuild" });
      writePages("esbuild", asModule);
      // The page's own worker.js and the one that solveMany looks for have the same name.
      await build({
        ...ESBUILD,
        entryPoints: ["many.js", { in: "wakeset/worker", out: "worker" }],
        outdir: "esbuild/many",
      });
      writeFileSync(inProject("esbuild/many.html"), asModule("./many/many.js"));
    },
    async vite() {
      writePages(".", asModule);
      const settings = { build: { outDir: "vite", rolldownOptions: { input: PAGES.map((name) => `${name}.html`) } } };
      writeFileSync(inProject("vite.config.js"), `export default ${JSON.stringify(settings)};`);
      await node(fromRoot("node_modules/vite/bin/vite.js"), "build");
    },
    async webpack() {
      await runWebpack(Object.fromEntries(PAGES.map((name) => [name, `./${name}.js`])), "webpack", "web");
      writePages("webpack", (script) => `<script src="${script}"></script>`);
    },
  };

  test.each(Object.keys(BUNDLERS))("every example runs when bundled by %s", async (bundler) => {
    await BUNDLERS[bundler]();
    for (const name of PAGES)
      expect(await firstLineOf(bundler, `${name}.html`), name).toEqual(await (EXPECTED[name] ?? printedByNode)(name));
  });

  test("a plain script runs, and says what it needs where the policy forbids WebAssembly", async () => {
    cpSync(inProject("node_modules/wakeset/dist/browser"), inProject("wakeset"), { recursive: true });
    expect(await firstLineOf(".", "plain.html")).toMatch(/^\d+ sensors awake/);
    expect(await firstLineOf(".", "plain.html", "script-src 'self'")).toMatch(/cannot start here.*'wasm-unsafe-eval'/);
  });
});
