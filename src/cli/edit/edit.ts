// The edits of the command line, made in one document.

import { quote } from '../../base/escape.js';
import { Refusal } from '../../serialization/converters/writer.js';
import { PointerEditor, PointerRefusal, type Policy } from '../../serialization/document/pointer/index.js';
import { refusalBehind } from '../../serialization/write/refusals.js';
import { DataError } from '../failure.js';
import type { Reading } from '../input/stream-options.js';
import { type ClassEdit, type Edit, renamingsIn, type ValueEdit } from './arguments.js';
import { OldNames } from './old-names.js';
import { worded, wordedFault } from './wording.js';

export interface Edited {
  readonly bytes: Buffer;
  readonly warnings: readonly string[];
  /** The old name of a renamed class, if the bytes still have one. */
  readonly oldName: string | undefined;
}

/** Makes the same edits in any number of streams. */
export class Edits {
  readonly #edits: readonly Edit[];
  readonly #reading: Reading;
  readonly #options: Reading['options'] & { readonly unchecked: Policy };
  /** Those whose class no stream has had so far. */
  readonly #unmet: Set<ClassEdit>;
  readonly #oldNames: OldNames;
  #warnings: string[] = [];
  #doing: ValueEdit | undefined;

  constructor(edits: readonly Edit[], reading: Reading, unchecked: Policy) {
    this.#edits = edits;
    this.#reading = reading;
    this.#options = { ...reading.options, unchecked };
    this.#unmet = new Set(edits.filter((edit) => 'change' in edit));
    this.#oldNames = new OldNames(renamingsIn(edits), reading.options);
  }

  open(bytes: Uint8Array): PointerEditor {
    const add = (message: string): void => {
      const edit = this.#doing && `--${this.#doing.verb} ${quote(this.#doing.pointer)}: `;
      this.#warnings.push(`warning: ${edit ?? ''}${message}`);
    };
    const warner = {
      warn: (doubt: Refusal) => add(worded(doubt, this.#doing)),
      warnOfMore: (count: number) => add(`and ${count} more unchecked or doubtful values`),
    };
    return new PointerEditor(bytes, this.#options, { onGuess: this.#reading.onGuess, warner });
  }

  apply(editor: PointerEditor): Edited {
    this.#warnings = [];
    for (const edit of this.#edits) {
      this.#doing = 'change' in edit ? undefined : edit;
      if ('change' in edit) this.#changeClass(editor, edit);
      else changeValue(editor, edit);
    }
    this.#doing = undefined;
    let bytes;
    try {
      bytes = editor.toBytes();
    } catch (error) {
      throw asDataError(error, 'cannot write the result');
    }
    const stream = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    return { bytes: stream, warnings: this.#warnings, oldName: this.#oldNames.findIn(stream) };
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

  #changeClass(editor: PointerEditor, edit: ClassEdit): void {
    try {
      if (editor.changeClassIfAny(edit.className, edit.change, edit.isNameReused)) this.#unmet.delete(edit);
    } catch (error) {
      throw error instanceof RangeError
        ? new DataError(`--${edit.verb} ${quote(edit.className)}: ${error.message}`)
        : error;
    }
  }
}

function changeValue(editor: PointerEditor, edit: ValueEdit): void {
  let prepared;
  try {
    prepared = editor.prepare(edit.verb, edit.tokens);
    prepared.apply(edit.value);
  } catch (error) {
    const old = prepared?.describeOld();
    throw asDataError(
      error,
      `cannot ${edit.verb} ${quote(edit.pointer)}${old ? `, which is ${old}` : ''}`,
      edit,
    );
  }
}

/** A refusal in the words of the command line. Any other error is left as it is. */
function asDataError(error: unknown, subject: string, edit?: ValueEdit): unknown {
  if (error instanceof PointerRefusal) return new DataError(`${subject}: ${wordedFault(error.fault)}`);
  const refusal = error instanceof Refusal ? error : refusalBehind(error);
  return refusal ? new DataError(`${subject}: ${worded(refusal, edit)}`) : error;
}
