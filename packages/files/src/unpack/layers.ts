import { option, ScenarioError, show } from "@wakeset/model";
import type { Warn } from "../read/text";

/** A sheet, a folder, or a layer of an archive or a GeoPackage. */
export interface Layer {
  name: string;
  /** It is taken only when it is asked for. */
  isHidden?: boolean;
}

/** What is taken of several layers, if none is asked for and none is named for the table. */
type Fallback = "first" | "all" | "none";

/** Chooses among the layers of one table's file, and keeps the account of that. */
export class Chooser {
  readonly layers: string[] = [];
  readonly unusedLayers: string[] = [];
  /** Whether the layer that was asked for was found. */
  isMet = false;

  constructor(
    readonly table: string,
    /** By the option `layers`, or else by `sheet`, which may be meant for another file. */
    readonly wanted: { name: string; isStrict: boolean } | null,
    /** Whether the table can use lines and polygons. */
    readonly takesLines: boolean,
    readonly warn: Warn,
  ) {}

  choose<Item extends Layer>(file: string, noun: string, all: Item[], fallback: Fallback): Item[] {
    const chosen = this.asked(file, noun, all, fallback) ?? this.unasked(file, noun, all, fallback);
    if (all.length > 1) this.note(chosen, all);
    return chosen;
  }

  note(chosen: Layer[], all: Layer[]): void {
    const taken = new Set(chosen);
    for (const layer of all) (taken.has(layer) ? this.layers : this.unusedLayers).push(layer.name);
  }

  /** A name also stands for the folders within it, and in an archive a part of a name will do. */
  private called<Item extends Layer>(name: string, all: Item[], fallback: Fallback): Item[] {
    const wanted = name.trim().toLowerCase();
    const exact = all.filter((layer) =>
      [layer.name, layer.name.replace(/\.[a-z]+$/i, "")].some((own) =>
        `/${own.trim().toLowerCase()}/`.includes(`/${wanted}/`),
      ),
    );
    return exact.length > 0 || fallback !== "none"
      ? exact
      : all.filter((layer) => layer.name.toLowerCase().includes(wanted));
  }

  private asked<Item extends Layer>(file: string, noun: string, all: Item[], fallback: Fallback): Item[] | null {
    const { wanted } = this;
    if (!wanted || (this.isMet && all.length === 1)) return null;
    const found = this.called(wanted.name, all, fallback);
    if (found.length === 1 || (found.length > 1 && fallback === "all")) {
      this.isMet = true;
      return found;
    }
    // The one file of an archive may have layers of its own.
    if (this.isMet || (fallback === "none" && all.length === 1) || (fallback === "all" && !wanted.isStrict))
      return null;
    throw new ScenarioError(
      `${file} has no one ${noun} ${show(wanted.name)} among ${namesOf(all)}. ${this.remedy(all)}`,
      { code: "not-found" },
    );
  }

  private unasked<Item extends Layer>(file: string, noun: string, all: Item[], fallback: Fallback): Item[] {
    const shown = all.some(({ isHidden }) => !isHidden) ? all.filter(({ isHidden }) => !isHidden) : all;
    if (all.length === 0)
      throw new ScenarioError(`${file} holds no table. Check that it is the right file.`, { code: "missing" });
    if (shown.length === 1) return shown;
    const named = this.called(this.table, shown, fallback);
    const isNamed = named.length === 1 || (named.length > 1 && fallback === "all");
    if (!isNamed && fallback === "none")
      throw new ScenarioError(`${file} holds ${namesOf(shown)}. ${this.remedy(shown)}`, { code: "ambiguous-value" });
    const chosen = isNamed ? named : fallback === "first" ? shown.slice(0, 1) : shown;
    const what = chosen === shown ? `all its ${noun}s together` : `the ${noun} ${namesOf(chosen)}`;
    this.warn(`${file}: taking ${what} of ${namesOf(shown)} as ${this.table}. ${this.remedy(shown)}`, {
      code: "assumed",
    });
    return chosen;
  }

  private remedy(all: Layer[]): string {
    return `Choose one as in ${option("layers", { [this.table]: all.at(-1)?.name ?? "NAME" })}; ${option("sheet")} holds for all tables at once.`;
  }
}

function namesOf(layers: Layer[]): string {
  return (
    layers
      .slice(0, 10)
      .map(({ name }) => show(name))
      .join(", ") + (layers.length > 10 ? " and more" : "")
  );
}
