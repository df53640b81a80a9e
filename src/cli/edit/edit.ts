// The edits of the command line, made in one document.

import { quote } from '../../base/escape.js';
import { Refusal } from '../../serialization/converters/writer.js';
import { ObjectDocument } from '../../serialization/document/object-document.js';
import type { Policy } from '../../serialization/document/unchecked.js';
import { refusalBehind } from '../../serialization/write/refusals.js';
import { DataError } from '../failure.js';
import type { Reading } from '../input/stream-options.js';
import type { ClassEdit, Edit, ValueEdit } from './arguments.js';
import { Editor, refuse } from './editor.js';
import { worded } from './wording.js';
import { follow, summary } from './pointer.js';

/** Makes the same edits in any number of streams. */
export class Edits {
  readonly #edits: readonly Edit[];
  readonly #reading: Reading;
  readonly #options: ConstructorParameters<typeof ObjectDocument>[1];
  /** Those whose class no stream has had so far. */
  readonly #unmet: Set<ClassEdit>;
  #warnings: string[] = [];
  #doing: ValueEdit | undefined;

  constructor(edits: readonly Edit[], reading: Reading, unchecked: Policy) {
    this.#edits = edits;
    this.#reading = reading;
    this.#options = { ...reading.options, unchecked };
    this.#unmet = new Set(edits.filter((edit) => 'change' in edit));
  }

  open(bytes: Uint8Array): ObjectDocument {
    const add = (message: string): void => {
      const edit = this.#doing && `--${this.#doing.verb} ${quote(this.#doing.pointer)}: `;
      this.#warnings.push(`warning: ${edit ?? ''}${message}`);
    };
    const warner = {
      warn: (doubt: Refusal) => add(worded(doubt, this.#doing)),
      warnOfMore: (count: number) => add(`and ${count} more unchecked or doubtful values`),
    };
    return new ObjectDocument(bytes, this.#options, { onGuess: this.#reading.onGuess, warner });
  }

  apply(document: ObjectDocument): { bytes: Uint8Array; warnings: string[] } {
    const editor = new Editor(document);
    this.#warnings = [];
    for (const edit of this.#edits) {
      if ('change' in edit) this.#changeClass(document, edit);
      else changeValue(editor, (this.#doing = edit));
    }
    this.#doing = undefined;
    const bytes = unlessRefused(
      () => editor.toBytes(),
      () => 'cannot write the result',
    );
    return { bytes, warnings: this.#warnings };
  }

  /** Throws if no stream has had the class of some edit. */
  checkAllMet(): void {
    for (const { verb, className } of this.#unmet) {
      const lack = verb === 'uid' ? 'no serialVersionUID for it' : 'no such class';
      throw new DataError(
        `--${verb} ${quote(className)}: the input has ${lack}; 'cesu8str classes' shows those that it has`,
      );
    }
  }

  #changeClass(document: ObjectDocument, edit: ClassEdit): void {
    try {
      if (document.changeClassIfAny(edit.className, edit.change)) this.#unmet.delete(edit);
    } catch (error) {
      throw error instanceof RangeError
        ? new DataError(`--${edit.verb} ${quote(edit.className)}: ${error.message}`)
        : error;
    }
  }
}

function unlessRefused<T>(action: () => T, subject: () => string, edit?: ValueEdit): T {
  try {
    return action();
  } catch (error) {
    const refusal = error instanceof Refusal ? error : refusalBehind(error);
    throw refusal ? new DataError(`${subject()}: ${worded(refusal, edit)}`) : error;
  }
}

function changeValue(editor: Editor, edit: ValueEdit): void {
  const { verb, pointer, tokens, value } = edit;
  let there = (): string => '';
  unlessRefused(
    () => {
      const target = follow(editor, tokens, verb === 'add');
      const insert = verb === 'add' ? target.insert : undefined;
      if (target.sample && !insert) there = () => `, which is ${summary(target)}`;
      if (insert) return insert(value);
      if (verb === 'add' && target.sample) throw refuse('that place exists; use --set');
      if (verb !== 'remove') return target.set(value);
      if (!target.remove) {
        throw refuse('only an element or an entry can be removed; set it to null with :=null');
      }
      target.remove();
    },
    () => `cannot ${verb} ${quote(pointer)}${there()}`,
    edit,
  );
}
