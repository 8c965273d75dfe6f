// Serves build/ on loopback: npm run demo -- [PORT]
import { context } from "esbuild";

const host = "127.0.0.1";
const { port } = await (
  await context({})
).serve({ servedir: "build", host, port: Number(process.argv[2]) || undefined });
console.log(`The demo is at http://${host}:${port}/ (Ctrl-C ends it)`);
