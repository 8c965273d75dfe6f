// The map, with its toolbar and everything that floats over it.
import type { Schedule } from "@wakeset/library";
import { Layers, Map as MapIcon, Maximize, Minus, Pause, Play, Plus } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { FieldMap } from "../map/map";
import { timeIn } from "../plan/wording";
import type { Site } from "../site/site";
import type { Kind } from "../project/project";
import { KINDS } from "../site/table";
import { clock, moment, names, notice, plan, project, schedule, site } from "../state/store";
import {
  chosenItem,
  coverage,
  isMapDark,
  layers,
  scene,
  showsLabels,
  showsTiles,
  tileServer,
  tool,
} from "../state/view";
import { useWork, usePlayer } from "./hooks";
import { Legend } from "./legend";
import { IconButton, Menu, TextBox } from "./parts";
import { Toolbar, ToolHint } from "./toolbar";

const LARGEST_SHADED = 30_000;
/** The steps of the time slider, where a schedule has none of its own. */
const FRAMES = 200;
const TILE_BOXES = { url: "Tile server", credit: "Its credit", link: "Its link" };

/** Until the user says, coverage is shown where areas, walls or terrain make it tell. */
function showsCoverage(): boolean {
  const { areas, obstacles, ground } = site.value?.scenario ?? {};
  return layers.value.coverage ?? Boolean(areas?.length || obstacles?.length || ground);
}

function Shading(): null {
  const [field, shown, isOn] = [site.value, plan.value, showsCoverage()];
  const { value } = useWork(
    (worker) =>
      isOn && shown && field && field.count("sensor") <= LARGEST_SHADED
        ? worker.call("coverageOf", field.scenario, shown)
        : undefined,
    [shown, isOn],
  );
  useLayoutEffect(() => void (coverage.value = value?.x.length ? value : undefined), [value]);
  return null;
}

function LayersMenu(): VNode {
  const box = (layer: keyof typeof layers.value, label: string, checked = layers.value[layer]): VNode => (
    <label class="check">
      <input
        type="checkbox"
        checked={checked}
        onChange={(): void => void (layers.value = { ...layers.value, [layer]: !checked })}
      />
      {label}
    </label>
  );
  return (
    <Menu icon={Layers} label="Layers" kind="layers">
      {box("labels", "Names", showsLabels.value)}
      {project.value.job !== "gateways" && box("ranges", "Ranges, ignoring walls and hills")}
      {project.value.job !== "gateways" &&
        !schedule.value &&
        (site.value?.count("sensor") ?? 0) <= LARGEST_SHADED &&
        box("coverage", "Coverage", showsCoverage())}
      {site.value?.reading.isInDegrees &&
        (["url", "credit", "link"] as const).map((key) => (
          <label class="setting">
            <span>{TILE_BOXES[key]}</span>
            <TextBox
              value={tileServer.value[key]}
              onCommit={(text): void => void (tileServer.value = { ...tileServer.value, [key]: text })}
            />
          </label>
        ))}
      <p class="hint" id="keys">
        On the map, arrows pan, + and − zoom, and 0 fits. S, T and G choose the next sensor, target and gateway. Enter
        fails the chosen sensor, Shift with an arrow moves it, and Delete removes it. With a tool, Enter clicks at the
        cross.
      </p>
    </Menu>
  );
}

/** The row with this id or, failing that, with this id in another case. Returns -1 where there is none. */
function rowLike(field: Site, kind: Kind, id: string): number {
  const isLike = (own: unknown): boolean => String(own).toLowerCase() === id.toLowerCase();
  const { site: siteIds, id: ids } = field.tables[kind];
  return field.rowsAt(kind, id).at(0) ?? Array.from<unknown>(siteIds ?? ids ?? []).findIndex(isLike);
}

function Finder({ map }: { map: FieldMap }): VNode {
  const find = ({ key, currentTarget }: { key: string; currentTarget: HTMLInputElement }): void => {
    const id = currentTarget.value.trim();
    if (key !== "Enter" || !id) return;
    const found = KINDS.map((kind) => ({ kind, row: site.value ? rowLike(site.value, kind, id) : -1 })).filter(
      (item) => item.row >= 0 && !(item.kind === "target" && site.value?.isGrid(item)),
    );
    const numbered = names.value?.siteNumbered(Number(id.replace(/^no\.?/i, "")));
    const row = numbered === undefined ? undefined : site.value?.rowsAt("sensor", numbered).at(0);
    if (row !== undefined) found.unshift({ kind: "sensor", row });
    // A sensor and a target may share an id, so Enter again goes to the other.
    if (found.length > 0) map.visit(found.find(({ kind }) => kind !== chosenItem.value?.kind) ?? found[0]);
    else notice.value = { text: `Nothing here has the id “${id}”.`, isError: true };
  };
  return <input id="find" type="search" placeholder="Find an id" aria-label="Find an id" onKeyDown={find} />;
}

function Player({ field, shown: { lifetime, shifts } }: { field: Site; shown: Schedule }): VNode {
  const slot = Number(project.value.settings.slot);
  const frames = slot > 0 ? Math.round(lifetime / slot) : FRAMES;
  const frame = Math.round((frames * clock.value) / lifetime);
  const go = (to: number): boolean =>
    (clock.value = slot > 0 ? slot * Math.min(to, frames) : (lifetime * Math.min(to, frames)) / frames) < lifetime;
  const [plays, setPlays] = usePlayer(
    Math.max(60, Math.min(400, 8000 / frames)),
    () =>
      // It ends at the start, so that the next change does not apply to spent batteries.
      go(frame + Math.ceil(frames / FRAMES)) || !go(0),
  );
  useEffect(() => setPlays(false), [shifts]);
  const toggle = (): void => {
    if (frame === frames) go(0);
    setPlays(!plays);
  };
  return (
    <>
      <IconButton icon={plays ? Pause : Play} label={plays ? "Pause" : "Play"} onClick={toggle} />
      <input
        type="range"
        aria-label="Time"
        min={0}
        max={frames}
        value={frame}
        onInput={({ currentTarget }): void => void go(currentTarget.valueAsNumber)}
      />
      <output>
        After {timeIn(field, field.elapsed + clock.value)}, shift {(moment.value?.shift ?? 0) + 1} of {shifts.length}
        {clock.value > 0 && <small>Changes apply from here.</small>}
      </output>
    </>
  );
}

function Credit(): VNode {
  const { credit, link } = tileServer.value;
  return (
    <a id="credit" href={/^https?:\/\//.test(link) ? link : undefined} target="_blank" rel="noreferrer">
      {credit}
    </a>
  );
}

export function Stage(): VNode {
  const map = useMemo(() => new FieldMap(), []);
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => map.attach(element.current as HTMLElement), []);
  const press = (event: KeyboardEvent): void => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey && map.pressKey(event.key, event.shiftKey))
      event.preventDefault();
  };
  const [field, shown] = [site.value, scene.value];
  return (
    <>
      <Toolbar>
        <Finder map={map} />
      </Toolbar>
      <div id="stage" data-tool={tool.value}>
        <div id="frame" class={isMapDark.value ? "dark" : "light"}>
          <div
            id="map"
            ref={element}
            tabIndex={0}
            role="application"
            aria-label="Map"
            aria-describedby="keys"
            onKeyDown={press}
            onPointerDown={(): void => element.current?.focus({ preventScroll: true })}
          />
          <ToolHint />
          <div id="map-buttons">
            <IconButton icon={Plus} label="Zoom in" onClick={(): void => map.zoom(1)} />
            <IconButton icon={Minus} label="Zoom out" onClick={(): void => map.zoom(-1)} />
            <IconButton icon={Maximize} label="Fit the site" onClick={(): void => map.fit()} />
            <LayersMenu />
          </div>
          {field?.reading.isInDegrees && (
            <button
              type="button"
              id="tiles"
              aria-pressed={showsTiles.value}
              title="Fetches map tiles, which tells their server where your site is"
              onClick={(): void => void (layers.value = { ...layers.value, tiles: !showsTiles.value })}
            >
              <MapIcon size={16} />
              Background map
            </button>
          )}
          {showsTiles.value && <Credit />}
        </div>
      </div>
      {project.value.settings.question === "schedule" && (
        <div id="player">
          {field && schedule.value && schedule.value.shifts.length > 0 && (
            <Player field={field} shown={schedule.value} />
          )}
        </div>
      )}
      {shown ? <Legend scene={shown} /> : <ul id="legend" />}
      <Shading />
    </>
  );
}
