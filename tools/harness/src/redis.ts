import { once } from "node:events";
import { rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { makeScratchFolder, Run, until } from "./processes";

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A Redis of our own on a free loopback port, with a password and with persistence on. */
export class RedisServer {
  readonly password = "s3cret-word";
  private readonly folder = makeScratchFolder();
  private run: Run | undefined;

  private constructor(
    private readonly program: string,
    readonly port: number,
    private readonly more: Record<string, string>,
  ) {}

  static async start(program: string, more: Record<string, string> = {}): Promise<RedisServer> {
    const server = new RedisServer(program, await freePort(), more);
    await server.resume();
    return server;
  }

  get url(): string {
    return `redis://:${this.password}@127.0.0.1:${this.port}`;
  }

  async resume(): Promise<void> {
    const settings = {
      bind: "127.0.0.1",
      port: this.port,
      dir: this.folder,
      appendonly: "yes",
      requirepass: this.password,
      ...("tls-cert-file" in this.more && { port: 0, "tls-port": this.port }),
      ...this.more,
    };
    const run = new Run(
      this.program,
      Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]),
    );
    this.run = run;
    await until(() => run.stdout.includes("Ready to accept connections"));
  }

  async kill(): Promise<void> {
    await this.run?.stop("SIGKILL");
  }

  async remove(): Promise<void> {
    await this.kill();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
