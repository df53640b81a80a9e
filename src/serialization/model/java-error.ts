import { newFields } from './java-values.js';

/** A Throwable, as `extendedConverters` give it. `cause` is absent where Java has none. */
export class JavaError extends Error {
  readonly className: string;
  suppressed: unknown[] = [];
  /** The fields that subclasses of Throwable add, with no prototype. */
  readonly fields: Record<string, unknown> = newFields();
  /** What their `writeObject` methods wrote besides. */
  declare annotations: unknown[];
  /** The stack trace's elements, each as Java prints it. */
  declare frames: readonly string[];
  #stack: string | undefined;

  constructor(className: string, message?: string) {
    super(message);
    this.className = className;
    // The engine's own would hide the one below.
    delete (this as Error).stack;
    for (const name of ['annotations', 'frames']) {
      Object.defineProperty(this, name, { value: [], writable: true });
    }
  }

  override get name(): string {
    return this.className;
  }

  /** What `printStackTrace` prints, without the last line end. It holds every cause, so is made only when asked for. */
  override get stack(): string {
    return this.#stack ?? printed(this);
  }

  override set stack(text: string) {
    this.#stack = text;
  }

  /** @internal Whether `stack` has been assigned to. */
  get isRestacked(): boolean {
    return this.#stack !== undefined;
  }
}

function printed(root: JavaError): string {
  const lines: string[] = [];
  const seen = new Set<JavaError>();
  const pending: { error: unknown; caption: string; indent: string; outer: readonly string[] }[] = [
    { error: root, caption: '', indent: '', outer: [] },
  ];
  for (let next; (next = pending.pop());) {
    const { error, caption, indent, outer } = next;
    if (!(error instanceof JavaError)) continue;
    const title = Object.hasOwn(error, 'message') ? `${error.className}: ${error.message}` : error.className;
    lines.push(indent + caption + (seen.has(error) ? `[CIRCULAR REFERENCE: ${title}]` : title));
    if (seen.has(error)) continue;
    seen.add(error);
    const { frames } = error;
    let shared = 0;
    while (shared < frames.length && frames.at(-1 - shared) === outer.at(-1 - shared)) shared++;
    for (const frame of frames.slice(0, frames.length - shared)) lines.push(`${indent}\tat ${frame}`);
    if (shared > 0) lines.push(`${indent}\t... ${shared} more`);
    pending.push({ error: error.cause, caption: 'Caused by: ', indent, outer: frames });
    for (let i = error.suppressed.length - 1; i >= 0; i--) {
      pending.push({
        error: error.suppressed[i],
        caption: 'Suppressed: ',
        indent: `${indent}\t`,
        outer: frames,
      });
    }
  }
  return lines.join('\n');
}
