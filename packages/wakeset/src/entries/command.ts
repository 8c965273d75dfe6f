// For the command alone. The published package has no such entry.
export { checkFormatOptions } from "@wakeset/files";
export { parseScenarioText } from "@wakeset/files/json";
export { rememberChecks } from "@wakeset/model";
export { REFERENCE_ALGORITHMS } from "@wakeset/reference/table";
export { coreCount } from "#platform";
