// A small service that keeps a plan up to date. Run it with: node service.mjs SCENARIO.json [PORT]
//
//   GET  /plan     the whole plan
//   POST /changes  a change such as {"fail":["A1"]}; the answer is the orders
//
// It prints every set of orders as a line of JSON, where a real service would send them to its network.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { clearTimeout, setTimeout } from "node:timers";
import { openPlanner, ScenarioError } from "wakeset";

const IDLE_MS = 1000;

const [file, port = 8080] = process.argv.slice(2);
const planner = await openPlanner(JSON.parse(await readFile(file, "utf8")));
let idleTimer;

/** Orders build on each other, so the network must get all of them, in the order in which they were given. */
function tellNetwork(orders) {
  const { active, inactive, lost, regained } = orders;
  if ([active, inactive, lost, regained].some((list) => list.length > 0)) console.log(JSON.stringify(orders));
  return orders;
}

async function update(change) {
  // After a quiet second, look for a cheaper plan. The next update ends that search, so it need not be cancelled.
  clearTimeout(idleTimer);
  idleTimer = setTimeout(() => planner.improve({ maxChanges: 20 }).then(tellNetwork), IDLE_MS);
  return planner.update(change).then(tellNetwork);
}

async function answer(request) {
  try {
    if (request.method === "GET" && request.url === "/plan") return [200, await planner.plan()];
    if (request.method === "POST" && request.url === "/changes") return [200, await update(await json(request))];
    return [404, { error: { message: "Use GET /plan or POST /changes." } }];
  } catch (error) {
    // A change that is refused leaves the planner as it was.
    const { code, path, message } = error;
    return [
      error instanceof ScenarioError || error instanceof SyntaxError ? 400 : 500,
      { error: { code, path, message } },
    ];
  }
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request);
  response.writeHead(status, { "content-type": "application/json" }).end(`${JSON.stringify(body)}\n`);
});
server.listen(Number(port), "127.0.0.1", () => console.error(`Listening on http://127.0.0.1:${server.address().port}`));
