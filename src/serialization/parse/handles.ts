// All that gets a handle also gets an id. Ids count on across a reset until `release`, since the tape may still
// name what came before it, and a guess may take the reset back.

import { grow } from '../../base/bytes.js';
import { quote } from '../../base/escape.js';
import { BASE_HANDLE, Tc } from '../model/protocol.js';
import { type Ledger, Made } from './ledger.js';
import type { Settings } from './settings.js';
import type { ClassShape } from './shape.js';
import type { Source } from './source.js';
import { StreamClass } from './stream-class.js';
import { Table } from '../model/table.js';
import { MAX_ITEMS } from './tape.js';

const DEFAULT_MAX_OBJECTS = 5_000_000;

/** No tag has this bit. */
const SHARED = 0x80;

/** What a guess must restore. */
export interface HandleState {
  readonly count: number;
  readonly firstId: number;
}

export class Handles {
  /** By id: the text of a string, or the class of a descriptor. The other places are free for a builder's use. */
  readonly entities = new Table<unknown>();
  count = 0;
  /** The id that has the base handle. A reset moves it past all that exist. */
  firstId = 0;
  /** How many have been released, for a `maxObjects` that counts across resets. */
  released = 0;
  readonly #source: Source;
  readonly #ledger: Ledger;
  readonly #settings: Settings;
  /** The tag that introduced each entity, and `SHARED` once a back reference has named it. */
  #tags = new Uint8Array(64);

  constructor(source: Source, ledger: Ledger, settings: Settings) {
    this.#source = source;
    this.#ledger = ledger;
    this.#settings = settings;
  }

  classOf(id: number): StreamClass {
    return this.entities.get(id) as StreamClass;
  }

  tagOf(id: number): Tc {
    return this.#tags[id] & ~SHARED;
  }

  isShared(id: number): boolean {
    return this.#tags[id] >= SHARED;
  }

  /** Gives out the next handle, and returns its id. */
  assign(tag: Tc, entity: unknown = null): number {
    const id = this.count++;
    const { maxObjects } = this.#settings;
    const counted = maxObjects === undefined ? id - this.firstId : id + this.released;
    const limit = maxObjects ?? DEFAULT_MAX_OBJECTS;
    if (counted >= limit || id >= MAX_ITEMS) {
      const problem = `the stream has more than ${Math.min(limit, MAX_ITEMS)} objects`;
      throw this.#source.error(
        'limit',
        this.#source.offset,
        problem,
        counted >= limit ? 'maxObjects' : undefined,
      );
    }
    this.#ledger.hold(Made.Handle, this.#source.position);
    if (id === this.#tags.length) this.#tags = grow(this.#tags, id + 1, 2 * id);
    this.#tags[id] = tag;
    this.entities.set(id, entity);
    return id;
  }

  /** Reads a back reference, after its tag, and returns the id. With a `tag`, it must name that kind of thing. */
  reference(tag?: Tc.ClassDesc): number {
    const at = this.#source.offset;
    return this.#resolve(this.#source.i32('a back reference'), at, tag);
  }

  /** Gives handles to a descriptor that starts at `start`, and then to the types of its fields. */
  bind(shape: ClassShape, start: number): StreamClass {
    const source = this.#source;
    this.#ledger.hold(Made.Class, source.position, shape.memberCount, shape.byteLength);
    const type = new StreamClass(
      this.count,
      BASE_HANDLE + this.count - this.firstId,
      shape,
      source.base + start,
    );
    this.assign(Tc.ClassDesc, type);
    for (let i = 0, count = 0; i < shape.fields.length; i++) {
      const field = shape.fields[i];
      if (field.type === null) continue;
      const id =
        typeof field.type === 'string'
          ? this.assign(Tc.String, field.type)
          : this.#resolve(field.type, start + field.end - 4, Tc.String);
      type.types[count] = this.entities.get(id) as string;
      type.typeIds[count++] = id;
    }
    if (shape.problem) throw source.error('malformed', start, `class ${quote(shape.name)} ${shape.problem}`);
    type.statedFieldsAt = this.#settings.fieldsAt?.get(shape.name);
    return type;
  }

  /** Forgets all entities, if a reset has just put them out of reach. Says whether it did. */
  release(): boolean {
    if (this.firstId < this.count) return false;
    if (this.count > 0) this.entities.clear();
    this.released += this.count;
    this.count = this.firstId = 0;
    return true;
  }

  #resolve(handle: number, at: number, tag?: Tc.String | Tc.ClassDesc): number {
    const id = this.firstId + handle - BASE_HANDLE;
    const exists = handle >= BASE_HANDLE && id < this.count;
    if (exists && (tag === undefined || this.tagOf(id) === tag)) {
      this.#tags[id] |= SHARED;
      return id;
    }
    const target = !exists ? 'nothing' : tag === Tc.String ? 'no string' : 'no class descriptor';
    throw this.#source.error(
      'malformed',
      at,
      `the back reference 0x${(handle >>> 0).toString(16)} names ${target}`,
    );
  }
}
