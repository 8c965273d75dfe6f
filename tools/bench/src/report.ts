export function figure(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

export function whole(value: number): string {
  return value.toLocaleString("en");
}

/** Prints a Markdown table's head, and returns what prints each row as it is measured. */
export function table(title: string, ...header: string[]): (...cells: string[]) => void {
  const row = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n${title}\n`);
  row(...header);
  row(...header.map((_, column) => (column > 0 ? "--:" : "---")));
  return row;
}

export function mark(name: string, value: number, sense: "at most" | "at least", limit: number): void {
  const holds = sense === "at most" ? value <= limit : value >= limit;
  console.log(`\n${holds ? "ok" : "SHORT"}: ${name}: ${figure(value)} (${sense} ${limit})`);
}
