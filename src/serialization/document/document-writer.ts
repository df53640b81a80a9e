// Writes a document's nodes. As it comes to each, it looks whether its value has changed, and if so writes another
// node in its stead. New values stand among those nodes as `Placed`, and go to the writer of values in the end.

import { typeTag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { toPrimitive } from '../converters/primitives.js';
import { Refusal, type Step, type Task } from '../converters/writer.js';
import { JavaEnum, JavaObject, JavaValue, notesOf, unwrapped } from '../model/java-values.js';
import { linkOf } from '../model/links.js';
import { areSameItems } from '../model/members.js';
import type { BlockData, Content, ObjectNode, StringNode, Value } from '../model/nodes.js';
import { canHold, checkCycle, classOf, type Declared } from '../write/classes.js';
import type { Guest } from '../write/guest.js';
import { checkObject, checkPlain, checkProperties, hasOtherContents } from '../write/lost-edits.js';
import { after } from '../write/tasks.js';
import { type Instance, TreeWriter } from '../write/tree-writer.js';
import type { ValueWriter } from '../write/value-writer.js';
import { sharedMisfit } from '../write/wording.js';
import { type Choice, itemsAs, type Place, Placed } from './choose-class.js';
import { type CollectionEdit, rebuild, type Rebuilt } from './collections.js';
import { changedSortedKey, type Doubt, inTwoPlaces, otherAnnotationCount } from './doubts.js';
import { checkObjectFits, nodeFor } from './fitting.js';
import { KeyWatch } from './key-watch.js';
import { hasOwnClass, Sample, scalarLike } from './kinds.js';
import { readAs } from './literals.js';
import { cannotChange, changed, classNameAt, DRAFT, fieldOf, heldField, isInstance } from './nodes.js';
import { newObject, rebuildObject } from './objects.js';
import { type Home, type Origin, type OriginNode, originOf } from './origin.js';
import { Places } from './places.js';
import { innermost, membersOf, type Position, Shapes } from './shapes.js';
import { Sharing } from './sharing.js';
import { asOrdinaryView, type Store, storeLike, storeOf, typesFor } from './stores.js';
import { RESPONSES, Warnings } from './unchecked.js';

export class DocumentWriter extends TreeWriter implements Guest {
  /** Whether anything so far differs from what was read. */
  isChanged = false;
  protected override mergesClasses = true;
  protected override checksNodes = false;
  readonly #values: ValueWriter;
  /** Whose word on unchecked edits holds. */
  readonly #home: Home;
  readonly #shapes: Shapes;
  #placesFound: Places | undefined;
  #warnings: Warnings | undefined;
  #sharing: Sharing | undefined;
  #keys: KeyWatch | undefined;
  /** The lists of interfaces that have been found unchanged. Many proxies share one. */
  #interfaces: Set<unknown> | undefined;

  #draftKeys: WeakMap<Instance, object> | undefined;

  constructor(values: ValueWriter, home: Home, shapes = new Shapes()) {
    super(values.stream);
    this.#values = values;
    this.#home = home;
    this.#shapes = shapes;
    shapes.homes.add(home);
  }

  linked(value: object, declared: Declared | undefined, isShared: boolean): Task | undefined {
    return this.value(nodeFor(originOf(value) as Origin, declared), isShared);
  }

  finish(): void {
    const [origin, refusal] = this.#sharing?.findFault(this.stream) ?? [];
    if (origin) throw this.#located(refusal, origin.value, classNameAt(origin.node as Content));
    this.#warnings?.give(this.#home.warner);
  }

  override content(item: unknown): Task | undefined {
    if (
      item instanceof Placed &&
      item.place.takesBlockData &&
      typeTag(item.value) === 'Uint8Array' &&
      !(item.place.old?.value instanceof Int8Array)
    ) {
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

  /** The table of handles lives until the end, and must not keep alive each draft with all that was known of its members. */
  protected override keyOf(node: Instance): object {
    if (node.handle !== DRAFT) return node;
    const keys = (this.#draftKeys ??= new WeakMap());
    if (!keys.has(node)) keys.set(node, {});
    return keys.get(node) as object;
  }

  /** Throws if a value that cannot be edited has been. */
  checkUnchanged(origin: Origin): void {
    if (!origin.hasChanged()) return;
    const { className } = origin.value as JavaObject;
    throw new Refusal(
      TypeError,
      `a ${quote(className)} cannot be changed in place`,
      origin.value instanceof JavaEnum ? 'replace-whole' : 'have-java-write',
    );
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
    if (isKeyed || notesOf(value)?.findContents) this.#checkSortedKeys(node, value);
    if (!origin.hasChanged() && !(isKeyed && this.#watch().hasChangedKey(value, this.isChanged))) {
      return this.instance(node, node);
    }
    this.isChanged = true;
    this.#shapes.homes.add(origin.home);
    if (value instanceof JavaObject) return this.#changedObject(origin);
    const scalar = scalarLike(node, value);
    if (scalar) return this.#values.as(scalar.typed.className, value, node, scalar.type);
    return this.#changedCollection(origin, node, value, value, origin.snapshot as unknown[]);
  }

  #changedObject(origin: Origin): Task | undefined {
    const value = origin.value as JavaObject;
    const { node, isOwnData } = rebuildObject(origin, this.#shapes);
    const had = (origin.node as ObjectNode).classData.reduce((sum, data) => sum + data.annotations.length, 0);
    if (value.annotations.length !== had) {
      this.#report(
        otherAnnotationCount(value.className, had, value.annotations.length),
        () => value.className,
        value,
      );
    }
    const found = notesOf(value)?.found;
    // A wrapper has the very contents of what it wraps, and that sees to them.
    const wrapped = Object.values(value.fields).some(
      (inner) => inner instanceof JavaObject && notesOf(inner)?.found?.contents === found?.contents,
    );
    if (!found || wrapped || !hasOtherContents(found)) {
      (this.#sharing ??= new Sharing()).noteEdit(origin);
      return this.instance(node, origin.node);
    }
    if (isOwnData) {
      throw new Refusal(
        TypeError,
        'both its contents and the data behind them have been changed; change only `contents`',
      );
    }
    return this.#changedCollection(
      origin,
      node,
      found.contents as object,
      notesOf(value)?.findContents?.(value),
      found.items,
    );
  }

  /** `like` is a collection of the kind that `holder` stands for, which had the `old` items. */
  #changedCollection(
    origin: Origin,
    node: Content,
    holder: object,
    like: unknown,
    old: readonly unknown[],
  ): Task | undefined {
    const store = storeOf(node);
    if (store?.members.length !== old.length) throw cannotChange(node);
    const edit = this.#edit(holder, holder, like, this.#places.inside(origin), old);
    (this.#sharing ??= new Sharing()).noteEdit(origin, store.backing);
    return this.#collection(rebuild(store, edit, typesFor(store, origin.views)), origin.node, origin.value);
  }

  /** Java trusts the order of sorted keys, which only their own class can tell. */
  #checkSortedKeys(node: Content, value: object): void {
    const keyed = value instanceof JavaObject ? value.contents : value;
    if (!(keyed instanceof Map || keyed instanceof Set)) return;
    let isSorted;
    for (const item of keyed.keys()) {
      const key: unknown = item instanceof Sample ? item.value : item;
      if (!(key instanceof JavaObject)) continue;
      if (
        !(isSorted ??= ['java.util.SortedMap', 'java.util.SortedSet'].some((type) => isInstance(node, type)))
      ) {
        return;
      }
      if (
        !originOf(key)?.hasChanged() &&
        !Object.values(key.fields).some((each) => this.#watch().hasChanged(each))
      ) {
        continue;
      }
      this.#report(changedSortedKey(key.className), () => key.className, key);
    }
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

  get #places(): Places {
    return (this.#placesFound ??= new Places(this.#values.root, this.#shapes));
  }

  /** `holder` has `content`, which stands for a collection of the kind of `like`. */
  #edit(
    holder: object,
    content: unknown,
    like: unknown,
    position: Position,
    old?: readonly unknown[],
  ): CollectionEdit {
    const kind = like instanceof Map ? 'map' : like instanceof Set ? 'set' : 'list';
    const hasChanged = (key: unknown): boolean => this.#watch().hasChanged(key);
    return {
      holder,
      items: itemsAs(kind === 'map', content),
      old,
      kind,
      position,
      shapes: this.#shapes,
      hasChanged,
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
    const { value, place } = placed;
    let isStarted = false;
    return {
      handle: -1,
      isRooted: true,
      path: (): Step[] => [...this.#places.pathTo(place.holder), ...place.steps],
      resume: () => {
        if (isStarted) return void this.#placesFound?.keepOnlyName(unwrapped(value));
        isStarted = true;
        let choice;
        try {
          return this.#placed(value, place, (choice = placed.choose(this.#shapes)));
        } catch (error) {
          const className = choice?.scalar?.typed.className ?? classNameAt(choice?.like?.node ?? null);
          throw hasOwnClass(value) ? error : naming(error, className);
        }
      },
    };
  }

  #placed(
    value: unknown,
    place: Place,
    { scalar, like, same, doubt, position = place.position }: Choice,
  ): Task | undefined {
    const { declared, old } = place;
    if (doubt && !hasOwnClass(value)) checkPlain(value, false);
    if (doubt) this.#report(doubt, place.position.parts.name, place.holder, place.steps);
    if (same) return this.value(same.node);
    if (like && heldField(like.node)) return this.#holder(value, { ...place, position }, like);
    if (hasOwnClass(value)) checkObjectFits(value, declared, old);
    if (!scalar && !like) {
      const origin = originOf(value);
      if (origin) this.#places.positions.set(value, position);
      return origin ? this.value(nodeFor(origin, declared, old)) : this.#values.item(value, declared);
    }
    if (scalar?.typed instanceof JavaEnum) return this.#values.item(scalar.typed);
    // A field may be `unshared`, so a new primitive shares nothing.
    const key = typeof value === 'object' && value !== null ? value : undefined;
    const className = scalar?.typed.className ?? classNameAt((like as Sample).node) ?? '';
    if (key && this.#isWritten(key, place, className, like)) return undefined;
    const content = unwrapped(value);
    if (value instanceof JavaValue) checkProperties(value, 2);
    if (value instanceof JavaObject) checkObject(value as JavaObject, notesOf(value) ?? {});
    else checkPlain(content, false);
    if (scalar) return this.#values.as(className, unwrapped(scalar.typed), key, scalar.type);

    const { node, value: model } = like as Sample & { node: ObjectNode };
    if (model instanceof JavaObject) {
      const own: unknown = content instanceof JavaObject ? content.fields : content;
      const fields = new Map(
        own instanceof Map ? (own as Map<string, unknown>) : Object.entries(own as object),
      );
      // A shallow copy has collections of the stream, which may have been changed.
      for (const [name, each] of fields) {
        if (originOf(each)) this.#places.positions.set(each, this.#shapes.field(node.descriptor, name));
      }
      return this.instance(newObject(node, content as object, fields, like === old, this.#shapes), key);
    }
    const inside = old && like === old ? position.of(old) : position;
    this.#places.positions.set(content, inside);
    const had = old && like === old ? membersOf(old)?.values : undefined;
    const store = had ? (storeOf(node) as Store) : storeLike(node);
    return this.#collection(
      rebuild(store, this.#edit(content as object, content, model, inside, had)),
      key as object,
      key as object,
    );
  }

  /** A new holder of the class of `like`, around `value`. */
  #holder(value: unknown, place: Place, like: Sample): Task | undefined {
    innermost(like);
    const node = like.node as ObjectNode;
    const field = heldField(node) as string;
    const had = fieldOf(node, field);
    const old =
      like === place.old && had && typeof had === 'object' ? new Sample(had, like.value) : undefined;
    const inner =
      typeof had === 'object'
        ? new Placed(value, { ...place, position: place.position.inner('held'), old, declared: undefined })
        : typeof had === 'bigint'
          ? toPrimitive('J', readAs('long', value))
          : toPrimitive('D', readAs('double', value));
    const copy = changed(node, { [field]: inner });
    return this.instance(copy, this.keyOf(copy));
  }

  /** Refers to a new object that another place has. That has settled its class, and its members'. */
  #isWritten(value: object, place: Place, className: string, like: Sample | undefined): boolean {
    const { handles } = this.stream;
    const names = (handles.classNames ??= new Map<unknown, string>());
    if (!handles.has(value)) return !names.set(value, className);
    const other = names.get(value) ?? (value instanceof JavaObject ? value.className : classOf(value));
    if (other !== className) {
      const isNeeded =
        (like && like === place.old) || (place.declared && !canHold(place.declared.name, other));
      if (isNeeded) throw sharedMisfit(unwrapped(value), other, className);
    }
    const first = this.#places.positions.get(unwrapped(value));
    const { name, isReported } = place.position.parts;
    if (
      !isReported &&
      (other !== className || (first && first.parts.name() !== name() && !this.stream.isOpen(value)))
    ) {
      this.#report(inTwoPlaces(value, other), name, place.holder, place.steps);
    }
    if (like?.node?.kind === 'object') checkCycle(like.node.descriptor, value, this.stream);
    return this.stream.refer(value);
  }

  #report(doubt: Doubt, position: () => string, holder: unknown, steps: readonly Step[] = []): void {
    const located = (): Refusal => this.#located(doubt.refusal().at(...steps), holder) as Refusal;
    const response = RESPONSES[this.#home.unchecked][doubt.level];
    if (response === 'refuse') throw located();
    if (response === 'warn') (this.#warnings ??= new Warnings()).add(position(), doubt.topic(), located);
  }

  #located(error: unknown, holder: unknown, className?: string): unknown {
    if (!(error instanceof Refusal) || error.isRooted) return error;
    return Object.assign(naming(error, className) as Refusal, {
      isRooted: true,
      steps: [...this.#places.pathTo(holder), ...error.steps],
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
