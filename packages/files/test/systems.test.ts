import { solve } from "@wakeset/library";
import { formatPlan } from "@wakeset/library/files";
import { expect, test } from "vitest";
import { systemNamed } from "../src/read/systems";
import { withTrueAuthority } from "../src/systems/names";
import { projectorWith } from "../src/systems/projector";
import table from "../src/systems/table.json";
import { load } from "./support/files";

const toDegrees = (name, x, y) =>
  projectorWith(() => undefined)
    .converter(systemNamed(name))
    .toDegrees(x, y);

test.each([
  "EPSG:7415",
  "EPSG:28992+5709",
  "urn:ogc:def:crs,crs:EPSG::28992,crs:EPSG::5709",
  "+init=epsg:28992",
  'COMPD_CS["RD [new] + NAP",PROJCS["RD",AUTHORITY["EPSG","28992"]],VERT_CS["NAP",AUTHORITY["EPSG","5709"]],AUTHORITY["EPSG","1"]]',
])("%s places a point as its horizontal system does", (name) => {
  expect(toDegrees(name, 150_000, 450_000)).toEqual(toDegrees("EPSG:28992", 150_000, 450_000));
});

test("the datum of EPSG:5169 counts its longitudes from 10.4 seconds east of Greenwich", () => {
  // From PROJ's cs2cs.
  expect(toDegrees("EPSG:5169", 200_000, 500_000)).toEqual([
    expect.closeTo(125.000967, 5),
    expect.closeTo(38.002735, 5),
  ]);
});

test("Esri's Mercator keeps its standard parallel", () => {
  const text =
    'PROJCS["own",GEOGCS["own",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Mercator"],PARAMETER["Central_Meridian",10.0],PARAMETER["Standard_Parallel_1",30.0],UNIT["Meter",1.0]]';
  const twin = toDegrees("+proj=merc +lat_ts=30 +lon_0=10 +datum=WGS84", 30_000, 3e6);
  expect(toDegrees(text, 30_000, 3e6)).toEqual(twin.map((degrees) => expect.closeTo(degrees, 7)));
});

test("every code that only Esri has is named as Esri's, in GeoJSON too", async () => {
  const codes = new Set(table.systems.map(([code]) => code));
  const misnamed = [...codes].filter((code) => {
    const number = code.replace("ESRI:", "");
    return withTrueAuthority(`EPSG:${number}`) !== `${codes.has(number) ? "EPSG" : "ESRI"}:${number}`;
  });
  expect(misnamed).toEqual([]);
  const { scenario } = await load({ sensors: "x,y\n700000,200000\n" }, { crs: "ESRI:102718" });
  expect(JSON.parse(formatPlan(scenario, await solve(scenario), "geojson")).crs.properties.name).toBe(
    "urn:ogc:def:crs:ESRI::102718",
  );
});
