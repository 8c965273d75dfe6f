// Describes the item that is chosen on the map, and offers what can be done to it.
import { counted } from "@wakeset/library/page";
import type { VNode } from "preact";
import { X } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { awakeAt, labelOf, type Scene } from "../map/scene";
import { buysSensors, replacementAt } from "../plan/purchase";
import { chargeIn, describePlace, money, percent, timeIn, whyShort } from "../plan/wording";
import type { Item, Site } from "../site/site";
import { nounFor, remove, replaceDevice, setCharge, toggleFailure } from "../state/editing";
import { moment, plan, project } from "../state/store";
import { chosen, detectors, guest } from "../state/view";
import { LARGEST_EXPLAINED, useWork } from "./hooks";
import { IconButton, TextBox } from "./parts";
import { Dependents } from "./what-if";

const MOST_DETECTORS = 6;

function describe(scene: Scene, { kind, row }: Item): string[] {
  const { site, targets, loads, charges } = scene;
  const noun = nounFor(site, "sensor");
  if (kind === "sink") {
    const standing =
      site.scenario.sinkCost === undefined
        ? []
        : [
            site.waivedAt(row) > 0
              ? `You placed it, so every plan may use it.${loads.has(row) ? " It is counted among the new ones." : ""}`
              : site.stands(row)
                ? "You own it, so it is not counted among the new ones."
                : loads.has(row)
                  ? "It is new."
                  : "A possible site.",
          ];
    return [...standing, `It serves ${counted(loads.get(row) ?? 0, noun)}.`];
  }
  if (kind === "target") {
    const target = targets[row];
    if (!target) return [];
    return [
      Number.isNaN(target.probability)
        ? !target.covered
          ? "Not covered."
          : charges
            ? "Covered in every shift."
            : "Covered."
        : target.covered
          ? `Detected with ${percent(target.probability)}.`
          : `Not covered: ${whyShort(target, noun)}.`,
    ];
  }
  if (site.hasFailed(row))
    return [
      site.wasOffInFile(row)
        ? "Its file turns it off."
        : buysSensors(site)
          ? "Failed. Replace it to order a new one for this site, or restore it if it works again."
          : "Failed. If it is mended, or replaced where it stands, restore it.",
    ];
  if (scene.failed.includes(row)) return ["Shown as failed. The project is not changed."];
  if (scene.toTakeDown?.includes(row)) return ["It is installed, and the orders take it down."];
  if (site.isExcluded(row)) return ["It lies in an excluded zone."];
  const awake = awakeAt(scene, row);
  const { role, next, heading } = awake?.entry ?? {};
  return [
    !awake
      ? charges
        ? "Asleep in this shift."
        : noun === "node" || plan.value?.active.some(({ id }) => id === site.idOf({ kind, row }))
          ? "It has no route."
          : "Not used."
      : site.count("target") === 0
        ? ""
        : role === "sense"
          ? `Sensing${heading === undefined ? "" : `, facing ${Math.round(heading) % 360}°`}.`
          : "Only forwarding.",
    awake && scene.toInstall?.includes(awake) ? "It is still to be installed." : "",
    site.project.job !== "gateways" && site.tables.sensor.force?.[row] === "on" ? "Every plan uses it." : "",
    next ? `It sends to ${scene.names?.siteOf(next) ?? next}.` : "",
    awake && awake.next?.kind === "sensor" && awake.sink >= 0
      ? `Its gateway is ${site.idOf({ kind: "sink", row: awake.sink })}.`
      : "",
    charges
      ? `Its battery has ${chargeIn(site, charges.get(row)?.charge ?? site.valueOf(row, "battery", 1))} left.`
      : "",
  ].filter(Boolean);
}

function Detectors({ scene, row }: { scene: Scene; row: number }): VNode {
  // The scenario does not have what a guest supposes.
  const shown = guest.value ? undefined : plan.value;
  const { value } = useWork((worker) => shown && worker.call("detectorsOf", scene.site.scenario, shown), [shown]);
  const strongest = value?.[row]?.slice(0, MOST_DETECTORS) ?? [];
  useEffect(() => {
    detectors.value = strongest.map(({ sensor }) => sensor);
    return (): void => void (detectors.value = []);
  }, [value, row]);
  return (
    <>
      {strongest.map(({ sensor, p }) => (
        <p class="hint">
          {scene.names?.siteOf(sensor) ?? sensor} detects it with {percent(p)}.
        </p>
      ))}
    </>
  );
}

/** The price of a replacement at a failed site, to set against that of the repair. */
function Replacement({ site, id }: { site: Site; id: string }): VNode | null {
  const { name, price = 0 } = replacementAt(site, project.value, id) ?? {};
  return name ? (
    <p class="hint">
      A new {name} there costs {money(site.scenario, price)}.
    </p>
  ) : null;
}

export function Inspector({ scene, item }: { scene: Scene; item: Item }): VNode {
  const { site } = scene;
  const noun = nounFor(site, item.kind);
  const { at } = site.referenceTo(item);
  const [id, label] = [site.idOf(item), labelOf(scene, item)];
  const { device, cost } = site.tables[item.kind];
  const isPlanned = (item.kind === "sink" ? plan.value?.sinks : item.kind === "sensor" ? plan.value?.active : [])?.some(
    (own) => own.id === id,
  );
  const isReplaceable = item.kind === "sensor" && site.hasFailed(item.row) && buysSensors(site) && !scene.charges;
  const time = site.elapsed + (moment.value?.time ?? 0);
  const when = time > 0 && ` after ${timeIn(site, time)}`;
  return (
    <div class="card" id="inspector" aria-live="polite">
      <div class="heading">
        <h3>
          {noun[0].toUpperCase() + noun.slice(1)} {label === id ? site.siteIdOf(item) : label}
        </h3>
        <IconButton icon={X} label="Close" onClick={(): void => void (chosen.value = undefined)} />
      </div>
      <p>{describe(scene, item).join(" ")}</p>
      {at && (
        <p class="hint">
          {describePlace(at)}
          {scene.names?.numberOf(id) && item.kind === "sensor" && `. Its id in the tables is ${site.siteIdOf(item)}.`}
        </p>
      )}
      {isPlanned && device?.[item.row] && (
        <p>
          Device: {device[item.row]}. With its site, it costs{" "}
          {money(site.scenario, Number(cost?.[item.row]) + (item.kind === "sink" ? site.waivedAt(item.row) : 0))}.
        </p>
      )}
      {item.kind === "sensor" && site.hasFailed(item.row) && <Replacement site={site} id={site.siteIdOf(item)} />}
      {isPlanned && plan.value && item.kind === "sensor" && site.count("sensor") <= LARGEST_EXPLAINED && (
        <Dependents field={site} plan={plan.value} id={id} />
      )}
      {item.kind === "sensor" && scene.charges && !site.hasFailed(item.row) && (
        <label class="setting">
          <span>Charge of a new or measured battery</span>
          <span class="box">
            <TextBox value="" onCommit={(text): void => setCharge(site, item, text)} />
            <span>{site.scenario.timeUnit && "mAh"}</span>
          </span>
        </label>
      )}
      {item.kind === "target" && <Detectors scene={scene} row={item.row} />}
      <div class="buttons">
        {isReplaceable && (
          <button type="button" class="primary" onClick={(): void => replaceDevice(site, item)}>
            Replace it
          </button>
        )}
        {item.kind === "sensor" && (
          <button
            type="button"
            class={isReplaceable ? "" : "primary"}
            onClick={(): void => toggleFailure(site, item.row)}
          >
            {site.hasFailed(item.row) ? "Restore it" : "Mark as failed"}
          </button>
        )}
        <button type="button" onClick={(): void => remove(site, item)}>
          Remove it
        </button>
        {when && <span class="hint">{when}</span>}
      </div>
    </div>
  );
}
