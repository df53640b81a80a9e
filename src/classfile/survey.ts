// One pass over a class, which finds every place that refers to a text, and tells strings from names.

import { type Cursor, u16At } from '../format/cursor.js';
import { FormatError } from '../format/format-error.js';
import { readAnnotations } from './annotations.js';
import type { Rows } from './attributes.js';
import { type Bootstrap, bootstrapsIn } from './bootstraps.js';
import { Tag } from './constants.js';
import { type MethodContext, MethodStrings } from './method-strings.js';
import type { PoolIndex } from './pool-index.js';
import { isString, utf8At } from './references.js';
import type { HashSwitch, Site } from './sites.js';
import { type Attribute, cursorIn, type Member, Walk } from './walk.js';

const IS_ENUM_CONSTANT = 0x4000;

/** After the name, the flags and the version of a module come the modules that it requires, each with a version. */
const MODULE_VERSION_AT = 4;
const REQUIRED_MODULES: Rows = { countSize: 2, rowSize: 6, names: [4] };

/**
 * Many methods may call one bootstrap method, and each then has all of its strings. So a small class could have
 * billions. No real one has more strings than bytes.
 */
const MAX_STRINGS_FOR_EACH_BYTE = 4;

/** What an attribute belongs to. One in the wrong place has no meaning to the JVM. */
type Owner = 'class' | 'field' | 'method' | 'other';

export class Survey implements MethodContext {
  readonly pool: PoolIndex;
  readonly className: number;
  readonly enumFields = new Set<number>();
  readonly hashes = new Map<number, number>();
  /** In the order of the class. A bootstrap method's arguments come once for each member that calls it. */
  readonly sites: Site[] = [];
  readonly hashSwitches: HashSwitch[] = [];
  /** The cases of each switch that a bootstrap method makes. */
  readonly caseLists: Site[][] = [];
  readonly #names: Set<number> | undefined;
  readonly #walk: Walk;
  readonly #bootstraps: readonly Bootstrap[];
  /** For each bootstrap method that has been called, the member that did so last. */
  readonly #callers = new Map<Bootstrap, number>();
  #allowance: number;

  /** To `names` it adds each index that a member or an attribute has, or may have, for any text but a string. */
  constructor(pool: PoolIndex, names?: Set<number>) {
    this.#walk = new Walk(pool);
    const { fields, methods, attributes } = this.#walk.parts();
    const table = attributes.find(({ form }) => form === 'bootstrap methods');
    this.pool = pool;
    // The index of the class follows its flags.
    this.className = u16At(pool.bytes, pool.offsets[pool.follow(pool.end + 2, [Tag.Class])] + 1);
    this.#names = names;
    this.#bootstraps = table ? bootstrapsIn(pool, table) : [];
    this.#allowance = MAX_STRINGS_FOR_EACH_BYTE * pool.bytes.length;

    for (const field of fields) {
      if (field.flags & IS_ENUM_CONSTANT) this.enumFields.add(u16At(pool.bytes, field.nameAt));
      this.#readMember(field, 'field');
    }
    for (const method of methods) this.#readMember(method, 'method');
    this.#readAttributes(attributes, 'class', 0);
    // Those that no instruction calls make constants, such as the labels of a switch on an enum.
    for (const bootstrap of this.#bootstraps) {
      if (this.#callers.has(bootstrap)) continue;
      for (const argument of bootstrap) this.addSite({ ...argument, kind: 'made up', member: 0 });
    }
  }

  addSite(site: Site): void {
    this.spend(1, site.at);
    this.sites.push(site);
  }

  /** Call it for each string that is listed. `at` is where that is. */
  spend(count: number, at: number): void {
    this.#allowance -= count;
    if (this.#allowance >= 0) return;
    const problem = `the methods share so many strings that the class has more than ${MAX_STRINGS_FOR_EACH_BYTE} for each of its bytes`;
    throw new FormatError('limit', at, problem);
  }

  addSwitch(found: HashSwitch): void {
    this.hashSwitches.push(found);
  }

  addCall(at: number, member: number): void {
    const number = u16At(this.pool.bytes, at);
    const bootstrap = this.#bootstraps.at(number);
    if (!bootstrap) {
      const problem = `bad reference: there is no bootstrap method ${number}, since the class has ${this.#bootstraps.length}`;
      throw new FormatError('malformed', at, problem);
    }
    const lastCaller = this.#callers.get(bootstrap);
    if (lastCaller === member) return;
    this.#callers.set(bootstrap, member);
    const sites = bootstrap.map((argument) => ({ ...argument, member }));
    for (const site of sites) this.addSite(site);
    if (lastCaller === undefined && sites[0]?.kind === 'case') this.caseLists.push(sites);
  }

  #markName(at: number): void {
    this.#names?.add(u16At(this.pool.bytes, at));
  }

  #readMember({ nameAt, attributes }: Member, owner: Owner): void {
    this.#markName(nameAt);
    this.#markName(nameAt + 2);
    this.#readAttributes(attributes, owner, utf8At(this.pool, nameAt));
  }

  #readAttributes(attributes: readonly Attribute[], owner: Owner, member: number): void {
    for (const attribute of attributes) {
      this.#names?.add(attribute.nameIndex);
      if (this.#readIfKnown(attribute, owner, member)) continue;
      // It may be in any format, so any two adjacent bytes may be an index.
      for (let at = attribute.start; at + 1 < attribute.end; at++) this.#markName(at);
    }
  }

  #readIfKnown(attribute: Attribute, owner: Owner, member: number): boolean {
    const { pool } = this;
    const { form } = attribute;
    switch (form) {
      case undefined:
        return false;
      case 'no names':
      case 'text':
      case 'bootstrap methods':
        return true;
      case 'name':
        this.#markName(cursorIn(pool, attribute).skip(2, 'a name'));
        return true;
      case 'constant value':
        if (owner === 'field') this.#readConstantValue(attribute, member);
        return true;
      case 'code':
        if (owner === 'method') this.#readCode(attribute, member);
        return owner === 'method';
      case 'record':
        if (owner !== 'class') return false;
        for (const component of this.#walk.componentsIn(attribute)) this.#readMember(component, 'other');
        return true;
      case 'module':
        this.#readModule(attribute);
        return true;
      case 'annotations':
      case 'parameter annotations':
      case 'type annotations':
      case 'element value':
        readAnnotations(pool, cursorIn(pool, attribute), form, {
          name: (at) => this.#markName(at),
          string: (at) =>
            this.addSite({
              at,
              isNarrow: false,
              index: utf8At(pool, at),
              kind: 'annotation',
              member,
            }),
        });
        return true;
      default:
        this.#readRows(cursorIn(pool, attribute), form);
        return true;
    }
  }

  #readConstantValue(attribute: Attribute, member: number): void {
    const index = cursorIn(this.pool, attribute).u16("a field's constant");
    const at = attribute.start;
    if (isString(this.pool, index, at)) this.addSite({ at, isNarrow: false, index, kind: 'literal', member });
  }

  #readCode(attribute: Attribute, member: number): void {
    const code = this.#walk.codeIn(attribute);
    new MethodStrings(this, code, member).read();
    this.#readAttributes(code.attributes, 'other', member);
  }

  #readModule(attribute: Attribute): void {
    const cursor = cursorIn(this.pool, attribute);
    this.#markName(cursor.skip(MODULE_VERSION_AT + 2, "a module's name and version") + MODULE_VERSION_AT);
    this.#readRows(cursor, REQUIRED_MODULES);
  }

  #readRows(cursor: Cursor, { countSize, rowSize, names }: Rows): void {
    const what = "an attribute's table";
    const count = countSize === 1 ? cursor.u8(what) : cursor.u16(what);
    const start = cursor.skip(count * rowSize, what);
    if (!this.#names) return;
    for (let row = start; row < cursor.offset; row += rowSize) {
      for (const offset of names) this.#markName(row + offset);
    }
  }
}
