import { loadScenario, readScenario } from "@wakeset/library/files";
import { expect, test } from "vitest";

const TEXT = "id,x,y\na,0,0\nb,5,0\n";
const set = { radioRange: 9 };
const READERS = [loadScenario, async (...given) => readScenario(...given)];

test.each([
  ["u.csv", "invalid", ["nodes"]],
  [Buffer.from(TEXT), "invalid", ["nodes"]],
  [{ name: "u.csv" }, "missing", ["nodes", "data"]],
  [{ name: "u.csv", data: Promise.resolve(TEXT) }, "invalid", ["nodes", "data"]],
  [{ name: "u.csv", data: TEXT, companions: ["u.prj"] }, "invalid", ["nodes", "companions", 0]],
])("what is no file is refused with a remedy (%#)", async (nodes, code, path) => {
  const error = { name: "ScenarioError", code, path, message: expect.stringMatching(/Give .*name: /) };
  for (const read of READERS) await expect(read({ nodes }, { set })).rejects.toMatchObject(error);
});

test("an ArrayBuffer is read, and a name may be left out", async () => {
  const nodes = { data: new TextEncoder().encode(TEXT).buffer };
  for (const read of READERS) expect((await read({ nodes }, { set })).sensors.id).toEqual(["a", "b"]);
});

test("unknown options get a warning with a remedy", async () => {
  for (const read of READERS) {
    const said = [];
    const onWarning = (message, { code, path }) => said.push(`${code} ${path}: ${message}`);
    const unknown = { range: 5, maxHops: 1, colums: {}, unset: undefined, power: { curent: "1mA" } };
    await read({ nodes: { name: "u.csv", data: TEXT } }, { set, onWarning, ...unknown });
    expect(said).toEqual([
      expect.stringMatching(/^unknown-key maxHops: .*inside `set`/),
      expect.stringMatching(/^unknown-key colums: .*"columns"/),
      expect.stringMatching(/^unknown-key power,curent: .*"current"/),
    ]);
  }
});
