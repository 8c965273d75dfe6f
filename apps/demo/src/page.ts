export function byId<Kind extends HTMLElement = HTMLInputElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Always as text, since ids and messages come from users' files. */
export function say(id: string, text: string): void {
  byId(id).textContent = text;
}

export function element(tag: string, text: string, className = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export function showStatus(text: string, isError = false): void {
  say("status", text);
  byId("status").className = isError ? "error" : "";
}

export function showFailure({ message }: Error): void {
  showStatus(message, true);
}

export function button(label: string, onclick: () => void): HTMLElement {
  return Object.assign(element("button", label), { onclick, type: "button" });
}

/** Calls `tick` at intervals between one click on a button and the next, or until it returns false. Returns what stops it. */
export function playButton(id: string, milliseconds: number, tick: () => boolean): () => void {
  let timer: ReturnType<typeof setInterval> | undefined;
  const stop = (): void => {
    clearInterval(timer);
    timer = undefined;
    say(id, "Play");
  };
  byId(id).onclick = (): void => {
    if (timer) return stop();
    say(id, "Pause");
    timer = setInterval(() => tick() || stop(), milliseconds);
  };
  return stop;
}
