import type { Scenario } from "@wakeset/model";
import type { Options } from "../solve/options";
import type { Chunk, ChunkAnswer, Reply } from "./chunk";
import { Helper } from "../base/helper";

/** Chunks are sized to take about this long, so that messages cost little and no worker is left waiting. */
const CHUNK_MS = 40;
const LARGEST_CHUNK = 32;

interface Task {
  scenario: Scenario | string;
  done: (reply: Reply) => void;
}

function startError({ message }: Error): Error {
  return new Error(
    `A worker could not start: ${message}. If wakeset is bundled, build "wakeset/worker" too and pass its address as workerUrl.`,
  );
}

/** Hands scenarios to as many workers as are needed and allowed. */
export class Pool {
  private chunkSize = 1;
  private readonly waiting: Task[] = [];
  private readonly helpers = new Set<Helper>();
  private running = 0;
  private isClosed = false;

  constructor(
    private readonly size: number,
    private readonly workerUrl: URL | string | undefined,
    private readonly options: Options,
    private readonly onFatal: (error: Error) => void,
  ) {}

  /** How many unfinished scenarios keep every worker busy. */
  get appetite(): number {
    return 4 * this.size * this.chunkSize;
  }

  submit(scenario: Scenario | string, done: (reply: Reply) => void): void {
    this.waiting.push({ scenario, done });
    if (this.running < this.size) this.work().catch(this.onFatal);
  }

  close(): void {
    this.isClosed = true;
    for (const helper of this.helpers) helper.release();
    this.helpers.clear();
  }

  private async work(): Promise<void> {
    this.running++;
    while (this.waiting.length > 0 && !this.isClosed) {
      await this.run(this.waiting.splice(0, Math.min(this.chunkSize, Math.ceil(this.waiting.length / this.size))));
    }
    this.running--;
  }

  private takeHelper(): Helper {
    try {
      return Helper.take(this.workerUrl);
    } catch (error) {
      throw startError(error as Error);
    }
  }

  private async run(tasks: Task[]): Promise<void> {
    if (this.isClosed) return;
    const helper = this.takeHelper();
    this.helpers.add(helper);
    const chunk: Chunk = { scenarios: tasks.map(({ scenario }) => scenario), options: this.options };
    const answer = await helper.ask<ChunkAnswer>(chunk).catch((error: Error) => error);
    if (this.helpers.delete(helper)) helper.release();
    if (!(answer instanceof Error)) {
      const fitting = Math.ceil((CHUNK_MS * tasks.length) / (answer.milliseconds + 0.1));
      this.chunkSize = Math.min(LARGEST_CHUNK, 2 * this.chunkSize, fitting);
      tasks.forEach(({ done }, index) => done(answer.replies[index]));
    } else if (!helper.hasStarted) {
      throw startError(answer);
    } else if (tasks.length === 1) {
      tasks[0].done({ message: `The worker crashed on this scenario: ${answer.message}.` });
    } else {
      // One by one, so that the crash costs only the scenario that causes it.
      for (const task of tasks) await this.run([task]);
    }
  }
}
