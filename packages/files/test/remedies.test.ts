import { ScenarioError } from "@wakeset/library";
import { expect, test } from "vitest";
import { times } from "../../wakeset/test/support/fields";
import { collection, load } from "./support/files";

const csv = (header, rows) => `${[header, ...rows].join("\n")}\n`;
const SITE = "id,lat,lon\na,47.371,8.541\nb,47.372,8.542\n";
const PLAIN = { box: [0, 0, 10, 10], columns: 2, rows: 2, elevations: [400, 400, 400, 400] };
const lamps = times(20, (row) => [`l${row}`, 47.37 + row / 1e3, 8.54, 47.38, 8.55]);
const yard = 'wkt\n"POLYGON ((0 0,40 0,40 40,0 40,0 0))"\n';

/** The errors and warnings of a reading, as data. */
async function faultsOf(tables, options) {
  try {
    return (await load(tables, options)).diagnostics;
  } catch (error) {
    if (error instanceof ScenarioError) return [error];
    throw error;
  }
}

/** The options with a remedy applied. `names` stand in for NAME. */
function following({ option, value }, options, names) {
  const [outer, inner] = option.split(".");
  if (inner) return { ...options, [outer]: { ...options[outer], [inner]: value } };
  if (["range", "alpha", "sinks"].includes(option)) return { ...options, set: { ...options.set, [option]: value } };
  if (typeof value !== "object") return { ...options, [option]: value };
  const pairs = Object.entries(value).map(([key, item]) => [key, item === "NAME" ? names[key] : item]);
  return { ...options, [option]: { ...options[option], ...Object.fromEntries(pairs) } };
}

const textOf = ({ parts }) => parts.map((part) => part.option ?? part).join("");
const bare = { set: { range: undefined } };

// Each has one fault. Every remedy with a value is followed in turn, and must leave none but those of `mayRemain`.
test.each(
  Object.entries({
    "a place near (0, 0)": [{ sensors: `${SITE}c,0.0131,0.0131\n`, targets: SITE }, /row 4 .* near \(0, 0\)/],
    "a mark for no place": [{ sensors: `${SITE}c,*****,#REF!\nd,999,999\n`, targets: SITE }, /row 4: lon is "#REF!"/],
    "rival pairs of places": [{ sensors: "a_lat,a_lon,b_lat,b_lon\n1,2,3,4\n", targets: SITE }, /could be in/],
    "centres beside own places": [
      { sensors: csv("id,YCOORD,XCOORD,centreLat,centreLon", lamps), targets: SITE },
      /taken from "XCOORD" and "YCOORD", because "centreLon"/,
      { mayRemain: /only 1 place/ },
    ],
    "many rows at one place": [
      { sensors: csv("id,N,E,lat,lon", lamps), targets: SITE },
      /20 sensors stand at only 1 place/,
      { names: { lat: "N", lon: "E" } },
    ],
    "degrees as eastings": [{ sensors: "easting,northing\n8.5012,47.3021\n8.5034,47.3008\n" }, /look like degrees/],
    "Web Mercator": [{ sensors: "x,y\n-7820194,-3961860\n" }, /may be Web Mercator/],
    "swapped axes": [{ sensors: SITE, targets: "Latitude,Longitude\n8.541,47.371\n" }, /swapped/],
    "an altitude of 0": [
      { sensors: "x,y,z\n0,1,1650\n1,0,0\n2,2,1655\n", targets: "x,y,z\n1,1,1650\n" },
      /row 3.* z is 0 among/,
    ],
    "an altitude of -9999": [{ sensors: "x,y,z\n0,1,3\n1,0,-9999\n", targets: "x,y,z\n1,1,2\n" }, /row 3.* z is -9999/],
    "heights on one side": [
      { sensors: collection([[{}, "Point", [8.54, 47.37, 400]]]), targets: SITE },
      /targets have none/,
    ],
    "a z beside ground": [{ sensors: "x,y,z\n1,1,3\n" }, /has a z/, { options: { set: { ground: PLAIN } } }],
    "an elevation as a mast": [
      { sensors: "x,y,height\n1,1,402\n", targets: "x,y\n2,2\n" },
      /height is 402 m, where the ground is 400 m/,
      { options: { set: { ground: PLAIN } } },
    ],
    "a height that says it is above the sea": [
      { sensors: "x,y,Height (m asl)\n1,1,12\n", targets: "x,y\n2,2\n" },
      /counts from sea level/,
      { options: { set: { ground: PLAIN } } },
    ],
    "a surveyor's RANGE": [{ sensors: "x,y,RANGE\n0,0,68\n" }, /column "RANGE", and keep it, so range does nothing/],
    "a near name": [{ sensors: "x,y,Price (USD)\n0,0,5\n", targets: "x,y\n0,0\n" }, /"Price \(USD\)" is not used/],
    "a blank name": [{ sensors: "name,x,y\na,0,0\n,1,1\n", targets: "x,y\n0,0\n" }, /"name" is blank/],
    "repeated ids": [{ sensors: "id,x,y,tag\na,0,0,p\na,1,1,q\n" }, /same id/, { names: { id: "tag" } }],
    "a range in decibels": [
      { sensors: "x,y,range (dB),far\n0,0,3,9\n" },
      /does not fit/,
      { names: { range: "far" }, mayRemain: /own range/ },
    ],
    "zones with no hemisphere": [{ sensors: "zone,x,y\n17,500000,100\n18,500000,200\n" }, /north from south/],
    "a bare length in feet": [{ sensors: "x_ft,y_ft\n0,0\n" }, /range is 30 ft/],
    "a bare length beside feet and degrees": [
      { sensors: collection([[{}, "Point", [989791, 212522]]], "EPSG:2263"), targets: "lat,lon\n40.75,-73.98\n" },
      /were in US ft.* is 30 m/,
      { besides: /datum/ },
    ],
    "round numbers as degrees": [{ sensors: "wkt\nPOINT (3 4)\n" }, /taken as degrees/, { besides: /^targets/ }],
    "a polygon with no spacing": [{ sensors: "x,y\n0,0\n", targets: yard }, /spacing/, { options: { crs: "local" } }],
    "an area with no range": [{ area: yard }, /how far a sensor detects/, { options: { crs: "local", ...bare } }],
    "a battery with no current": [{ sensors: SITE }, /current/, { options: { power: { battery: "2Ah" } } }],
    "poor links": [{ sensors: SITE, links: "from,to,pdr\na,b,0.1\n" }, /below a quality/],
    "a curve with unknown names": [{ sensors: SITE, curve: "metres,ok\n10,0.9\n50,0.3\n" }, /no columns for a curve/],
    "a curve with no header": [{ sensors: SITE, curve: "10,0.9,7\n50,0.3,7\n" }, /no columns for a curve/],
    "a curve of counts": [
      { sensors: SITE, curve: "distance,detected,ok\n10,49,0.9\n50,5,0.1\n" },
      /p is "49"/,
      { names: { p: "ok" } },
    ],
    "a curve with a blank": [{ sensors: SITE, curve: "distance,p\n10,0.9\n30,\n50,0.1\n" }, /p is blank/],
    "a curve that rises": [
      { sensors: SITE, curve: "distance,p,ok\n10,0.1,0.9\n50,0.9,0.1\n" },
      /rises from 0.1 at the distance 10/,
      { names: { "curve.p": "ok" } },
    ],
  }),
)("the remedies for %s work", async (_, [tables, message, { options = {}, names, besides, mayRemain } = {}]) => {
  const faultsWith = async (own) => (await faultsOf(tables, own)).filter((fault) => !besides?.test(textOf(fault)));
  const faults = await faultsWith(options);
  expect(faults.map(textOf)).toEqual([expect.stringMatching(message)]);
  const isRemedy = ({ option, value }) => value !== undefined && !(option === "range" && value === 30);
  const remedies = faults[0].parts.filter(isRemedy);
  expect(remedies).not.toEqual([]);
  for (const remedy of remedies) {
    const left = (await faultsWith(following(remedy, options, names))).map(textOf);
    expect(
      left.filter((text) => !mayRemain?.test(text)),
      JSON.stringify(remedy),
    ).toEqual([]);
  }
});

const WALL = 'wkt\n"LINESTRING (0 0,10 10)"\n';
const trials = [5, 12, 21, 33, 44, 51, 58, 63, 70, 73, 86].map((at) => [at, at < 40 || at === 70 ? "yes" : "no"]);
const inBands = trials.map(([at, heard]) => [40 * Math.ceil(at / 40), heard]);

test.each(
  Object.entries({
    "a sensor on a wall": [
      /row 2 .* exactly on a wall/,
      ...["3.3,3.3", "3.3,3.35"].map((place) => [{ sensors: `x,y\n${place}\n`, obstacles: WALL }, { crs: "local" }]),
    ],
    "single trials": [
      /single trials/,
      ...[trials, inBands].map((rows) => [{ sensors: SITE, curve: csv("distance,detected", rows) }]),
    ],
    "a curve in per cent": [
      /p \(%\)/,
      ...["p", "p (%)"].map((name) => [{ sensors: SITE, curve: `distance,${name}\n10,98\n50,20\n` }]),
    ],
    "a pair in either order": [
      /lon_lat/,
      ...["where", "lon_lat"].map((name) => [{ sensors: `${name}\n"8.54, 47.37"\n`, targets: "lat,lon\n30,30\n" }]),
    ],
    "a bare number among units": [
      /row 3: range has no unit/,
      ...["90", "90 m"].map((cell) => [{ sensors: `lat,lon,range\n1,2,300 ft\n1,3,${cell}\n` }, bare]),
    ],
    "ground at -9999": [
      /-9999 m in 1 cell/,
      ...[-9999, null].map((value) => [
        { sensors: "x,y\n1,1\n" },
        { set: { ground: { ...PLAIN, elevations: [1, 1, 1, value] } } },
      ]),
    ],
  }),
)("%s is named, and editing the file as told mends it", async (_, [message, faulty, mended]) => {
  expect((await faultsOf(...faulty)).map(textOf)).toEqual([expect.stringMatching(message)]);
  expect((await faultsOf(...mended)).map(textOf)).toEqual([]);
});

test("a scenario in JSON is checked too, and is offered no remedy that needs a table", async () => {
  const sensors = [0, 1, 2].map((at) => ({ lon: 8.54 + at / 1e3, lat: 47.37, z: at && 1650 }));
  const scenario = JSON.stringify({
    sensors,
    targets: [{ lon: 47.37, lat: 8.54, z: 1650 }],
    curve: [
      [0, 0.1],
      [9, 0.9],
    ],
  });
  const faults = await faultsOf({ scenario });
  expect(faults.map(({ path }) => path)).toEqual([["targets"], ["sensors", 0, "z"], ["curve", 1]]);
  expect(faults.filter(({ option }) => option)).toEqual([]);
});

test.each(
  Object.entries({
    "a made-up field around (0, 0)": { sensors: "lat,lon\n0,0\n0,0.001\n0.001,0\n" },
    "a battery's level": { sensors: "x,y,batteryLevel\n0,0,90\n" },
    "floors of a building": { sensors: "x,y,z\n0,0,0\n1,1,3\n2,2,6\n" },
    "views from one mount": {
      sensors: csv(
        "x,y,fov,heading",
        times(12, (at) => [0, 0, 30, 30 * at]),
      ),
      targets: "x,y\n1,1\n",
    },
    "both kinds of place": {
      sensors: "name,easting,northing,lat,lon\na,465000,5246000,47.37,8.54\nb,465100,5246000,47.37,8.5413\n",
    },
    "a wavering curve": { sensors: SITE, curve: "distance,p\n10,0.9\n20,0.7\n30,0.8\n40,0.2\n" },
    "well-known text in degrees": { sensors: "name,the_geom\na,POINT (8.54123 47.37123)\n" },
  }),
)("%s draws no warning", async (_, tables) => {
  expect((await load(tables)).said).toBe("");
});
