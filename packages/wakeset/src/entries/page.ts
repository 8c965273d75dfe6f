// For the page alone. The published package has no such entry.
export { type Preview, previewFile } from "@wakeset/files";
