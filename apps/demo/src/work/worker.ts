import "@wakeset/library/worker";
