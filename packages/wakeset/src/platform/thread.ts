/** A worker, or from inside it its parent, in whichever form the platform has them. */
export interface Port {
  /** The buffers to transfer are moved, and are empty here afterward. */
  send(message: unknown, transfer?: ArrayBuffer[]): void;
  onMessage(listener: (message: unknown) => void): void;
}

export interface Thread extends Port {
  /** It crashed, ended, or could not be loaded. */
  onFailure(listener: (error: Error) => void): void;
  /** An idle thread does not keep the program running. */
  setIdle(isIdle: boolean): void;
  stop(): void;
}
