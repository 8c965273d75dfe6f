// Small parts that several panels use.
import { words } from "@wakeset/library/explain";
import type { Preview } from "@wakeset/library/page";
import { ChevronDown, type LucideIcon, X } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

interface Children {
  children?: ComponentChildren;
}

export function IconButton({
  icon: Icon,
  label,
  ...rest
}: {
  icon: LucideIcon;
  label: string;
  onClick(): void;
  disabled?: boolean;
}): VNode {
  return (
    <button type="button" class="icon" aria-label={label} title={label} {...rest}>
      <Icon size={18} />
    </button>
  );
}

/** A box whose text counts once the user leaves it or presses Enter. Until then no new render disturbs the typing. */
export function TextBox({
  value,
  onCommit,
  ...rest
}: {
  value: string;
  onCommit(text: string): void;
  id?: string;
  placeholder?: string;
  inputMode?: "decimal";
  "aria-label"?: string;
  "aria-invalid"?: boolean;
}): VNode {
  const box = useRef<HTMLInputElement>(null);
  const [commits, setCommits] = useState(0);
  useLayoutEffect(() => void Object.assign(box.current ?? {}, { value, defaultValue: value }), [value, commits]);
  const commit = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    onCommit(currentTarget.value.trim());
    setCommits(commits + 1);
  };
  return <input ref={box} type="text" autocomplete="off" onChange={commit} {...rest} />;
}

/** A section that opens on request, and by itself when `demandsAttention` turns true. Closed, it renders nothing. */
export function Fold({
  title,
  demandsAttention = false,
  children,
}: { title: string; demandsAttention?: boolean } & Children): VNode {
  const [isOpen, setOpen] = useState(demandsAttention);
  useEffect(() => void (demandsAttention && setOpen(true)), [demandsAttention]);
  return (
    <div class="fold">
      <button type="button" aria-expanded={isOpen} onClick={(): void => setOpen(!isOpen)}>
        <ChevronDown size={15} />
        {title}
      </button>
      {isOpen && <div>{children}</div>}
    </div>
  );
}

/** Closes on Escape, on a click elsewhere, and on a click on one of its buttons. */
export function Menu({
  icon: Icon,
  label,
  kind,
  children,
}: { icon: LucideIcon; label: string; kind: string } & Children): VNode {
  const menu = useRef<HTMLDetailsElement>(null);
  const close = (): void => menu.current?.removeAttribute("open");
  useEffect(() => {
    const onClick = ({ target }: Event): void =>
      void ((!menu.current?.contains(target as Node) || (target as Element).closest(".item")) && close());
    document.addEventListener("click", onClick);
    return (): void => document.removeEventListener("click", onClick);
  }, []);
  return (
    <details ref={menu} class={`menu ${kind}`} onKeyDown={({ key }): void => void (key === "Escape" && close())}>
      <summary aria-label={label} title={label}>
        <Icon size={18} />
        <span>{label}</span>
      </summary>
      <div class="card">{children}</div>
    </details>
  );
}

export function Dialog({ title, onClose, children }: { title: string; onClose(): void } & Children): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <div class="heading">
        <h2>{title}</h2>
        <IconButton icon={X} label="Close" onClick={onClose} />
      </div>
      {children}
    </dialog>
  );
}

export function Table({ header, rows }: { header: string[]; rows: string[][] }): VNode {
  return (
    <div class="table" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {header.map((name) => (
              <th>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr>
              {cells.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function columnNames({ header, rows }: Preview): string[] {
  return (header ?? rows[0] ?? []).map((_, column) => header?.[column] || `Column ${column + 1}`);
}

export function Sample({ preview }: { preview: Preview }): VNode | null {
  const header = columnNames(preview);
  return header.length > 0 ? <Table header={header} rows={preview.rows} /> : null;
}

export function FileButton({
  onFiles,
  kind,
  label,
  children,
}: { onFiles(files: File[]): void; kind: string; label: string } & Children): VNode {
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    onFiles([...(currentTarget.files ?? [])]);
    // Otherwise the same file could not be chosen again.
    currentTarget.value = "";
  };
  return (
    <label class={`button ${kind}`} title={label}>
      <input type="file" multiple aria-label={label} onChange={take} />
      {children}
    </label>
  );
}

const MOST_LISTED = 300;

export function List({ lines }: { lines: readonly string[] }): VNode {
  return (
    <ul>
      {lines.slice(0, MOST_LISTED).map((line) => (
        <li>{line}</li>
      ))}
      {lines.length > MOST_LISTED && (
        <li>And {words.figure(lines.length - MOST_LISTED)} more, which the downloads have.</li>
      )}
    </ul>
  );
}
