import { JavaObject } from '../../model/java-values.js';
import { type DocumentOptions, type Hooks, ObjectDocument } from '../object-document.js';
import type { ClassChange } from '../write/change-class.js';
import { PointerRefusal } from './faults.js';
import { follow } from './follow.js';
import { summaryOf } from './target.js';
import { Workspace } from './workspace.js';

export type Verb = 'set' | 'add' | 'remove';

/** An edit whose pointer has been followed. */
export interface PreparedEdit {
  /** What the edit would replace or remove, in words. */
  describeOld(): string | undefined;
  apply(value: unknown): void;
}

/** A stream that is edited by JSON Pointers into what `toJson` gives with `plain`. */
export class PointerEditor {
  readonly #document: ObjectDocument;
  readonly #workspace: Workspace;

  constructor(bytes: Uint8Array, options: DocumentOptions, hooks: Hooks) {
    this.#document = new ObjectDocument(bytes, options, hooks);
    this.#workspace = new Workspace(this.#document);
  }

  /** `tokens` are the parts of a pointer, without their escapes. */
  prepare(verb: Verb, tokens: readonly string[]): PreparedEdit {
    const target = follow(this.#workspace, tokens, verb === 'add');
    if (verb === 'add' && target.insert) return { describeOld: () => undefined, apply: target.insert };
    return {
      describeOld: () => (target.sample ? summaryOf(target) : undefined),
      apply(value) {
        if (verb === 'add' && target.sample) {
          throw new PointerRefusal({
            kind: 'exists',
            tokens,
            newMember: wayToNewMember(target.sample.value),
          });
        }
        if (verb !== 'remove') target.set(value);
        else if (target.remove) target.remove();
        else throw new PointerRefusal({ kind: 'not-removable' });
      },
    };
  }

  /** Says whether the stream has the class. */
  changeClassIfAny(className: string, change: ClassChange, isNameReused: boolean): boolean {
    return this.#document.changeClassIfAny(className, change, isNameReused);
  }

  toBytes(): Uint8Array {
    this.#workspace.writeBack();
    return this.#document.toBytes();
  }
}

function wayToNewMember(value: unknown): string[] | undefined {
  if (value instanceof JavaObject) {
    const inContents = wayToNewMember(value.contents);
    return inContents && ['$contents', ...inContents];
  }
  if (value instanceof Map) return ['KEY'];
  return Array.isArray(value) || value instanceof Set || ArrayBuffer.isView(value) ? ['-'] : undefined;
}
