// For the command alone. The published package has no such entry.
export { rememberChecks } from "@wakeset/model";
