// The strings that a method's instructions load, and which of them are cases or the names of enum constants.
//
// Every compiler turns a `switch` on a string into the same steps, give or take their order:
//
//       aload 1; invokevirtual hashCode; lookupswitch { 2569629: A, default: D }
//   A:  aload 1; ldc "Save"; invokevirtual equals; ifeq D
//
// A key belongs to a case only if all of that is there: the same variable, and a constant that has the key as its hash.
// So a switch on anything else is never taken for one.

import { javaHashCode } from '../base/hash-code.js';
import { u16At } from '../format/cursor.js';
import { Tag } from './constants.js';
import { lengthAt, Op, type Switch, switchAt, variableAt } from './instructions.js';
import type { PoolIndex } from './pool-index.js';
import { isString, referenceAt } from './references.js';
import { type HashSwitch, type Site, utf8Of } from './sites.js';
import type { Code } from './walk.js';

/** What the methods of one class have in common. */
export interface MethodContext {
  readonly pool: PoolIndex;
  /** The Utf8 entry with the name of the class. */
  readonly className: number;
  /** The names of the fields that are enum constants, as indices. */
  readonly enumFields: ReadonlySet<number>;
  /** The hash code of each Utf8 entry that has been asked about. */
  readonly hashes: Map<number, number>;
  addSite(site: Site): void;
  addSwitch(found: HashSwitch): void;
  /** For an `invokedynamic`, whose constant has the number of its bootstrap method at `at`. */
  addCall(at: number, member: number): void;
}

/** Both javac and ecj give this name to the method that compares the description of a serializable lambda. */
const LAMBDA_READER = '$deserializeLambda$';

export class MethodStrings {
  readonly #context: MethodContext;
  readonly #bytes: Uint8Array;
  readonly #code: Code;
  readonly #member: number;
  readonly #sites: Site[] = [];
  /** The same by the offset of the instruction. Only a method with a switch needs that. */
  #loads: Map<number, Site> | undefined;
  /** The switches on the hash code of a variable, with that variable. */
  readonly #switches: [Switch, number][] = [];
  /** The first string that was passed to a constructor since the last enum constant was stored. */
  #firstArgument: Site | undefined;

  constructor(context: MethodContext, code: Code, member: number) {
    this.#context = context;
    this.#bytes = context.pool.bytes;
    this.#code = code;
    this.#member = member;
  }

  read(): void {
    this.#readInstructions();
    if (this.#sites.length === 0) return;
    if (this.#context.pool.text(this.#member) === LAMBDA_READER) {
      for (const site of this.#sites) site.kind = 'made up';
      return;
    }
    for (const [instruction, variable] of this.#switches) {
      const cases = instruction.branches.map(({ key, jump }) =>
        this.#claimCases(instruction, variable, key, jump),
      );
      if (cases.some((sites) => sites.length > 0)) this.#context.addSwitch({ instruction, cases });
    }
  }

  #readInstructions(): void {
    const bytes = this.#bytes;
    const code = this.#code;
    // Where the last three instructions start. Byte 0 of a class is no instruction that matters here.
    let last = 0;
    let secondLast = 0;
    let thirdLast = 0;
    for (let at = code.start; at < code.end;) {
      const length = lengthAt(bytes, at, code);
      const op = bytes[at];
      if (op === Op.Ldc || op === Op.LdcWide) {
        this.#readLoad(at, op === Op.Ldc, bytes[last] === Op.Dup && bytes[secondLast] === Op.New);
      } else if (op === Op.InvokeDynamic) this.#readCall(at);
      else if (op === Op.PutStatic) this.#readStore(at);
      else if (op === Op.TableSwitch || op === Op.LookupSwitch) {
        this.#readSwitch(at, last, secondLast, thirdLast);
      }
      thirdLast = secondLast;
      secondLast = last;
      last = at;
      at += length;
    }
  }

  #readCall(at: number): void {
    const { pool } = this.#context;
    this.#context.addCall(pool.offsets[pool.follow(at + 1, [Tag.InvokeDynamic])] + 1, this.#member);
  }

  #readLoad(at: number, isNarrow: boolean, isFirstArgument: boolean): void {
    const bytes = this.#bytes;
    const index = isNarrow ? bytes[at + 1] : u16At(bytes, at + 1);
    if (!isString(this.#context.pool, index, at + 1)) return;
    const site: Site = { at: at + 1, isNarrow, index, kind: 'literal', member: this.#member };
    this.#sites.push(site);
    this.#context.addSite(site);
    if (isFirstArgument) this.#firstArgument ??= site;
  }

  /** An enum constant is made with its name as the first argument, and then stored in its field. */
  #readStore(at: number): void {
    const { pool, enumFields } = this.#context;
    if (!this.#firstArgument || enumFields.size === 0) return;
    const { className, name } = referenceAt(pool, at + 1);
    if (!enumFields.has(name) || className !== this.#context.className) return;
    this.#firstArgument.kind = 'made up';
    this.#firstArgument = undefined;
  }

  /** The other three are where the instructions before it start, the nearest first. */
  #readSwitch(at: number, call: number, receiver: number, beforeThat: number): void {
    const bytes = this.#bytes;
    const instruction = switchAt(bytes, at, this.#code);
    if (!this.#calls(call, 'hashCode', '()I')) return;
    // ecj keeps the string on the stack as it stores it, where the others load it again.
    const isKept = bytes[beforeThat] === Op.Dup && variableAt(bytes, receiver, Op.Astore) >= 0;
    const variable = variableAt(bytes, receiver, isKept ? Op.Astore : Op.Aload);
    if (variable >= 0) this.#switches.push([instruction, variable]);
  }

  #calls(at: number, name: string, descriptor: string): boolean {
    if (this.#bytes[at] !== Op.InvokeVirtual) return false;
    const { pool } = this.#context;
    const reference = referenceAt(pool, at + 1);
    return pool.text(reference.name) === name && pool.text(reference.descriptor) === descriptor;
  }

  /** Marks the constants that one branch compares the variable with. There are several if their hash codes collide. */
  #claimCases({ at, defaultJump }: Switch, variable: number, key: number, jump: number): Site[] {
    const cases: Site[] = [];
    let next: number | undefined = at + jump;
    while (next !== undefined && next !== at + defaultJump) {
      const comparison: Comparison | undefined = this.#comparisonAt(next, variable);
      if (comparison?.site.kind !== 'literal' || this.#hashOf(comparison.site) !== key) break;
      comparison.site.kind = 'case';
      cases.push(comparison.site);
      next = comparison.ifUnequal;
    }
    return cases;
  }

  #comparisonAt(first: number, variable: number): Comparison | undefined {
    const bytes = this.#bytes;
    const second = this.#after(first);
    const call = this.#after(second);
    // Scala asks the constant whether it equals the variable.
    const [load, constant] = this.#siteAt(first) ? [second, first] : [first, second];
    const site = this.#siteAt(constant);
    if (!site || variableAt(bytes, load, Op.Aload) !== variable) return undefined;
    if (call + 3 >= this.#code.end || !this.#calls(call, 'equals', '(Ljava/lang/Object;)Z')) return undefined;
    const branch = call + 3;
    const jump = (u16At(bytes, branch + 1) << 16) >> 16;
    if (bytes[branch] === Op.IfFalse) return { site, ifUnequal: branch + jump };
    return { site, ifUnequal: bytes[branch] === Op.IfTrue ? branch + 3 : undefined };
  }

  /** Where the next instruction starts, if the one at `at` loads a string or a variable. Otherwise it is -1. */
  #after(at: number): number {
    const isInCode = at >= this.#code.start && at < this.#code.end;
    const isLoad = isInCode && (this.#siteAt(at) !== undefined || variableAt(this.#bytes, at, Op.Aload) >= 0);
    return isLoad ? at + lengthAt(this.#bytes, at, this.#code) : -1;
  }

  #siteAt(instruction: number): Site | undefined {
    this.#loads ??= new Map(this.#sites.map((site) => [site.at - 1, site]));
    return this.#loads.get(instruction);
  }

  #hashOf(site: Site): number {
    const { pool, hashes } = this.#context;
    const utf8 = utf8Of(pool, site);
    const hash = hashes.get(utf8) ?? javaHashCode(pool.text(utf8));
    hashes.set(utf8, hash);
    return hash;
  }
}

interface Comparison {
  readonly site: Site;
  /** Where the method goes on if the variable is not that constant. */
  readonly ifUnequal: number | undefined;
}
