// The list of orders, and what can be done with it.
import type { ActiveSensor, Plan } from "@wakeset/library";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { canMerge, linesOf, SHIFT_FIRST, titleOf, UNDOES_ITSELF, withMergedSets } from "../plan/orders";
import { buysSensors } from "../plan/purchase";
import { percent } from "../plan/wording";
import { withoutOrders } from "../project/actions";
import { planBefore, stillRouted } from "../project/network";
import type { OrderSet } from "../project/project";
import type { Site } from "../site/site";
import { downloadOrders } from "../state/downloads";
import { answer, change, isUndone, owned, plan, schedule } from "../state/store";
import { useWork } from "./hooks";
import { Fold, List } from "./parts";

/** What the installed sensors cover of an area as it is now, if no order is carried out. */
function CoverageMeanwhile({
  field,
  shown,
  orders,
}: {
  field: Site;
  shown: Plan;
  orders: readonly OrderSet[];
}): VNode | null {
  const { value } = useWork(
    (worker) => {
      const before = planBefore(shown, orders);
      if (!before || orders.some(({ reversal }) => reversal?.moved)) return undefined;
      const rowOf = (id: string): number => field.rowOf("sensor", id);
      const working = before.active.filter(({ id }) => rowOf(id) >= 0 && !field.isLost(rowOf(id)));
      const shareUnder = async (active: ActiveSensor[]): Promise<string> =>
        percent(
          (await worker.call("whatIf", field.scenario, { ...before, active, targets: shown.targets }, {})).areaShare ??
            0,
        );
      const routed = stillRouted(working, (id) => field.rowOf("sink", id) >= 0);
      const ofWorking = shareUnder(working);
      return Promise.all([routed.length < working.length ? shareUnder(routed) : ofWorking, ofWorking]);
    },
    [shown, orders],
  );
  return value ? (
    <p class="hint">
      Until the orders are carried out, {value[0]} of the area is covered
      {value[0] !== value[1] && `, or ${value[1]} if the radios find new routes by themselves`}.
    </p>
  ) : null;
}

export function Orders({ field, orders }: { field: Site; orders: readonly OrderSet[] }): VNode {
  const list = useRef<HTMLOListElement>(null);
  const shown = plan.value;
  const addsSensors = shown?.active.some(({ id }) => owned.value?.has(id) === false);
  useLayoutEffect(() => {
    const latest = list.current?.lastElementChild as HTMLElement | null | undefined;
    if (latest) list.current?.scrollTo(0, latest.offsetTop);
  }, [orders]);
  return (
    <div class="card" id="orders">
      <Fold
        title={orders.length > 1 ? `Orders: ${orders.length} sets, to carry out in turn` : "Orders"}
        demandsAttention
      >
        {shown && canMerge(orders) && (
          <button
            type="button"
            class={isUndone.value ? "primary" : "quiet"}
            onClick={(): void =>
              change((before) => ({ ...before, answer: before.answer && withMergedSets(before.answer, field, shown) }))
            }
          >
            None is done yet: merge the sets
          </button>
        )}
        {isUndone.value && <p class="warning">{UNDOES_ITSELF}</p>}
        <ol ref={list}>
          {orders.map((set, at) => (
            <li>
              <h3>
                {orders.length > 1 && `${at + 1}. `}
                {titleOf(set, field)}
              </h3>
              <List lines={linesOf(set)} />
            </li>
          ))}
        </ol>
        {shown && addsSensors && answer.value?.areaShare !== undefined && (
          <CoverageMeanwhile field={field} shown={shown} orders={orders} />
        )}
        {addsSensors && field.project.edits.at(-1)?.type === "fail" && (
          <p class="hint">To put a new one in the failed one's place instead, select it and choose “Replace it”.</p>
        )}
        {buysSensors(field) && shown && !orders.at(-1)?.isSent && (
          <p class="hint">
            Until you download them or a file of this plan, a further change may replace{" "}
            {orders.length > 1 ? "the last set" : "these orders"}.
          </p>
        )}
        {schedule.value && <p class="hint">{SHIFT_FIRST} Download the new schedule for the later shifts.</p>}
        <button type="button" class="quiet" onClick={(): void => downloadOrders(field, orders)}>
          Download the orders
        </button>
        <button
          type="button"
          class="quiet"
          title="Empties the list, and takes the plan on screen as installed"
          onClick={(): void => change(withoutOrders)}
        >
          Mark as carried out
        </button>
      </Fold>
    </div>
  );
}
