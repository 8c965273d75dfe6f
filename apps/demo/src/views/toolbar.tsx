import {
  Ban,
  BrickWall,
  CircleDot,
  Diamond,
  Eraser,
  Grip,
  type LucideIcon,
  MousePointer2,
  Move,
  Pentagon,
  RadioTower,
  Ruler,
} from "lucide-preact";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { type Job, JOBS, type Tool } from "../project/jobs";
import { fileIn } from "../project/project";
import { scalePicture } from "../state/editing";
import { project } from "../state/store";
import { measured, sketch, tool } from "../state/view";
import { TextBox } from "./parts";

function toolsFor({ noun }: Job): Record<Tool, [icon: LucideIcon, label: string, hint: string]> {
  const device = noun === "camera" ? "mount" : noun;
  const corners = (shape: string): string => `Click each corner of ${shape}, then Finish.`;
  return {
    select: [MousePointer2, "Select", ""],
    move: [Move, "Move", `Drag a ${device}, a target or a gateway.`],
    sensor: [
      CircleDot,
      device[0].toUpperCase() + device.slice(1),
      noun === "node" ? "Click to add a node." : `Click to add a place where a ${noun} may go.`,
    ],
    target: [Diamond, "Target", "Click to add a target."],
    sink: [RadioTower, "Gateway", "Click to place a gateway."],
    wall: [BrickWall, "Wall", corners("the wall")],
    area: [Pentagon, "Area", corners("the area to cover")],
    sites: [Grip, "Sites", corners(`the area where ${noun}s may go`)],
    zone: [Ban, "Exclude", corners(`a zone where no ${noun === "node" ? "gateway" : noun} may stand`)],
    ruler: [Ruler, "Scale", "Click both ends of something whose true length you know."],
    remove: [Eraser, "Remove", `Click a ${device}, a target, a gateway, a wall or an outline.`],
  };
}

export function Toolbar({ children }: { children: VNode }): VNode {
  const job = JOBS[project.value.job];
  const tools = toolsFor(job);
  const take = (next: Tool, { detail }: MouseEvent): void => {
    tool.value = next;
    // A click that came from the keyboard has a count of 0.
    if (detail === 0) document.getElementById("map")?.focus();
  };
  return (
    <div id="toolbar">
      <div role="toolbar" aria-label="Tools">
        {job.tools
          .filter((own) => own !== "ruler" || fileIn(project.value, "picture"))
          .map((own) => {
            const [Icon, label, hint] = tools[own];
            return (
              <button
                type="button"
                aria-pressed={tool.value === own}
                title={hint}
                onClick={(event): void => take(own, event)}
              >
                <Icon size={17} />
                <span>{label}</span>
              </button>
            );
          })}
      </div>
      {children}
    </div>
  );
}

/** Asks for the true length of the line that was measured on the picture. */
function TrueLength({ length }: { length: number }): VNode {
  useEffect(() => document.getElementById("true-length")?.focus(), [length]);
  return (
    <label id="tool-hint" class="card">
      That is {Number(length.toPrecision(3))} m now. Its true length is
      <span class="box">
        <TextBox id="true-length" inputMode="decimal" value="" onCommit={(text): void => scalePicture(length, text)} />
        <span>m</span>
      </span>
    </label>
  );
}

export function ToolHint(): VNode | null {
  if (measured.value && !sketch.value) return <TrueLength length={measured.value} />;
  const [, , hint] = toolsFor(JOBS[project.value.job])[tool.value];
  const drawn = sketch.value;
  if (!hint) return null;
  return (
    <div id="tool-hint" class="card">
      <span class="either-hint">
        <span class="by-pointer">{hint}</span>
        <span class="by-keys">Move the cross with the arrows, then Enter clicks there.{drawn && " F finishes."}</span>
      </span>
      {drawn && (
        <button type="button" class="primary" disabled={!drawn.canFinish} onClick={drawn.finish}>
          Finish
        </button>
      )}
      {drawn && (
        <button type="button" onClick={drawn.cancel}>
          Cancel
        </button>
      )}
    </div>
  );
}
