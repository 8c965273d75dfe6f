import { blank, copyOf, Floats, Ints, Longs, zeros } from "../base/arrays";
import { levelOf, penalty } from "./levels";
import { Scores } from "./scores";
import { Selection } from "./selection";

/** A target's first sensor does nothing for its backup, so what it lacks of a plain cover is penalised as well. */
function penaltyOf(left: f64, strongest: f64): i32 {
  return penalty(levelOf(left)) + penalty(levelOf(left - strongest));
}

/** Where each target must stay covered without its strongest sensor. */
@final
export class BackupScores extends Scores {
  private readonly strongest: Floats;
  private readonly second: Floats;
  /** Each target has a run of *seats* for its sensing sensors, from `sensorsOf.start`. A seat holds the share and its loss. */
  private readonly seatsEnd: Ints;
  private readonly seatSensor: Ints;
  private readonly seatShare: Floats;
  private readonly seatLoss: Longs;

  constructor(plan: Selection) {
    super(plan);
    const pairs = plan.field.sensorsOf;
    this.strongest = plan.strongest;
    this.second = zeros<f64>(pairs.ownerCount);
    this.seatsEnd = copyOf<i32>(pairs.start);
    this.seatSensor = blank<i32>(pairs.count);
    this.seatShare = blank<f64>(pairs.count);
    this.seatLoss = blank<i64>(pairs.count);
  }

  add(sensor: i32, view: i32): void {
    const pairs = this.field.seenBy;
    for (let e = pairs.start[view]; e < pairs.start[view + 1]; e++) {
      const target = pairs.other[e];
      const seat = this.seatsEnd[target]++;
      this.seatSensor[seat] = sensor;
      this.seatShare[seat] = pairs.value[e];
      this.seatLoss[seat] = 0;
      this.recount(target);
    }
  }

  remove(sensor: i32, view: i32): void {
    const pairs = this.field.seenBy;
    for (let e = pairs.start[view]; e < pairs.start[view + 1]; e++) {
      const target = pairs.other[e];
      const last = --this.seatsEnd[target];
      let seat = last;
      while (this.seatSensor[seat] != sensor) seat--;
      this.seatSensor[seat] = this.seatSensor[last];
      this.seatShare[seat] = this.seatShare[last];
      this.seatLoss[seat] = this.seatLoss[last];
      this.recount(target);
    }
    this.loss[sensor] = 0;
  }

  /** Works out afresh what a target has left, and what each of its sensors means to it. */
  private recount(target: i32): void {
    const first = this.field.sensorsOf.start[target];
    const end = this.seatsEnd[target];
    let left = this.field.demand[target];
    let strongest = this.field.reserve![target];
    let second: f64 = 0;
    for (let seat = first; seat < end; seat++) {
      const share = this.seatShare[seat];
      const weaker = share < strongest ? share : strongest;
      left -= weaker;
      strongest += share - weaker;
      if (weaker > second) second = weaker;
    }
    this.shortCount += i32(left > 0) - i32(this.left[target] > 0);
    this.left[target] = left;
    this.strongest[target] = strongest;
    this.second[target] = second;
    if (left > 0 && !this.isListed[target]) this.short.push(target);
    this.isListed[target] |= u8(left > 0);
    for (let seat = first; seat < end; seat++) {
      const loss = this.lossOn(target, this.seatShare[seat]);
      this.loss[this.seatSensor[seat]] += loss - this.seatLoss[seat];
      this.seatLoss[seat] = loss;
    }
    this.work += 8 + 6 * (end - first);
  }

  raiseUrgencies(): void {
    super.raiseUrgencies();
    for (let i = 0; i < this.short.size; i++) this.recount(this.short.at(i));
  }

  weighViewsOf(chosen: i32): void {
    const pairs = this.field.viewsOf;
    for (let i = 0, count = this.beginWeighing(chosen); i < count; i++) {
      const target = this.near[i];
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++)
        this.benefit[pairs.other[e]] += this.benefitOn(target, pairs.value[e]);
      this.work += 4 + 3 * pairs.degree(target);
    }
  }

  benefitOn(target: i32, share: f64): i64 {
    const left = this.left[target];
    const strongest = this.strongest[target];
    const weaker = share < strongest ? share : strongest;
    return this.urgency[target] * (penaltyOf(left, strongest) - penaltyOf(left - weaker, strongest + share - weaker));
  }

  lossOn(target: i32, share: f64): i64 {
    const left = this.left[target];
    const strongest = this.strongest[target];
    const second = this.second[target];
    const without = share < strongest ? penaltyOf(left + share, strongest) : penaltyOf(left + second, second);
    return this.urgency[target] * (without - penaltyOf(left, strongest));
  }
}
