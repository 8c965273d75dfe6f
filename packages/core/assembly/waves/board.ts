import { blank, Bytes, Ints } from "../base/arrays";
import { Random } from "../base/random";
import { Selection } from "../coverage/selection";
import { Field } from "../field/field";
import { Clusters } from "../subproblem/clusters";
import { Cutter } from "../subproblem/cutter";
import { Tiling } from "../subproblem/tiling";

/** The state that waves share: a field, its division into tiles, and the tile that owns each target still to cover. */
@final
export class Board {
  /** The selection in which only the sinks and the forced sensors are awake. */
  readonly base: Selection;
  /** Marks the targets that can be covered and that the forced sensors leave uncovered. Reductions may clear more. */
  readonly isOpen: Bytes;
  readonly tiling: Tiling;
  readonly cutter: Cutter;
  /** The tile responsible for each target marked in `isOpen`, and -1 for the other targets. */
  readonly owner: Ints;
  /**
   * An even number that identifies the tiling made by `cutOnce`, so that a wave can resume from an earlier wave on the
   * same tiles. 0 before that call.
   */
  series: i32 = 0;

  constructor(
    readonly field: Field,
    readonly random: Random,
    tileSize: f64,
  ) {
    const base = new Selection(field);
    this.base = base;
    this.isOpen = blank<u8>(field.targetCount);
    this.tiling = new Tiling(field.nodeCount, random, tileSize);
    this.cutter = new Cutter(field);
    this.owner = blank<i32>(field.targetCount);
    this.cutter.owner = this.owner;
    for (let target = 0; target < field.targetCount; target++) this.isOpen[target] = u8(base.left[target] > 0);
  }

  cutOnce(selection: Selection, clusters: Clusters | null): Board {
    if (this.series > 0) return this;
    this.cutIntoTiles(selection, clusters);
    this.series = 2 + 2 * this.random.below(1 << 29);
    return this;
  }

  /** If `clusters` is given, no small cluster is split between tiles. */
  cutIntoTiles(selection: Selection, clusters: Clusters | null): void {
    const pairs = this.field.sensorsOf;
    this.tiling.cut(selection, clusters);
    for (let target = 0; target < this.field.targetCount; target++) {
      const count = this.isOpen[target] ? pairs.degree(target) : 0;
      this.owner[target] = -1;
      for (let i = 0; i < count && this.owner[target] < 0; i++) {
        const node = pairs.other[pairs.start[target] + ((i + (count >> 1)) % count)];
        if (this.field.hasChoice(node)) this.owner[target] = this.tiling.tileOf[node];
      }
    }
  }
}
