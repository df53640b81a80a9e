// The TypeScript module for a stream's classes. Names from the stream go only into string literals, and after
// being stripped to letters, into identifiers.

import { jsonString } from '../../base/escape.js';
import type { JavaClass } from '../../serialization/model/nodes.js';
import { Sc } from '../../serialization/model/protocol.js';
import { isJdk, signatureOf, sourceTypeOf } from '../../serialization/write/classes.js';
import { checkerOf } from '../../serialization/write/field-types.js';
import { levelsOf } from '../../serialization/write/levels.js';

const TAKEN =
  'arguments await break case catch class const continue debugger default defineClass delete do ' +
  'else enum eval export exports extends false finally for function globalThis if implements import in instanceof interface let module ' +
  'new null Object package private protected public require return static super switch this throw true try typeof ' +
  'undefined var void while with yield __esModule __proto__';

/** Why `defineClass` cannot describe a class itself. */
function obstacleIn({ name, flags, fields, interfaces }: JavaClass): string | undefined {
  if (interfaces) return `a proxy for ${interfaces.map(jsonString).join(', ')}`;
  if (flags & Sc.Enum) return 'an enum';
  if (flags & Sc.Externalizable) return 'Externalizable';
  if (flags & Sc.WriteMethod) return 'it has a writeObject method';
  if (!(flags & Sc.Serializable)) return 'not serializable';
  const isLegal =
    signatureOf(name)?.[0] === 'L' &&
    fields.every((field) => signatureOf(sourceTypeOf(field)) === (field.className ?? field.typeCode));
  return isLegal ? undefined : 'a name in it is not one of Java';
}

/** As an object literal. A plain `__proto__` would set its prototype. */
function fieldsText({ fields }: JavaClass, gap: string): string {
  const key = (name: string): string =>
    name === '__proto__' ? '["__proto__"]' : /^[a-z_$][\w$]*$/i.test(name) ? name : jsonString(name);
  return fields.map((field) => `${gap}${key(field.name)}: ${jsonString(sourceTypeOf(field))},`).join('');
}

/** `identifier` is missing for a class that is only a comment. */
interface Entry {
  readonly id: number;
  readonly type: Pick<JavaClass, 'name' | 'fields'>;
  readonly identifier?: string;
  isPrinted?: boolean;
  /** A definition lacks its end, which depends on all of the sample. */
  readonly text: string;
  readonly above?: Entry;
}

export class ClassModule {
  readonly #taken = new Map(TAKEN.split(' ').map((word) => [word, 1]));
  /** By all that describes a class, since a stream has it again after each reset. */
  readonly #entries = new Map<string, Entry>();
  readonly #byClass = new WeakMap<JavaClass, Entry>();
  readonly #printed: Entry[] = [];
  /** By class, the fields that hold something else than their types read as. */
  readonly #untyped = new Map<string, Set<string>>();
  readonly #checkers = new Map<string, ReturnType<typeof checkerOf>>();

  add(type: JavaClass): void {
    if (type.name[0] === '[' || isJdk(type.name)) return;
    const chain: JavaClass[] = [];
    for (let next: JavaClass | null = type; next && !this.#byClass.has(next); next = next.superclass) {
      chain.push(next);
    }
    for (const each of chain.reverse()) this.#byClass.set(each, this.#entryFor(each));
    // A superclass from the JDK is printed only where a definition needs it.
    const needed: Entry[] = [];
    for (
      let next = this.#byClass.get(type);
      next && !next.isPrinted;
      next = next.identifier ? next.above : undefined
    ) {
      next.isPrinted = true;
      needed.push(next);
    }
    for (const entry of needed.reverse()) this.#printed.push(entry);
  }

  /** Takes an instance of `type` into the sample. */
  check(type: JavaClass, fields: Record<string, unknown>): void {
    for (const { type: owner, keys } of isJdk(type.name) ? [] : levelsOf(type)) {
      owner.fields.forEach((field, i) => {
        if (field.className === null) return;
        if (!this.#checkers.has(field.className)) {
          this.#checkers.set(field.className, checkerOf(sourceTypeOf(field)));
        }
        if (!this.#checkers.get(field.className)?.(fields[keys[i]])) return;
        this.#untyped.set(owner.name, (this.#untyped.get(owner.name) ?? new Set<string>()).add(field.name));
      });
    }
  }

  get parts(): string[] {
    const hasDefinitions = [...this.#entries.values()].some(
      ({ identifier, isPrinted }) => identifier && isPrinted,
    );
    return [
      hasDefinitions ? 'import { defineClass } from "cesu8str/serialization";\n' : 'export {};\n',
      ...this.#printed.map(({ identifier, text, type }) => {
        const untyped = type.fields
          .map(({ name }) => name)
          .filter((name) => this.#untyped.get(type.name)?.has(name));
        const line = untyped.length > 0 ? `  untyped: [${untyped.map(jsonString).join(', ')}],\n` : '';
        return identifier ? `${text}${line}});\n` : text;
      }),
    ];
  }

  #entryFor(type: JavaClass): Entry {
    const above = type.superclass ? this.#byClass.get(type.superclass) : undefined;
    const [name, uid] = [jsonString(type.name), `${type.serialVersionUID}n`];
    const obstacle =
      obstacleIn(type) ??
      (above && !above.identifier ? `it extends ${jsonString(type.superclass?.name ?? '')}` : undefined);
    const key = [name, uid, obstacle, above?.id, fieldsText(type, '')].join();
    let entry = this.#entries.get(key);
    if (entry) return entry;
    const identifier = obstacle ? undefined : this.#identifierFor(type.name);
    const text = obstacle
      ? `\n// ${name}: ${obstacle}\n//   serialVersionUID: ${uid}${fieldsText(type, '\n//   ').replace(/,$/gm, '')}\n`
      : `\n${isJdk(type.name) ? '' : 'export '}const ${identifier} = defineClass({\n  name: ${name},\n  serialVersionUID: ${uid},\n` +
        `  fields: {${fieldsText(type, '\n    ')}${type.fields.length > 0 ? '\n  ' : ''}},\n${above ? `  superclass: ${above.identifier},\n` : ''}`;
    this.#entries.set(
      key,
      (entry = {
        id: this.#entries.size,
        type: { name: type.name, fields: type.fields },
        identifier,
        text,
        above,
      }),
    );
    return entry;
  }

  /** The simple name. An anonymous or local class keeps the name of the one around it. */
  #identifierFor(className: string): string {
    const parts = className
      .slice(className.lastIndexOf('.') + 1)
      .split('$')
      .filter(Boolean);
    const simple = parts.slice(/^\d/.test(parts.at(-1) ?? '') ? -2 : -1).join('_');
    const stem = simple.replace(/[^\p{L}\d_]|[\u2e2f\u{10000}-\u{10ffff}]/gu, '_').replace(/^(?=\d|$)/, '_');
    let [identifier, count] = [stem, this.#taken.get(stem) ?? 0];
    while (this.#taken.has(identifier)) identifier = `${stem}${++count}`;
    this.#taken.set(identifier, 1).set(stem, Math.max(1, count));
    return identifier;
  }
}
