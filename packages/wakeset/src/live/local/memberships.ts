import type { Quota } from "@wakeset/model";
import type { Inventory } from "../inventory";
import type { LivePlan } from "../live-plan";

const NO_GROUPS: readonly number[] = [];
const NO_MEMBERS: ReadonlySet<number> = new Set();

/** The scenario's groups and leaves by node, and each group's awake members. A sensor that is moved keeps both. */
export class Memberships {
  private readonly groupsByOrigin = new Map<number, number[]>();
  private readonly leafOrigins = new Set<number>();
  private readonly most: number[];
  private readonly awake = new Map<number, Set<number>>();
  private readonly origins: number[];

  constructor(quotas: Quota[], leaves: Uint8Array | null, sensorNodes: number[], inventory: Inventory, live: LivePlan) {
    const { origins } = inventory.sensors;
    this.origins = origins;
    this.most = quotas.map(({ most }) => most);
    leaves?.forEach((isLeaf, row) => isLeaf && this.leafOrigins.add(origins[sensorNodes[row]]));
    quotas.forEach(({ rows }, group) => {
      for (const row of rows) {
        const node = sensorNodes[row];
        this.groupsByOrigin.set(origins[node], [...this.groupsOf(node), group]);
        if (live.duties[node]) this.awake.set(group, (this.awake.get(group) ?? new Set<number>()).add(node));
      }
    });
    live.onWake = this.hasGroups ? (node, change): void => this.count(node, change) : null;
  }

  get hasGroups(): boolean {
    return this.most.length > 0;
  }

  isLeaf(node: number): boolean {
    return this.leafOrigins.has(this.origins[node]);
  }

  groupsOf(node: number): readonly number[] {
    return this.groupsByOrigin.get(this.origins[node]) ?? NO_GROUPS;
  }

  awakeIn(group: number): ReadonlySet<number> {
    return this.awake.get(group) ?? NO_MEMBERS;
  }

  /** How many more of a group's sensors may be awake. */
  roomIn(group: number): number {
    return this.most[group] - this.awakeIn(group).size;
  }

  private count(node: number, change: number): void {
    for (const group of this.groupsOf(node)) {
      const members = this.awake.get(group) ?? new Set();
      if (change > 0) this.awake.set(group, members.add(node));
      else members.delete(node);
    }
  }
}
