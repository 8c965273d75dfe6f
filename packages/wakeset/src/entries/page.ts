// For the page alone. The published package has no such entry.
// The page applies its edits between reading the files and leaving out unreachable nodes, so it takes those two steps apart.
export { loadScenario as loadAsGiven, outsideOf, type Preview, previewFile } from "@wakeset/files";
export { reusedAmong } from "@wakeset/files/reuse";
export { routableSensors } from "@wakeset/reference";
export { areaShareOf } from "../explain/gaps";
export { withRanges } from "../explain/installation";
export { listed } from "../explain/lines";
export { withoutUnreachable } from "../explain/unreachable";
export { counted, validate } from "@wakeset/model";
export { activeAfter, type NetworkState, ordersBetween } from "../live/orders";
