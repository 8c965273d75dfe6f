import { expect, test } from "vitest";
import { load } from "./support/files";

test("easting 0, northing 0 is incomplete only as an outlier in a named system", async () => {
  const far = "id,x,y\na,415000,385000\nb,415030,385000\nc,0,0\nd,,\n";
  const idsIn = async (sensors, crs) => (await load({ sensors }, { crs, skipIncomplete: true })).sensors.id.join("");
  expect(await idsIn(far, "EPSG:32630")).toBe("ab");
  expect(await idsIn(far, "local")).toBe("abc");
  expect(await idsIn(far, undefined)).toBe("abc");
  expect(await idsIn("id,x,y\na,10,0\nb,30,20\nc,0,0\n", "EPSG:32630")).toBe("abc");
  const { said } = await load({ sensors: far.replace("d,,\n", "") }, { crs: "EPSG:32630" });
  expect(said).toMatch(/\(0, 0\).*skipIncomplete/);
});

test("a currency sign does not hide the decimal mark", async () => {
  const costIn = async (cell) => (await load({ sensors: `x,y,cost\n0,0,"${cell}"\n` })).sensors.cost;
  expect(await costIn("£1,797.00")).toEqual([1797]);
  expect(await costIn("1.797,50 €")).toEqual([1797.5]);
  await expect(costIn("£1,797")).rejects.toMatchObject({ code: "ambiguous-value" });
});

test("a column of unique texts is suggested for the ids, and one that repeats is not named", async () => {
  const sensors = "Road Name,Watts,Asset Ref,x,y\nHigh St,35W,SL1,0,0\nHigh St,70W,SL2,9,0\n,,,,5\n";
  const read = await load({ sensors }, { skipIncomplete: true });
  expect(read.sensors.id).toEqual(["0", "1"]);
  expect(read.accounts[0].text).toContain('unless you choose "Asset Ref" as the id column');
  expect(read.said).toBe("");
});
