import { filled, Floats } from "../base/arrays";
import { Input, Setting } from "../wire";
import { Request } from "./request";

const EARTH_RADIUS: f64 = 6_371_000;
/** Effective earth radius factors: refraction bends light and radio waves as if the earth were this much larger. */
const SIGHT_EARTH: f64 = 7.0 / 6.0;
const RADIO_EARTH: f64 = 4.0 / 3.0;
/** A radio link must clear the ground by this fraction of the radius of its first Fresnel zone. */
const FRESNEL_SHARE: f64 = 0.6;
/**
 * A tolerance with two uses: a line may dip this many metres into the ground, and a grid crossing within this many
 * cells of an end of the line is ignored.
 */
const GRAZE: f64 = 1e-6;
/**
 * Maximum elevations are stored for squares of 2^SQUARE_BITS cells on a side. Smaller squares let more segments of a
 * line be skipped, but there are more segments to test.
 */
const SQUARE_BITS = 3;
/** Most blocked lines are blocked far from their ends, so this many points are probed before the full scan. */
const FIRST_PROBES = 7;

/**
 * Tests lines of sight over a grid of elevations. A position is three numbers: its column and row in the grid, and its
 * height above sea level.
 */
@final
export class Ground {
  readonly blocksSensing: bool;
  readonly blocksRadio: bool;
  /** NaN for a cell with no value, which blocks nothing. */
  private readonly elevations: StaticArray<f32>;
  private readonly columns: i32;
  private readonly rows: i32;
  private readonly nodes: Floats;
  private readonly targets: Floats;
  private readonly metresPerUnit: f64;
  private readonly wavelength: f64;
  /** For each square: the highest elevation in the 2 × 2 block of squares that starts there. */
  private readonly highest: StaticArray<f32>;
  private readonly squareColumns: i32;
  // The line being tested. At a fraction s of its length, the earth's curvature raises the ground by `bulge` × s(1 −
  // s), and the Fresnel clearance is `zone` × √(s(1 − s)).
  private column: f64 = 0;
  private row: f64 = 0;
  private top: f64 = 0;
  private across: f64 = 0;
  private down: f64 = 0;
  private rise: f64 = 0;
  private bulge: f64 = 0;
  private zone: f64 = 0;

  constructor(request: Request) {
    const columns = request.count(Setting.groundColumns);
    const rows = request.count(Setting.groundRows);
    const squareColumns = (columns >> SQUARE_BITS) + 1;
    this.blocksSensing = request.isSet(Setting.groundBlocksSensing);
    this.blocksRadio = request.isSet(Setting.groundBlocksRadio);
    this.elevations = changetype<StaticArray<f32>>(request.column(Input.elevations));
    this.columns = columns;
    this.rows = rows;
    this.nodes = request.column(Input.nodesOnGround);
    this.targets = request.column(Input.targetsOnGround);
    this.metresPerUnit = request.setting(Setting.metresPerUnit);
    this.wavelength = request.setting(Setting.wavelength);
    this.squareColumns = squareColumns;
    this.highest = filled<f32>(squareColumns * ((rows >> SQUARE_BITS) + 1), -Infinity);
    this.findHighest();
  }

  private findHighest(): void {
    const highest = this.highest;
    const width = this.squareColumns;
    for (let row = 0; row < this.rows; row++) {
      for (let column = 0; column < this.columns; column++) {
        const square = (row >> SQUARE_BITS) * width + (column >> SQUARE_BITS);
        const elevation = this.elevations[row * this.columns + column];
        if (elevation > highest[square]) highest[square] = elevation;
      }
    }
    for (let square = 0; square + 1 < highest.length; square++)
      if ((square + 1) % width > 0) highest[square] = max(highest[square], highest[square + 1]);
    for (let square = 0; square + width < highest.length; square++)
      highest[square] = max(highest[square], highest[square + width]);
  }

  /**
   * Whether the ground blocks sensing. This and `parts`, which tests a radio link, take input rows and the squared
   * distance between the two ends.
   */
  hides(node: i32, target: i32, square: f64): bool {
    return this.blocksSensing && this.blocks(this.nodes, node, this.targets, target, square, SIGHT_EARTH, 0);
  }

  parts(node: i32, other: i32, square: f64): bool {
    return this.blocks(
      this.nodes,
      min(node, other),
      this.nodes,
      max(node, other),
      square,
      RADIO_EARTH,
      this.wavelength,
    );
  }

  private blocks(from: Floats, a: i32, to: Floats, b: i32, square: f64, earth: f64, wavelength: f64): bool {
    this.across = to[3 * b] - (this.column = from[3 * a]);
    this.down = to[3 * b + 1] - (this.row = from[3 * a + 1]);
    this.rise = to[3 * b + 2] - (this.top = from[3 * a + 2]);
    const level = max(0, square * this.metresPerUnit * this.metresPerUnit - this.rise * this.rise);
    this.bulge = level / (2 * earth * EARTH_RADIUS);
    this.zone = FRESNEL_SHARE * sqrt(wavelength * sqrt(level));
    const isWide = abs(this.across) > abs(this.down);
    const length = isWide ? abs(this.across) : abs(this.down);
    // Probe from the middle outward: at 4, 5, 3, 6, 2, 7 and 1 eighths of the length.
    for (let probe = 1; probe <= FIRST_PROBES && length > 2 * FIRST_PROBES; probe++) {
      const share = 0.5 + f64(probe & 1 ? -(probe >> 1) : probe >> 1) / (FIRST_PROBES + 1);
      if (this.isBelowAt(isWide, floor(isWide ? this.column + share * this.across : this.row + share * this.down)))
        return true;
    }
    // Each segment is shorter than a square, so that it lies within one 2 × 2 block of squares.
    const segments = 1 + i32(length / f64((1 << SQUARE_BITS) - 1));
    for (let i = 0; i < segments; i++) {
      const first = f64(i) / segments;
      const last = f64(i + 1) / segments;
      if (!this.isClearlyFree(first, last) && (this.isBelowIn(true, first, last) || this.isBelowIn(false, first, last)))
        return true;
    }
    return false;
  }

  @inline private isClearlyFree(first: f64, last: f64): bool {
    const column = i32(this.column + (this.across < 0 ? last : first) * this.across);
    const row = i32(this.row + (this.down < 0 ? last : first) * this.down);
    const middle = last < 0.5 ? last : first > 0.5 ? first : 0.5;
    const lowest = this.top + (this.rise < 0 ? last : first) * this.rise - this.clearanceAt(middle);
    return lowest > this.highest[(row >> SQUARE_BITS) * this.squareColumns + (column >> SQUARE_BITS)];
  }

  /** The clearance that the line needs above the ground, at a fraction of its length. */
  @inline private clearanceAt(share: f64): f64 {
    const spread = share * (1 - share);
    return this.bulge * spread + (this.zone > 0 ? this.zone * sqrt(spread) : 0);
  }

  /**
   * Whether a segment is blocked at any point where it crosses a column of cell centres (or a row, if not `ofColumns`).
   */
  @inline private isBelowIn(ofColumns: bool, first: f64, last: f64): bool {
    const start = ofColumns ? this.column : this.row;
    const span = ofColumns ? this.across : this.down;
    const low = start + (span < 0 ? last : first) * span;
    const high = start + (span < 0 ? first : last) * span;
    for (let line = ceil(low - GRAZE); line <= high + GRAZE; line++) {
      const isInner = (line - start) * copysign(1, span) > GRAZE && (start + span - line) * copysign(1, span) > GRAZE;
      if (isInner && this.isBelowAt(ofColumns, line)) return true;
    }
    return false;
  }

  @inline private isBelowAt(isColumn: bool, line: f64): bool {
    const share = isColumn ? (line - this.column) / this.across : (line - this.row) / this.down;
    const along = isColumn ? this.row + share * this.down : this.column + share * this.across;
    const cell = min(i32(along), (isColumn ? this.rows : this.columns) - 2);
    const at = isColumn ? cell * this.columns + i32(line) : i32(line) * this.columns + cell;
    const near = f64(this.elevations[at]);
    const elevation = near + (along - cell) * (this.elevations[at + (isColumn ? this.columns : 1)] - near);
    return this.top + share * this.rise - this.clearanceAt(share) < elevation - GRAZE;
  }
}
