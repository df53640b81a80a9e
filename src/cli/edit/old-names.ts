// `--rename` changes class descriptors. A class's name may also be in a string, as in a lambda, or in a `byte[]` that
// holds another stream. This finds those, so that the user can be told.

import { encode } from '../../codec/encode.js';
import type { Primitive, StreamItem } from '../../serialization/model/nodes.js';
import { parseObjectStream } from '../../serialization/readers/deserialize.js';
import type { ParseOptions } from '../../serialization/readers/options.js';

export interface Renaming {
  readonly from: string;
  readonly to: string;
}

/** A name as it is looked for: a character for each byte, with dots or with slashes. */
interface Spelling {
  readonly name: string;
  readonly from: string;
  readonly to: string;
}

const NAME_PART = /[\w\x80-\xff]/;

const asBytes = (text: string): string => Buffer.from(encode(text, 'mutf-8')).toString('latin1');

export class OldNames {
  readonly #spellings: Spelling[];
  readonly #options: ParseOptions;

  constructor(renamings: readonly Renaming[], options: ParseOptions) {
    this.#spellings = renamings
      .filter(({ from, to }) => from !== to)
      .flatMap(({ from, to }) =>
        ['.', '/'].map((mark) => ({
          name: from,
          from: asBytes(from.replaceAll('.', mark)),
          to: asBytes(to.replaceAll('.', mark)),
        })),
      );
    this.#options = options;
  }

  /** An old name that `stream` still has outside its class descriptors. */
  findIn(stream: Buffer): string | undefined {
    // Reading the stream again would add a fifth to the time of a row, and few rows have the name at all.
    const suspects = this.#spellings.filter(({ from }) => stream.includes(from, 0, 'latin1'));
    if (
      suspects.length === 0 ||
      !suspects.some((spelling) => mentions(stream.toString('latin1'), spelling))
    ) {
      return undefined;
    }
    for (const data of dataIn(parseObjectStream(stream, this.#options))) {
      const found = suspects.find((spelling) => mentions(data, spelling));
      if (found) return found.name;
    }
    return undefined;
  }
}

/** Whether `data` has the old name as a whole name, and not as a part of a longer one or of the new one. */
function mentions(data: string, { from, to }: Spelling): boolean {
  const isPackage = /[./]$/.test(from);
  for (let at = data.indexOf(from); at >= 0; at = data.indexOf(from, at + 1)) {
    // In a stream a name follows its length in two bytes, and any byte may come after it.
    const followsLength = data[at - 2] === '\0';
    const hasExactLength = followsLength && data.charCodeAt(at - 1) === from.length;
    const isNewName = !hasExactLength && to.length > from.length && data.startsWith(to, at);
    const startsName = followsLength || data[at - 1] === 'L' || !/[\w./]/.test(data[at - 1] ?? '');
    const endsName = isPackage || hasExactLength || !NAME_PART.test(data[at + from.length] ?? '');
    if (startsName && endsName && !isNewName) return true;
  }
  return false;
}

/** Each string, `byte[]` and block of data among these nodes, with a character for each byte. */
function* dataIn(items: readonly StreamItem[]): Iterable<string> {
  // A set goes on to what is added while it is being walked, and takes each node once.
  const nodes = new Set<StreamItem>(items);
  for (const node of nodes) {
    if (node?.kind === 'string') yield asBytes(node.value);
    else if (node?.kind === 'block-data') yield Buffer.from(node.bytes).toString('latin1');
    else if (node?.kind === 'array' && node.values instanceof Int8Array) {
      yield Buffer.from(node.values).toString('latin1');
    } else for (const child of childrenOf(node)) nodes.add(child);
  }
}

function childrenOf(node: StreamItem): StreamItem[] {
  let members: readonly (StreamItem | Primitive)[] = [];
  if (node?.kind === 'object') {
    members = node.classData.flatMap((data) => [...Object.values(data.fields), ...data.annotations]);
  } else if (node?.kind === 'array' && Array.isArray(node.values)) members = node.values;
  return members.filter((member) => typeof member === 'object');
}
