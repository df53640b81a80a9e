// Writes a document's nodes. As it comes to each, it looks whether its value has changed, and if so writes another
// node in its stead. New values stand among those nodes as `Placed`, and go to the writer of values in the end.

import { typeTag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { elementsOf } from '../converters/collections.js';
import { entriesIn } from '../converters/maps.js';
import { toPrimitive } from '../converters/primitives.js';
import { Refusal, type Step, type Task } from '../converters/writer.js';
import { JavaEnum, JavaObject, notesOf, unwrapped } from '../model/java-values.js';
import { linkOf } from '../model/links.js';
import { areSameItems } from '../model/members.js';
import type { BlockData, Content, ObjectNode, StringNode, Value } from '../model/nodes.js';
import { checkCycle, classOf, type Declared } from '../write/classes.js';
import type { Guest } from '../write/guest.js';
import { checkPlain, hasOtherContents } from '../write/lost-edits.js';
import { after } from '../write/tasks.js';
import { TreeWriter } from '../write/tree-writer.js';
import type { ValueWriter } from '../write/value-writer.js';
import { type CollectionEdit, rebuild, type Rebuilt } from './collections.js';
import { KeyWatch } from './key-watch.js';
import { changed, classNameAt, fieldOf } from './nodes.js';
import { cannotChange, rebuildObject } from './objects.js';
import { type Origin, type OriginNode, originOf } from './origin.js';
import { pathTo } from './paths.js';
import {
  checkObjectFits,
  hasOwnClass,
  heldField,
  holdsAnything,
  isOfKind,
  nodeFor,
  Placed,
  scalarLike,
  scalarOf,
} from './placing.js';
import { Sharing } from './sharing.js';
import { asOrdinaryView, type Store, storeOf, typesOf } from './stores.js';

/** An `AtomicReference` may hold itself, so a new value goes inside no more of them than this. */
const MAX_HOLDERS = 32;

export class DocumentWriter extends TreeWriter implements Guest {
  /** Whether anything so far differs from what was read. */
  isChanged = false;
  protected override mergesClasses = true;
  protected override checksNodes = false;
  readonly #values: ValueWriter;
  #sharing: Sharing | undefined;
  #keys: KeyWatch | undefined;
  /** The lists of interfaces that have been found unchanged. Many proxies share one. */
  #interfaces: Set<unknown> | undefined;

  constructor(values: ValueWriter) {
    super(values.stream);
    this.#values = values;
  }

  linked(value: object, declared: Declared | undefined, isShared: boolean): Task | undefined {
    return this.value(nodeFor(originOf(value) as Origin, declared), isShared);
  }

  finish(): void {
    const [origin, refusal] = this.#sharing?.findFault(this.stream) ?? [];
    if (origin) throw this.#located(refusal, origin.value, classNameAt(origin.node as Content));
  }

  override content(item: unknown): Task | undefined {
    if (item instanceof Placed && !item.model && typeTag(item.value) === 'Uint8Array') {
      return void this.stream.blocks(item.value as Uint8Array);
    }
    const bytes =
      (item as Content)?.kind === 'block-data'
        ? (linkOf(item as BlockData) as Uint8Array | undefined)
        : undefined;
    if (!bytes || areSameItems(bytes, (item as BlockData).bytes)) return super.content(item);
    this.isChanged = true;
    return void this.stream.blocks(bytes);
  }

  override value(item: unknown, isShared = true): Task | undefined {
    if (item instanceof Placed) return this.#task(item);
    const node = item as Value;
    const linked = node && linkOf(node);
    if (node?.kind === 'string' && linked !== true) return this.#text(node, linked as Uint8Array | undefined);
    if (!linked || node.kind === 'string') return super.value(node);
    const origin = linked as Origin;
    const isKnown = node.kind !== 'descriptor' && this.stream.refer(node, isShared);
    if (isKnown || origin.views) (this.#sharing ??= new Sharing()).count(node, origin, !isKnown);
    if (isKnown) return void (node.kind === 'object' && checkCycle(node.descriptor, node, this.stream));
    try {
      return this.#current(node, origin);
    } catch (error) {
      throw this.#located(error, origin.value, classNameAt(origin.node as Content));
    }
  }

  /** Throws if a value that cannot be edited has been. */
  checkUnchanged(origin: Origin): void {
    if (origin.hasChanged()) throw cannotChange((origin.value as JavaObject).className);
  }

  #text(node: StringNode, raw: Uint8Array | undefined): undefined {
    if (!raw) return void this.stream.string(node.value);
    if (this.stream.refer(node)) return;
    this.stream.assign(node);
    this.out.write(raw);
  }

  /** Writes `node` as its value now is. */
  #current(node: OriginNode & Value, origin: Origin): Task | undefined {
    const { value } = origin;
    if (node !== origin.node) {
      const ordinary = asOrdinaryView(node as ObjectNode);
      return this.instance(ordinary !== node && origin.hasChanged() ? ordinary : (node as ObjectNode), node);
    }
    const { interfaces } = node.kind === 'descriptor' ? node : node.descriptor;
    if (interfaces) this.#checkInterfaces(value as JavaObject, interfaces);
    if (node.kind !== 'object' && node.kind !== 'array') {
      this.checkUnchanged(origin);
      return node.kind === 'descriptor' ? this.class(node) : this.instance(node, node);
    }
    const isKeyed = value instanceof Map || value instanceof Set;
    if (!origin.hasChanged() && !(isKeyed && this.#watch().hasChangedKey(value, this.isChanged))) {
      return this.instance(node, node);
    }
    this.isChanged = true;
    if (value instanceof JavaObject) return this.#changedObject(origin);
    const scalar = scalarLike(node, value);
    if (scalar) return this.#values.as(scalar.typed.className, value, node, scalar.type);
    const store = this.#storeFor(node, origin.snapshot.length);
    const types =
      origin.views?.map((view) => view.kind === 'object' && typesOf(view)).find(Boolean) || store.types;
    const rebuilt = rebuild(store, this.#edit(origin, value, value, origin.snapshot as unknown[]), types);
    (this.#sharing ??= new Sharing()).noteEdit(origin, store.backing);
    return this.#collection(rebuilt, node, value);
  }

  #changedObject(origin: Origin): Task | undefined {
    const { node, isOwnData } = rebuildObject(origin);
    const found = notesOf(origin.value)?.found;
    const sharing = (this.#sharing ??= new Sharing());
    // A wrapper has the very contents of what it wraps, and that sees to them.
    const wrapped = Object.values((origin.value as JavaObject).fields).some(
      (inner) => inner instanceof JavaObject && notesOf(inner)?.found?.contents === found?.contents,
    );
    if (!found || wrapped || !hasOtherContents(found)) {
      sharing.noteEdit(origin);
      return this.instance(node, origin.node);
    }
    if (isOwnData) {
      throw new Refusal(
        TypeError,
        'both its contents and the data behind them have been changed; change only `contents`',
      );
    }
    const store = this.#storeFor(node, found.items.length);
    const old = notesOf(origin.value)?.findContents?.(origin.value as JavaObject);
    sharing.noteEdit(origin, store.backing);
    return this.#collection(
      rebuild(store, this.#edit(origin, found.contents, old, found.items)),
      origin.node,
      origin.value,
    );
  }

  #checkInterfaces(value: JavaObject, interfaces: readonly string[]): void {
    const own = (value.interfaces ?? value.fields.interfaces ?? []) as readonly string[];
    if (this.#interfaces?.has(own)) return;
    if (!areSameItems(own, interfaces)) {
      throw new Refusal(TypeError, 'its interfaces cannot be changed; leave them as they are');
    }
    (this.#interfaces ??= new Set()).add(own);
  }

  #watch(): KeyWatch {
    return (this.#keys ??= new KeyWatch(this.stream));
  }

  /** `count` is the number of items that its value had. */
  #storeFor(node: Content, count: number): Store {
    const store = storeOf(node);
    if (store?.members.length !== count) throw cannotChange(classNameAt(node) as string);
    return store;
  }

  /** `like` is a collection of the kind that `holder` stands for. */
  #edit(
    { home }: Pick<Origin, 'home'>,
    holder: unknown,
    like: unknown,
    old: readonly unknown[],
    isNew?: boolean,
  ): CollectionEdit {
    const kind = like instanceof Map ? 'map' : like instanceof Set ? 'set' : 'list';
    const items = kind === 'map' ? entriesIn(holder) : elementsOf(holder);
    return {
      home,
      holder: holder as object,
      items,
      old,
      kind,
      isNew,
      hasChanged: (key) => this.#watch().hasChanged(key),
    };
  }

  #collection({ node, keys }: Rebuilt, key: object, holder: object): Task | undefined {
    const task = this.instance(node, key);
    if (!keys) return task;
    const checked = after(task, () => {
      try {
        return void this.#values.checkDistinct(keys);
      } catch (error) {
        throw this.#located(error, holder, node.descriptor.name);
      }
    });
    // It is still open while its keys are checked.
    if (checked && task) checked.handle = task.handle;
    return checked;
  }

  // New values

  /** The path to a fault inside the value starts at its place. */
  #task(placed: Placed): Task {
    const { holder, steps } = placed.place;
    let isStarted = false;
    return {
      handle: -1,
      isRooted: true,
      path: (): Step[] => [...pathTo(this.#values.root, holder), ...steps],
      resume: () => {
        if (isStarted) return undefined;
        isStarted = true;
        try {
          return this.#placed(placed);
        } catch (error) {
          throw placed.model && !hasOwnClass(placed.value)
            ? naming(error, classNameAt(placed.model.node))
            : error;
        }
      },
    };
  }

  #placed(placed: Placed): Task | undefined {
    const { value, model, declared, place } = placed;
    const field = model && heldField(model.node);
    if (
      field &&
      (holdsAnything(model.node, value) || !hasOwnClass(value) || (originOf(value) && isOfKind(value, model)))
    ) {
      const holder = model.node as ObjectNode;
      const depth = (model.depth ?? 0) + 1;
      if (depth > MAX_HOLDERS) throw cannotChange(holder.descriptor.name);
      const old = fieldOf(holder, field);
      const code = typeof old === 'bigint' ? 'J' : typeof old === 'number' ? 'D' : undefined;
      const copy = changed(holder, {
        [field]: code
          ? toPrimitive(code, value)
          : new Placed(value, place, { ...model, node: old as Value, depth }),
      });
      return this.instance(copy, copy);
    }
    if (value == null || hasOwnClass(value)) {
      checkObjectFits(placed);
      const origin = originOf(value);
      return origin ? this.value(nodeFor(origin, declared, model)) : this.#values.item(value, declared);
    }
    const scalar = scalarOf(placed);
    if (scalar?.typed instanceof JavaEnum) return this.#values.item(scalar.typed);
    // A field may be `unshared`, so a new primitive shares nothing.
    if (!model) return this.#values.item(value, declared, false, typeof value === 'object');
    const key = typeof value === 'object' ? value : undefined;
    if (key && this.#isWritten(key, model.node)) return undefined;
    checkPlain(value, false);
    if (scalar) return this.#values.as(scalar.typed.className, unwrapped(scalar.typed), key, scalar.type);
    const old = originOf(model.value)?.snapshot as unknown[] | undefined;
    const store = this.#storeFor(model.node, old?.length ?? -1);
    const edit = this.#edit(place, value, model.value, old as unknown[], model.isNeighbour);
    return this.#collection(rebuild(store, edit), key as object, key as object);
  }

  /** Refers to a new object that another place has, which must be of the same class there. */
  #isWritten(value: object, like: Content): boolean {
    const className = classNameAt(like) as string;
    const { handles } = this.stream;
    const names = (handles.classNames ??= new Map<unknown, string>());
    const other = handles.has(value) ? (names.get(value) ?? classOf(value)) : undefined;
    if (other === undefined) names.set(value, className);
    else if (other !== className) {
      throw new Refusal(
        TypeError,
        `another place has the same object as a ${quote(other)}; give each place its own`,
      );
    } else if (like?.kind === 'object') checkCycle(like.descriptor, value, this.stream);
    return this.stream.refer(value);
  }

  #located(error: unknown, holder: unknown, className: string | undefined): unknown {
    if (!(error instanceof Refusal) || error.isRooted) return error;
    return Object.assign(naming(error, className) as Refusal, {
      isRooted: true,
      steps: [...pathTo(this.#values.root, holder), ...error.steps],
    });
  }
}

/** Makes sure that a refusal names the class. */
function naming(error: unknown, className: string | undefined): unknown {
  const isUnnamed =
    error instanceof Refusal &&
    !error.isRooted &&
    className !== undefined &&
    !error.message.includes(className);
  if (isUnnamed) error.message = `in class ${quote(className)}, ${error.message}`;
  return error;
}
