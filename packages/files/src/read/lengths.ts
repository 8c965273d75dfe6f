import { lengthUnit, option, ScenarioError, show } from "@wakeset/model";
import type { CommonFrame } from "./frame";
import type { LengthKey, ReadOptions } from "./options";
import type { Warn } from "./text";
import { metresIn } from "./units";

const KEYS: LengthKey[] = ["range", "radioRange", "sinkRange", "sensorSpacing", "targetSpacing"];

/** The number, and the metres in its unit if it has one. */
function parseLength(subject: string, text: string): [number, number | null] {
  const [, number, unit] = /^\s*(\d+\.?\d*(?:e[-+]?\d+)?|\.\d+)\s*(.*?)\s*$/i.exec(text) ?? [];
  const metres = unit === "" ? null : metresIn(unit?.toLowerCase() ?? "");
  if (metres === undefined)
    throw new ScenarioError(
      `${subject} is ${show(text)}. Give a number, perhaps with a unit, as in 100m, 0.5km or 300ft.`,
      { code: "invalid" },
    );
  return [Number(number), metres];
}

/** What the options say of the ground. Heights are in metres, whatever the scenario's unit. */
export function groundSettings({ ground, lengths }: ReadOptions): NonNullable<ReadOptions["ground"]> {
  const heights = (["height", "targetHeight"] as const).flatMap((key) => {
    const [number, metres] = lengths?.[key] === undefined ? [] : parseLength(option(`ground.${key}`), lengths[key]);
    return number === undefined ? [] : [[key, Number((number * (metres ?? 1)).toPrecision(15))]];
  });
  return Object.fromEntries([...Object.entries(ground ?? {}).filter(([, value]) => value !== undefined), ...heights]);
}

/** The lengths that were given by hand, in the scenario's unit. */
export class Lengths {
  readonly values: Partial<Record<LengthKey, number>> = {};
  metresPerUnit: number | undefined;

  /** Where the scenario's unit is unknown, a length in metres makes it metres. */
  constructor(
    options: ReadOptions,
    private readonly frame: Pick<CommonFrame, "metres" | "formerMetres">,
    private readonly warn: Warn,
  ) {
    this.metresPerUnit = frame.metres;
    const bare: Partial<Record<string, unknown>> = { ...options, ...options.set };
    for (const key of KEYS) {
      const [text, number] = [options.lengths?.[key], bare[key]];
      if (text !== undefined) this.values[key] = this.convert(key, text);
      else if (typeof number === "number") this.values[key] = this.checked(key, number);
    }
  }

  private checked(key: LengthKey, value: number): number {
    const { formerMetres } = this.frame;
    if (formerMetres)
      this.warn(
        `Some places were in ${lengthUnit(formerMetres)}, but all became degrees with lengths in metres, so ${option(key, value)} is ${value} m. Write its unit, as in ${option(`lengths.${key}`, `${value}m`)}.`,
        { code: "assumed" },
      );
    if ((this.metresPerUnit ?? 1) !== 1)
      this.warn(
        `The places are not in metres, so ${option(key, value)} is ${value} ${lengthUnit(this.metresPerUnit ?? 1)}. If metres are meant, write ${option(`lengths.${key}`, `${value}m`)}.`,
        { code: "assumed" },
      );
    return value;
  }

  private convert(key: LengthKey, text: string): number {
    const [number, metres] = parseLength(option(key), text);
    if (metres === null) return this.checked(key, number);
    return this.inUnits(option(key), text, number, metres);
  }

  inUnits(subject: string, text: string, number: number, metres: number): number {
    if (this.metresPerUnit === undefined && !Number.isInteger(Math.log10(metres)))
      throw new ScenarioError(
        `${subject} is ${show(text)}, but the unit of x and y is unknown. Name it in the header, as in "x (ft)", or give a bare number in their unit.`,
        { code: "ambiguous-value" },
      );
    if (this.metresPerUnit === undefined && metres !== 1)
      this.warn(`The unit of x and y is unknown, so they are taken as metres.`, { code: "assumed" });
    this.metresPerUnit ??= 1;
    return Number(((number * metres) / this.metresPerUnit).toPrecision(15));
  }
}
