/** The name itself, or with the lowest number after it that makes it differ from all the others, as in "Wood (2)". */
export function freeName(name: string, others: readonly string[]): string {
  const stem = name.replace(/ \(\d+\)$/, "");
  let free = name;
  for (let number = 2; others.includes(free); number++) free = `${stem} (${number})`;
  return free;
}
