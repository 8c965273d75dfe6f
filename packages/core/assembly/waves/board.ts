import { blank, Bytes, Ints } from "../base/arrays";
import { Random } from "../base/random";
import { Selection } from "../coverage/selection";
import { Field } from "../field/field";
import { Clusters } from "../subproblem/clusters";
import { Cutter } from "../subproblem/cutter";
import { Tiling } from "../subproblem/tiling";

/** A field as the waves see it: cut into tiles, with an owner for each target that still needs care. */
@final
export class Board {
  /** Only the forced sensors. */
  readonly base: Selection;
  /** The targets that are not covered by the forced sensors, nor beyond any plan. Reductions may close more. */
  readonly isOpen: Bytes;
  readonly tiling: Tiling;
  readonly cutter: Cutter;
  /** The tile that answers for each open target, and -1 for the others. */
  readonly owner: Ints;
  /** Names the tiles of `cutOnce`, for the waves that go on from each other. It is even. */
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

  /** With clusters, the small ones are kept whole. */
  cutIntoTiles(selection: Selection, clusters: Clusters | null): void {
    const pairs = this.field.sensorsOf;
    this.tiling.cut(selection, clusters);
    for (let target = 0; target < this.field.targetCount; target++) {
      const count = this.isOpen[target] ? pairs.degree(target) : 0;
      this.owner[target] = -1;
      for (let i = 0; i < count && this.owner[target] < 0; i++) {
        const node = pairs.other[pairs.start[target] + ((i + (count >> 1)) % count)];
        if (this.field.isOpen(node)) this.owner[target] = this.tiling.tileOf[node];
      }
    }
  }
}
