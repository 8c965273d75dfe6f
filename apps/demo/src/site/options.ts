// Turns the page's settings into the library's, and a scenario's settings into the page's.
import { type Scenario, ScenarioError } from "@wakeset/library";
import type { ReadOptions } from "@wakeset/library/files";
import { type Control, CONTROLS } from "../project/controls";
import { fileIn, type Project, type Settings } from "../project/project";

/** The settings that are a scenario's keys. The page keeps the lengths among them in metres. */
const PLAIN = [
  "epsilon",
  "pMin",
  "alpha",
  "fov",
  "heading",
  "cost",
  "relayCost",
  "battery",
  "maxHops",
  "sinkCost",
  "sinkCapacity",
  "minSinks",
] as const;
const LENGTHS = ["range", "radioRange", "sinkRange"] as const;
const OF_GROUND = ["height", "targetHeight", "frequency", "blocks"] as const;
/** The options that only some question uses. They keep their values while another question is asked. */
const QUESTION_OF: Partial<Record<string, string>> = {
  budget: "budget",
  spend: "budget",
  coverShare: "share",
  slot: "schedule",
  "power.current": "schedule",
  "power.relayCurrent": "schedule",
  "power.battery": "schedule",
};

export function rounded(value: number): number {
  return Number(value.toPrecision(14));
}

export function withoutBlanks<Values extends object>(values: Values): Values {
  return Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined && value !== null),
  ) as Values;
}

export function isAsked({ question }: Settings, option: string): boolean {
  return (QUESTION_OF[option] ?? question) === question;
}

/** Refuses the values that the library would describe in other terms than the box has, such as percentages. */
export function checkSettings(settings: Settings): void {
  const refuse = (option: string, text: string): never => {
    throw new ScenarioError(`“${CONTROLS[option].label}” ${text}`, { code: "out-of-range", option });
  };
  if (settings.question === "budget" && settings.budget === undefined)
    refuse("budget", "is empty. Give the most that the plan may cost.");
  if (settings.question === "share" && settings.coverShare === undefined)
    refuse("coverShare", "is empty. Give a percentage, such as 95.");
  if (
    settings.question === "schedule" &&
    settings["power.current"] !== undefined &&
    settings["power.battery"] === undefined
  )
    refuse("power.battery", "is empty. Give the charge of a sensor that has none of its own, such as 2600.");
  for (const [option, { type }] of Object.entries(CONTROLS)) {
    const value = settings[option];
    if (value === undefined || !["number", "amount", "length", "percent"].includes(type) || !isAsked(settings, option))
      continue;
    if (option === "heading" && value === "any") continue;
    if (typeof value !== "number") refuse(option, `is “${value}”. Give a plain number, such as 12 or 0.5.`);
    else if (option === "coverShare") {
      if (!(value > 0 && value <= 1))
        refuse(option, `is ${rounded(100 * value)}%. Give a percentage above 0, up to 100.`);
    } else if (type === "percent" && !(value < 1 && (value > 0 || (value === 0 && option === "pMin"))))
      refuse(option, `is ${rounded(100 * value)}%. Give a percentage above 0 and below 100.`);
    else if (
      (type === "length" || (QUESTION_OF[option] === "schedule" && option !== "power.relayCurrent")) &&
      !(value > 0)
    )
      refuse(option, `is ${value}. Give a number above 0.`);
    else if (value < 0 && (option === "power.relayCurrent" || option === "spend"))
      refuse(option, `is ${value}. Give a number from 0 up.`);
  }
}

/** All but the lengths, the currents and the settings of ground. */
export function plainSettingsOf(project: Project): Partial<Scenario> {
  const { settings, job } = project;
  const { question, fov, heading } = settings;
  return withoutBlanks({
    ...Object.fromEntries(PLAIN.map((key) => [key, settings[key]])),
    heading:
      heading ??
      (fov !== undefined || job === "cameras" || (job !== "gateways" && fileIn(project, "catalogue"))
        ? "any"
        : undefined),
    curve: fileIn(project, "curve") ? undefined : settings.curve,
    budget: question === "budget" ? settings.budget : undefined,
    coverShare: question === "share" ? settings.coverShare : undefined,
    survive: question === "survive" ? 1 : undefined,
  }) as Partial<Scenario>;
}

export function groundSettingsOf(settings: Settings): NonNullable<ReadOptions["ground"]> {
  return withoutBlanks(Object.fromEntries(OF_GROUND.map((key) => [key, settings[`ground.${key}`]])));
}

/** The ranges, in a unit of so many metres. */
export function rangesOf(settings: Settings, metresPerUnit = 1): Partial<Scenario> {
  return Object.fromEntries(
    LENGTHS.flatMap((key) =>
      settings[key] === undefined ? [] : [[key, rounded(Number(settings[key]) / metresPerUnit)]],
    ),
  );
}

/** The currents and the battery as a scenario's defaults, where one milliampere is `scale` of the scenario's units. */
export function powerOf(settings: Settings, scale = 1): Partial<Scenario> | undefined {
  if (settings.question !== "schedule" || settings["power.current"] === undefined) return undefined;
  const [cost, relayCost, battery] = ["current", "relayCurrent", "battery"].map((key) =>
    settings[`power.${key}`] === undefined ? undefined : rounded(scale * Number(settings[`power.${key}`])),
  );
  if (Number(relayCost) > Number(cost))
    throw new ScenarioError(
      `“Forwarding draws” is ${settings["power.relayCurrent"]} mA, and a sensor that senses forwards too. Give at most the ${settings["power.current"]} mA of “Sensing draws”, or leave it empty.`,
      { code: "conflict", option: "power.relayCurrent" },
    );
  return { cost, relayCost, battery, timeUnit: "hours" };
}

/** Splits a scenario into the settings that have boxes, and the rest. */
export function liftSettings(scenario: Scenario): { settings: Settings; rest: Scenario } {
  const { budget, coverShare, survive, curve, ground, timeUnit, metresPerUnit = 1 } = scenario;
  const lifted = [
    ...PLAIN,
    ...LENGTHS,
    "budget",
    "coverShare",
    "survive",
    ...(typeof curve === "string" ? ["curve"] : []),
  ];
  const settings = withoutBlanks({
    ...Object.fromEntries(PLAIN.map((key) => [key, scenario[key]])),
    ...Object.fromEntries(LENGTHS.map((key) => [key, scenario[key] && rounded(scenario[key] * metresPerUnit)])),
    ...Object.fromEntries(OF_GROUND.map((key) => [`ground.${key}`, ground?.[key]])),
    ...(timeUnit && {
      "power.current": scenario.cost ?? 1,
      "power.relayCurrent": scenario.relayCost,
      "power.battery": scenario.battery ?? 1,
      battery: undefined,
    }),
    heading: scenario.heading ?? (scenario.fov === undefined ? undefined : 0),
    curve: typeof curve === "string" ? curve : undefined,
    budget,
    coverShare,
    question: timeUnit
      ? "schedule"
      : survive
        ? "survive"
        : coverShare
          ? "share"
          : (budget ?? null) === null
            ? undefined
            : "budget",
  });
  const without = <Values extends object>(values: Values, keys: readonly string[]): Values =>
    Object.fromEntries(Object.entries(values).filter(([key]) => !keys.includes(key))) as Values;
  return { settings, rest: { ...without(scenario, lifted), ...(ground && { ground: without(ground, OF_GROUND) }) } };
}

/** A setting's value as its box shows it. */
export function textOf({ type }: Pick<Control, "type">, value: Settings[string]): string {
  if (value === undefined || (value === "any" && type === "number")) return "";
  return String(type === "percent" && typeof value === "number" ? rounded(100 * value) : value);
}

/** Takes out a currency's sign, and commas that group thousands, as the page itself writes them. */
function withoutMoneySigns(text: string): string {
  const amount = text.replace(/\p{Sc}/u, "").trim();
  return /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(amount) ? amount.replaceAll(",", "") : amount;
}

/** Text that is no number is kept as it is, and gets an error. The box's own unit may be typed after a number. */
export function valueOf(
  { type, unit = type === "length" ? "m" : "" }: Pick<Control, "type" | "unit">,
  text: string,
): Settings[string] {
  const bare = text.endsWith(unit) ? text.slice(0, text.length - unit.length) : text;
  // In much of Europe, "5.000" is five thousand.
  if (type === "amount" && (unit === "" || unit === "mAh") && /^\P{L}?[1-9]\d{0,2}\.\d\d0\D*$/u.test(text)) return text;
  const digits = type === "amount" ? withoutMoneySigns(bare) : bare;
  if (type === "text" || digits === "" || !Number.isFinite(Number(digits))) return text || undefined;
  return (type === "percent" ? rounded(Number(digits) / 100) : Number(digits)) || 0;
}
