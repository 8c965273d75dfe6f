import { blank, Ints } from "../base/arrays";
import { List, Marks } from "../base/lists";
import { Network } from "./network";

/**
 * The pieces into which a network falls around a tear. They are flooded side by side until only one is still
 * growing, so the work follows the small pieces. That one, with all that was not met, is the *main* piece.
 */
@final
export class Pieces {
  /** The vertices that were met, nearest to the tear first. The first `count` each began a piece. */
  readonly met: List;
  count: i32 = 0;
  private main: i32 = 0;
  private readonly isMet: Marks;
  private readonly label: Ints;
  private readonly mergedInto: Ints;
  private readonly unexpanded: Ints;

  constructor(private readonly network: Network) {
    const count = network.heard.length;
    this.met = new List(count);
    this.isMet = new Marks(count);
    this.label = blank<i32>(count);
    this.mergedInto = blank<i32>(count);
    this.unexpanded = blank<i32>(count);
  }

  /** Starts from those of some vertices that are awake. */
  flood(around: List): void {
    const network = this.network;
    const met = this.met;
    met.size = 0;
    this.isMet.clear();
    for (let i = 0; i < around.size; i++) {
      if (!network.isAwake[around.at(i)]) continue;
      this.mergedInto[met.size] = met.size;
      this.unexpanded[met.size] = 1;
      this.add(around.at(i), met.size);
    }
    this.count = met.size;
    let head = 0;
    for (let growing = met.size; growing > 1; head++) {
      const vertex = met.at(head);
      const piece = this.pieceOf(vertex);
      for (let e = network.links.start[vertex], end = e + network.heard[vertex]; e < end; e++) {
        const peer = network.peers[e];
        if (!network.isAwake[peer]) continue;
        if (!this.isMet.has(peer)) {
          this.add(peer, piece);
          this.unexpanded[piece]++;
        } else if (this.pieceOf(peer) != piece) {
          this.unexpanded[piece] += this.unexpanded[this.pieceOf(peer)];
          this.mergedInto[this.pieceOf(peer)] = piece;
          growing--;
        }
      }
      if (--this.unexpanded[piece] == 0) growing--;
      network.work += 6 + 3 * network.heard[vertex];
    }
    this.main = this.pieceOf(met.at(min(head, met.size - 1)));
  }

  @inline add(vertex: i32, piece: i32): void {
    this.isMet.add(vertex);
    this.label[vertex] = piece;
    this.met.push(vertex);
  }

  @inline pieceOf(vertex: i32): i32 {
    let piece = this.isMet.has(vertex) ? this.label[vertex] : this.main;
    while (this.mergedInto[piece] != piece) piece = this.mergedInto[piece];
    return piece;
  }

  /** Whether this number still names a piece other than the main one. */
  @inline isLoose(piece: i32): bool {
    return this.mergedInto[piece] == piece && piece != this.main;
  }

  /** Joins a loose piece to that of a vertex. */
  @inline join(piece: i32, vertex: i32): void {
    this.mergedInto[piece] = this.pieceOf(vertex);
  }
}
