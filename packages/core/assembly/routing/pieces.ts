import { blank, Ints } from "../base/arrays";
import { List, Marks } from "../base/lists";
import { Network } from "./network";

/**
 * Finds the connected components (*pieces*) into which a network falls after some vertices are removed. A breadth-first
 * search grows all pieces at once and stops when only one is still growing, so the work is proportional to the small
 * pieces. That last piece, together with every unvisited vertex, is the *main* piece.
 */
@final
export class Pieces {
  /** The visited vertices, nearest to the removed ones first. Each of the first `count` started a piece. */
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

  /** Finds the pieces, starting from the awake vertices in `around`. */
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

  /** Whether a piece is still disconnected: it is not the main piece, and has not been merged into another. */
  @inline isLoose(piece: i32): bool {
    return this.mergedInto[piece] == piece && piece != this.main;
  }

  /** Merges a disconnected piece into the piece that contains `vertex`. */
  @inline join(piece: i32, vertex: i32): void {
    this.mergedInto[piece] = this.pieceOf(vertex);
  }
}
