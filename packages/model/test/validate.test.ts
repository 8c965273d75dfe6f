import { ScenarioError, validate } from "@wakeset/model";
import { expect, test } from "vitest";

const sensor = { id: "a", x: 0, y: 0 };
const good = {
  epsilon: 0.8,
  range: 10,
  radioRange: 5,
  sinks: [{ id: "k", x: 1, y: 1 }],
  sensors: [sensor],
  targets: [{ id: "t", x: 2, y: 2 }],
};
const withSensor = (changes) => ({ sensors: [{ ...sensor, ...changes }] });

test.each([
  [{ epsilon: 1 }, /epsilon is 1\. Give a probability above 0 and below 1/],
  [{ epsilon: "0.8" }, /epsilon is "0.8".*without quotes/],
  [{ radiorange: 5 }, /Unknown scenario key "radiorange"\. Did you mean "radioRange"/],
  [{ version: 2 }, /version is 2.*newer wakeset/],
  [{ sinks: undefined }, /sinks is missing.*\[\]` if no routes/],
  [{ radioRange: undefined }, /sinks but no radioRange/],
  [{ range: undefined }, /sensors\[0\] \(id "a"\) has neither alpha nor range/],
  [withSensor({ y: undefined }), /sensors\[0\] \(id "a"\): y is missing/],
  [withSensor({ x: NaN }), /x is NaN/],
  [withSensor({ cost: -1 }), /cost is -1/],
  [withSensor({ relayCost: 2 }), /relayCost 2 is above its cost 1/],
  [withSensor({ fov: 90 }), /fov 90 but no heading/],
  [withSensor({ force: true }), /force is true\. Give "on" or "off"/],
  [withSensor({ id: "k" }), /Sensors and sinks need different ids/],
  [{ sensors: [sensor, sensor] }, /sensors\[1\] \(id "a"\) has the same id as sensors\[0\]/],
  [{ sensors: { x: [1, 2], y: [1] } }, /sensors.y has 1 values but sensors.x has 2/],
  [{ sensors: { x: new Uint8Array(10_000_001) } }, /10,000,001 sensors are more than the limit of 10,000,000/],
  [{ targets: [{ lon: 1, lat: 1 }] }, /Use one kind of place/],
  [
    { detections: [{ sensor: "nobody", target: "t", p: 1 }] },
    /detections\[0\]: there is no sensor with the id "nobody"/,
  ],
  [{ detections: [0.5, 0.6].map((p) => ({ sensor: "a", target: "t", p })) }, /detections\[1\] gives p = 0.6.*Keep one/],
  [{ links: [["a"]] }, /links\[0\] is a list\. Give two ids/],
])("bad input %# is refused with its place, value and remedy", (changes, message) => {
  expect(() => validate({ ...good, ...changes })).toThrow(ScenarioError);
  expect(() => validate({ ...good, ...changes })).toThrow(message);
});

test("a message never carries a user's control characters", () => {
  expect(() => validate({ ...good, ...withSensor({ id: "\x1b[2J\x9b", x: null }) })).toThrow('(id "\\u001b[2J\ufffd")');
});

test("without α it follows from the range, and a row's own keys are left alone", () => {
  expect(validate({ ...good, ...withSensor({ colour: "red" }) }).sensors.alpha).toBeCloseTo(Math.log(5) / 10, 12);
});
