export * from "@wakeset/files";
