// Walks a document's nodes and writes them. A node whose value has changed goes to `changed-values.ts`, which hands
// back a draft in its stead. A new value stands among the members of a draft as a `Placed`, and goes to `new-values.ts`.

import { typeTag } from '../../../base/arguments.js';
import type { Task } from '../../converters/writer.js';
import { linkOf } from '../../model/links.js';
import { areSameItems } from '../../model/members.js';
import type { ClassDescriptor, Content, JavaClass, ObjectNode, StringNode } from '../../model/nodes.js';
import { checkCycle, type Declared } from '../../write/classes.js';
import type { Guest } from '../../write/guest.js';
import { type Instance, TreeWriter } from '../../write/tree-writer.js';
import type { ValueWriter } from '../../write/value-writer.js';
import { ChangeFinder } from '../changes/change-finder.js';
import { Sharing } from '../changes/sharing.js';
import { Placed } from '../classes/choose-class.js';
import { nodeFor } from '../classes/fitting.js';
import { Places } from '../classes/places.js';
import { Shapes } from '../classes/shapes.js';
import { asOrdinaryView } from '../layouts/views.js';
import type { Home } from '../open/home.js';
import { classNameAt, DRAFT } from '../open/nodes.js';
import { type Origin, originOf } from '../open/origin.js';
import { Reporter } from '../report/reporter.js';
import { reportChangedSortedKeys, writeChanged } from './changed-values.js';
import type { Walk, WriteContext } from './context.js';
import type { Member } from './members.js';
import { newValueTask } from './new-values.js';

export class DocumentWriter extends TreeWriter implements Guest, Walk {
  protected override mergesClasses = true;
  protected override checksNodes = false;
  readonly #context: WriteContext;
  #draftKeys: WeakMap<Instance, object> | undefined;

  /** `values.root` must be the value from which paths start. */
  constructor(values: ValueWriter, home: Home, shapes = new Shapes()) {
    super(values.stream);
    shapes.homes.add(home);
    const places = new Places(values.root, shapes);
    this.#context = {
      walk: this,
      values,
      shapes,
      places,
      changes: new ChangeFinder(values.stream),
      sharing: new Sharing(),
      reporter: new Reporter(home, places),
    };
  }

  get changes(): ChangeFinder {
    return this.#context.changes;
  }

  linked(value: object, declared: Declared | undefined, isShared: boolean): Task | undefined {
    return this.value(nodeFor(originOf(value) as Origin, declared), isShared);
  }

  restOfClass(type: JavaClass): Task | undefined {
    return this.annotatedClass(type);
  }

  finish(): void {
    const { sharing, reporter } = this.#context;
    const fault = sharing.findFault(this.stream);
    if (fault) throw this.#located(fault.refusal, fault.origin);
    reporter.giveWarnings();
  }

  override content(item: Member): Task | undefined {
    const bytes = item instanceof Placed ? newBlockData(item) : changedBlockData(item);
    if (!bytes) return super.content(item);
    this.changes.hasFoundAny = true;
    this.stream.blocks(bytes);
    return undefined;
  }

  override value(item: Member, isShared = true): Task | undefined {
    if (item instanceof Placed) return newValueTask(item, this.#context);
    if (item?.kind === 'string') return this.#string(item);
    // A damaged collection may lack a member altogether, which the writer of nodes refuses.
    if (!item || item.kind === 'block-data') return super.value(item);
    const origin = originOf(item);
    // A number, or another value that has no identity in JavaScript, cannot have been changed in place.
    if (!origin) return super.value(item);

    const isWritten = item.kind !== 'descriptor' && this.stream.refer(item, isShared);
    this.#context.sharing.count(item, origin, !isWritten);
    if (isWritten) {
      if (item.kind === 'object') checkCycle(item.descriptor, item, this.stream);
      return undefined;
    }
    try {
      return item !== origin.node && item.kind === 'object'
        ? this.#view(item, origin)
        : this.#asItNowIs(item, origin);
    } catch (error) {
      throw this.#located(error, origin);
    }
  }

  draft(node: Instance, key: unknown = this.keyOf(node)): Task | undefined {
    return this.instance(node, key);
  }

  /** The table of handles lives until the end, and must not keep alive each draft with all that was known of its members. */
  protected override keyOf(node: Instance): object {
    if (node.handle !== DRAFT) return node;
    this.#draftKeys ??= new WeakMap();
    const key = this.#draftKeys.get(node) ?? {};
    this.#draftKeys.set(node, key);
    return key;
  }

  /** `open/builder.ts` says what a string's link means. */
  #string(node: StringNode): Task | undefined {
    const link = linkOf(node);
    if (link === true) return super.value(node);
    if (!(link instanceof Uint8Array)) this.stream.string(node.value);
    else if (!this.stream.refer(node)) {
      this.stream.assign(node);
      this.out.write(link);
    }
    return undefined;
  }

  /** A wrapper is written as it was. The walk comes to the collection behind it in turn. */
  #view(node: ObjectNode, origin: Origin): Task | undefined {
    const ordinary = asOrdinaryView(node);
    return this.instance(ordinary !== node && origin.hasChanged() ? ordinary : node, node);
  }

  #asItNowIs(node: Instance | ClassDescriptor, origin: Origin): Task | undefined {
    const { changes } = this;
    const { interfaces } = node.kind === 'descriptor' ? node : node.descriptor;
    if (interfaces) changes.checkInterfaces(origin, interfaces);
    if (node.kind !== 'object' && node.kind !== 'array') {
      changes.checkUnchanged(origin);
      return node.kind === 'descriptor' ? this.class(node) : this.instance(node, node);
    }
    reportChangedSortedKeys(origin, this.#context);
    if (!changes.hasChanged(origin)) return this.instance(node, node);
    changes.hasFoundAny = true;
    return writeChanged(node, origin, this.#context);
  }

  #located(error: unknown, origin: Origin): unknown {
    return this.#context.reporter.located(error, origin.value, classNameAt(origin.content));
  }
}

/** A `Uint8Array` that replaces a `byte[]` is one too. */
function newBlockData({ value, place }: Placed): Uint8Array | undefined {
  const isBlockData =
    place.takesBlockData && typeTag(value) === 'Uint8Array' && !(place.old?.value instanceof Int8Array);
  return isBlockData ? (value as Uint8Array) : undefined;
}

function changedBlockData(node: Content): Uint8Array | undefined {
  if (node?.kind !== 'block-data') return undefined;
  const bytes = linkOf(node) as Uint8Array | undefined;
  return bytes && !areSameItems(bytes, node.bytes) ? bytes : undefined;
}
