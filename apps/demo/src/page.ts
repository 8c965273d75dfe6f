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
