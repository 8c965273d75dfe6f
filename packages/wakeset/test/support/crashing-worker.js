// The built worker, except that it dies on any scenario whose ε is 0.666.
import { parentPort } from "node:worker_threads";
import "../../../../dist/node/worker.js";

parentPort.on("message", ({ scenarios }) => scenarios.some(({ epsilon }) => epsilon === 0.666) && process.exit(1));
