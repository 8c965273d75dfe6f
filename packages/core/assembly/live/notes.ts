import { Floats, zeros } from "../base/arrays";
import { Field } from "../field/field";
import { Note } from "./wire";

/** The table that is shared with the wrapper, addressed by the field's own numbers for nodes and targets. */
@final
export class Notes {
  readonly values: Floats;

  constructor(private readonly field: Field) {
    this.values = zeros<f64>(Note.count * field.nodeCount + field.targetCount);
  }

  @inline get(node: i32, note: Note): i32 {
    return i32(this.values[Note.count * this.field.nodeRow[node] + note]);
  }

  @inline set(node: i32, note: Note, value: f64): void {
    this.values[Note.count * this.field.nodeRow[node] + note] = value;
  }

  @inline ofTarget(target: i32): i32 {
    return i32(this.values[Note.count * this.field.nodeCount + this.field.targetRow[target]]);
  }

  @inline setTarget(target: i32, value: f64): void {
    this.values[Note.count * this.field.nodeCount + this.field.targetRow[target]] = value;
  }
}
