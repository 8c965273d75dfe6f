import { expect, test } from "vitest";
import { Dice, ROUNDS, seeds, times } from "../../wakeset/test/support/fields";
import { load } from "./support/files";

const NODES = [
  ["n1", 47.375, -122.25],
  ["n2", 47.5, -122.125],
];
const each = (make) => NODES.map((node) => make(...node));
const json = (value) => JSON.stringify(value, null, 2);
const radio = (id, latitude, longitude) => ({
  num: id.charCodeAt(1),
  user: { id, longName: `Node ${id}`, shortName: id, hwModel: "TBEAM" },
  position: { latitudeI: latitude * 1e7, longitudeI: longitude * 1e7, altitude: 156, latitude, longitude },
});
const byId = Object.fromEntries(each((...node) => [node[0], radio(...node)]));
const feature = (x, y, id) => ({ attributes: { id }, geometry: { x, y } });
const ESRI = { spatialReference: { wkid: 4326 } };

test.each(
  Object.entries({
    "Meshtastic's list": json(each(radio)),
    "Meshtastic's nodes by id": json(byId),
    "Meshtastic's device information": `Connected to radio\n\nOwner: me\nMy info: { "myNodeNum": 1 }\n\nNodes in mesh: ${json(byId)}\n\nPreferences: {\n}\n`,
    "Meshtastic's whole numbers": json(
      each((id, lat, lon) => ({ user: { id }, position: { latitude_i: lat * 1e7, longitude_i: lon * 1e7 } })),
    ),
    "Meshtastic's drawn table": [
      "Connected to radio\n╒═══╤════════╤════╤══════════╤═══════════╕\n│ N │ User   │ ID │ Latitude │ Longitude │\n╞═══╪════════╪════╪══════════╪═══════════╡",
      each((id, lat, lon) => `│ 1 │ A, b c │ ${id} │ ${lat}° │ ${lon}° │`).join(
        "\n├───┼────────┼────┼──────────┼───────────┤\n",
      ),
      "╘═══╧════════╧════╧══════════╧═══════════╛",
    ].join("\n"),
    "a table in Markdown": `| id | lat | lon |\n| --- | --: | --: |\n${each((...cells) => `| ${cells.join(" | ")} |`).join("\r\n")}`,
    "ChirpStack's gateways": json({
      totalCount: 2,
      result: each((gatewayId, latitude, longitude) => ({
        tenantId: gatewayId + 1,
        gatewayId,
        name: `At ${gatewayId}`,
        location: { latitude, longitude, altitude: 0 },
      })),
    }),
    "The Things Stack's gateways": json({
      gateways: each((id, latitude, longitude) => ({
        frequency_plan_id: `EU_${id}`,
        ids: { gateway_id: id, eui: `AA${id}` },
        antennas: times(id === "n1" ? 1 : 2, () => ({ location: { latitude, longitude, source: "SOURCE_REGISTRY" } })),
      })),
    }),
    "The Things Stack's devices": json({
      end_devices: each((id, latitude, longitude) => ({
        ids: { device_id: id, application_ids: { application_id: "farm" } },
        locations: { user: { latitude, longitude } },
      })),
    }),
    "GeoJSON in a cell": `id;Geom\n${each((id, lat, lon) => `${id};"{""coordinates"": [${lon}, ${lat}], ""type"": ""Point""}"`).join("\n")}`,
    "a Python dictionary in a cell": `id\tgeom\n${each((id, lat, lon) => `${id}\t{'type': 'Point', 'coordinates': [${lon}, ${lat}]}`).join("\n")}`,
    "a geometry beside a district's centre": `id,lat,lon,geom\n${each((id, lat, lon) => `${id},47,-122,POINT (${lon} ${lat})`).join("\n")}`,
    "a header with years": `geom,id,2019,2020,2021\n${each((id, lat, lon) => `POINT (${lon} ${lat}),${id},5,6,7`).join("\n")}`,
    "streets called East and North": `geom,id,on,at,a,b\n${each((id, lat, lon) => `POINT (${lon} ${lat}),${id},East St,North St,${id === "n1" ? "," : "1,2"}`).join("\n")}`,
    "one unit in a row of units": `id,lat,lon,pole\n-,-,-,m\n${each((...cells) => [...cells, 4]).join("\n")}`,
    "a long name": `id,long_name,gps_lat,gps_lon\n${each((id, lat, lon) => `${id},Node,${lat},${lon}`).join("\n")}`,
    "quantized Esri JSON": json({
      ...ESRI,
      transform: { originPosition: "upperLeft", scale: [0.125, 0.125, 0, 0], translate: [-123, 48, 0, 0] },
      features: each((id, lat, lon) => feature(8 * (lon + 123), 8 * (48 - lat), id)),
    }),
    "Esri JSON with measures": json({
      ...ESRI,
      hasM: true,
      features: each((id, lat, lon) => ({ attributes: { id }, geometry: { points: [[lon, lat, 900]] } })),
    }),
  }),
)("%s is read", async (_, sensors) => {
  const [id, lat, lon] = [0, 1, 2].map((column) => NODES.map((node) => node[column]));
  expect((await load({ sensors })).sensors).toEqual({ id, lat, lon });
});

test("whatever their order, the columns that tell the rows apart are the places", async () => {
  for (const seed of seeds(40 * ROUNDS)) {
    const dice = new Dice(seed);
    const count = dice.whole(6, 60);
    const [lats, lons] = [dice.whole(-60, 60) + 0.1, dice.whole(2, 170)].map((from) =>
      times(count, () => from + dice.whole(0, 1e5) / 1e6),
    );
    const [own, coarse] = dice.pick([
      [
        ["YCOORD", "XCOORD"],
        ["centrLat", "centrLon"],
      ],
      [
        ["pole_lat", "pole_lon"],
        ["Latitude", "Longitude"],
      ],
      [
        ["lat", "lng"],
        ["ward_lat", "ward_lng"],
      ],
      [
        ["gpsLat", "gpsLon"],
        ["cityLat", "cityLon"],
      ],
    ]);
    const columns = [
      [own[0], lats],
      [own[1], lons],
      [coarse[0], lats.map((_, row) => lats[row % 2])],
      [coarse[1], lons.map((_, row) => lons[row % 2])],
      ...["speed_x", "speed_y"].map((name) => [name, times(count, () => dice.whole(500, 900))]),
    ]
      .map((column) => [dice.whole(0, 1e6), ...column])
      .sort(([a], [b]) => a - b);
    const rows = times(count, (row) => columns.map(([, , values]) => values[row]));
    const { sensors } = await load({ sensors: [columns.map(([, name]) => name), ...rows].join("\n") });
    expect(sensors, `seed ${seed}`).toEqual({ lat: lats, lon: lons });
  }
});

test("readings that are named for axes do not replace a logger's one place", async () => {
  const { sensors } = await load({ sensors: "lat,lon,acc_x,acc_y\n47,8,0.1,0.2\n47,8,0.3,0.1\n" });
  expect(sensors).toEqual({ lat: [47, 47], lon: [8, 8] });
});

test("a unit in a cell or at the end of a name is honoured", async () => {
  const options = { power: { current: "1mA" } };
  const cells = "lat;lon;range;radio range (ft);battery\n1;2;0,5 km;30,48m;2,6 Ah\n1;3;100m;50;500mAh\n";
  expect((await load({ sensors: cells }, options)).sensors).toMatchObject({
    range: [500, 100],
    radioRange: [30.48, 15.24],
    battery: [2600, 500],
  });
  for (const [name, value] of Object.entries({
    battery_mAh: 2600,
    batteryMah: 2600,
    BATTERY_AH: 2.6,
    "Battery capacity (Ah)": 2.6,
  })) {
    const { sensors, said } = await load({ sensors: `lat,lon,${name}\n1,2,${value}\n` }, options);
    expect([sensors.battery, said], name).toEqual([[2600], ""]);
  }
});

test("a loss rate becomes the chance of detection, and a matrix may be in per cent", async () => {
  const { scenario, said } = await load({
    sensors: "x,y\n0,0\n",
    curve: "distance,packet_loss_rate\n10,0.02\n90,0.7\n",
  });
  expect([scenario.curve.flat(), said]).toEqual([[10, 0.98, 90, 0.3], expect.stringMatching(/loss rate/)]);
  expect((await load({ detections: "p (%),t\na,95\n" })).scenario.detections[0].p).toBe(0.95);
});

test.each([
  [{ ...ESRI, exceededTransferLimit: true, features: [feature(8, 47, "a")] }, /cut short.*exceededTransferLimit/],
  [{ properties: { exceededTransferLimit: true }, features: [{ type: "Point", coordinates: [8, 47] }] }, /cut short/],
  [{ totalCount: "250", result: [{ lat: 47, lon: 8 }] }, /at 1 row: it counts 250/],
])("one page of a server's list is named: %#", async (answer, message) => {
  expect((await load({ sensors: json(answer) })).said).toMatch(message);
});

test.each([
  ['{"type":"Topology","objects":{},"arcs":[]}', /TopoJSON.*ogr2ogr/],
  ['{"error":{"code":498,"message":"Invalid token."}}', /server's error, "Invalid token."/],
  ["999\nmade by hand\n  0\nSECTION\n  2\nENTITIES\n", /CAD drawing/],
])("what is no table is refused by name: %#", async (sensors, message) => {
  await expect(load({ sensors })).rejects.toThrow(message);
});
