// Stepping through a method's instructions: The Java Virtual Machine Specification, chapter 6.

import { i32At, u16At } from '../format/cursor.js';
import { FormatError } from '../format/format-error.js';
import type { Code } from './walk.js';

export const enum Op {
  Ldc = 0x12,
  LdcWide = 0x13,
  Aload = 0x19,
  Aload0 = 0x2a,
  Astore = 0x3a,
  Astore0 = 0x4b,
  Dup = 0x59,
  Iinc = 0x84,
  IfFalse = 0x99,
  IfTrue = 0x9a,
  TableSwitch = 0xaa,
  LookupSwitch = 0xab,
  PutStatic = 0xb3,
  InvokeVirtual = 0xb6,
  InvokeDynamic = 0xba,
  New = 0xbb,
  Wide = 0xc4,
}

/** The length of each instruction, by opcode, in rows of 16. Those with a 0 have no fixed length. */
const LENGTH_DIGITS =
  '1111111111111111' + // constants
  '2323322222111111' + // pushes, ldc, and loads
  '1111111111111111' +
  '1111112222211111' + // stores
  '1111111111111111' +
  '1111111111111111' + // the stack
  '1111111111111111' + // arithmetic
  '1111111111111111' +
  '1111311111111111' + // iinc, and conversions
  '1111111113333333' + // comparisons, and branches
  '3333333332001111' + // the switches, and returns
  '1133333335532311' + // fields, calls, and new objects
  '3311043355'; // casts, monitors, wide, and long branches

const LENGTHS = /* @__PURE__ */ Uint8Array.from(LENGTH_DIGITS, Number);

/** The length of the instruction at `at`, which is checked to lie within `code`. */
export function lengthAt(bytes: Uint8Array, at: number, code: Code): number {
  const length = LENGTHS[bytes[at]] || variableLengthAt(bytes, at, code);
  if (length > code.end - at) throw cutInstruction(at, length, code.end - at);
  return length;
}

function cutInstruction(at: number, needed: number, remaining: number): FormatError {
  const problem = `a method's code ends in an instruction: ${needed} bytes are needed, and ${remaining} remain`;
  return new FormatError('truncated', at, problem);
}

function variableLengthAt(bytes: Uint8Array, at: number, code: Code): number {
  const op = bytes[at];
  if (op >= LENGTHS.length) {
    throw new FormatError('malformed', at, `a method has the unknown instruction ${op}`);
  }
  if (op === Op.Wide) return bytes[at + 1] === Op.Iinc ? 6 : 4;
  const isTable = bytes[at] === Op.TableSwitch;
  const entries = entriesOfSwitch(bytes, at, code);
  if (entries > code.end) return entries - at;
  const last = i32At(bytes, entries - 4);
  const count = isTable ? last - i32At(bytes, entries - 8) + 1 : last;
  if (count < (isTable ? 1 : 0)) throw new FormatError('malformed', at, `a switch has ${count} cases`);
  return entries + (isTable ? 4 : 8) * count - at;
}

// After its opcode a switch is padded to a multiple of four from the start of the code. Then come numbers of four bytes:
//
//   tableswitch    default  lowest key  highest key  | a jump for each key
//   lookupswitch   default  count                    | a key and a jump for each, in the order of the keys

function defaultOfSwitch(at: number, code: Code): number {
  return at + 4 - ((at - code.start) % 4);
}

function entriesOfSwitch(bytes: Uint8Array, at: number, code: Code): number {
  return defaultOfSwitch(at, code) + (bytes[at] === Op.TableSwitch ? 12 : 8);
}

export interface Branch {
  readonly key: number;
  /** From the start of the switch. */
  readonly jump: number;
}

export interface Switch {
  readonly at: number;
  readonly isTable: boolean;
  /** Where the numbers after the default start. */
  readonly operandsAt: number;
  readonly defaultJump: number;
  /** A `tableswitch` has one for each key in its range, though many may go to the default. */
  readonly branches: readonly Branch[];
}

/** The switch at `at`, whose jumps are checked to stay within `code`. */
export function switchAt(bytes: Uint8Array, at: number, code: Code): Switch {
  const jumpAt = (offset: number): number => {
    const jump = i32At(bytes, offset);
    if (at + jump >= code.start && at + jump < code.end) return jump;
    throw new FormatError('malformed', offset, `a switch jumps by ${jump} bytes, which is out of its method`);
  };
  const end = at + lengthAt(bytes, at, code);
  const isTable = bytes[at] === Op.TableSwitch;
  const operandsAt = defaultOfSwitch(at, code) + 4;
  const branches: Branch[] = [];
  for (let entry = entriesOfSwitch(bytes, at, code); entry < end; entry += isTable ? 4 : 8) {
    const key = isTable ? i32At(bytes, operandsAt) + branches.length : i32At(bytes, entry);
    branches.push({ key, jump: jumpAt(isTable ? entry : entry + 4) });
  }
  return { at, isTable, operandsAt, defaultJump: jumpAt(operandsAt - 4), branches };
}

/** The local variable that the instruction at `at` loads an object from, or stores one in; or else -1. */
export function variableAt(bytes: Uint8Array, at: number, op: Op.Aload | Op.Astore): number {
  const short = bytes[at] - (op === Op.Aload ? Op.Aload0 : Op.Astore0);
  if (short >= 0 && short < 4) return short;
  if (bytes[at] === op) return bytes[at + 1];
  return bytes[at] === Op.Wide && bytes[at + 1] === op ? u16At(bytes, at + 2) : -1;
}
