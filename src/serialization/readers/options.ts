import { checkInteger, checkOptions, entriesOf, toFlag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import type { Options } from '../../codec/rules.js';
import { readUtfRules } from '../../format/strings.js';
import type { Converters } from '../converters/converter.js';
import type { Settings } from '../parse/settings.js';

export interface ParseOptions extends Options {
  /** How deep objects and arrays may nest. The default is 100,000. */
  readonly maxDepth?: number;
  /**
   * How many things may get a handle: objects, arrays, strings, enums and classes.
   * The default is 5,000,000 between resets.
   */
  readonly maxObjects?: number;
  /** Bytes that the result may take, by the reader's estimate. The default follows the engine's heap limit. */
  readonly maxMemory?: number;
  /** `false` says that the input starts after `AC ED 00 05`. */
  readonly header?: boolean;
  /** By class name: how many items its `writeObject` writes before its fields, or `null` if it never writes them. */
  readonly fieldsAt?: Readonly<Record<string, number | null>> | ReadonlyMap<string, number | null>;
}

export interface DeserializeOptions extends ParseOptions {
  /** Converters for your own classes, or in place of built-in ones, by class name. */
  readonly converters?: Converters;
  /** Keep each value's Java class, so that `serialize` writes the same classes again. */
  readonly exact?: boolean;
}

export interface ReaderSettings extends Settings {
  /** `undefined` stands for the default. */
  readonly maxMemory: number | undefined;
  readonly hasHeader: boolean;
}

export function toSettings(options: ParseOptions | undefined): ReaderSettings {
  checkOptions(options);
  return {
    rules: readUtfRules(options),
    maxDepth: toLimit('maxDepth', options?.maxDepth) ?? 100_000,
    maxObjects: toLimit('maxObjects', options?.maxObjects),
    maxMemory: toLimit('maxMemory', options?.maxMemory),
    hasHeader: toFlag('header', options?.header ?? true),
    fieldsAt: options?.fieldsAt === undefined ? undefined : toPlaces(options.fieldsAt),
  };
}

function toLimit(name: string, value: number | undefined): number | undefined {
  if (value !== undefined && value !== Infinity) checkInteger(name, value, 0, Number.MAX_SAFE_INTEGER);
  return value;
}

function toPlaces(fieldsAt: NonNullable<ParseOptions['fieldsAt']>): Map<string, number> {
  const places = new Map<string, number>();
  for (const [name, place] of entriesOf('fieldsAt', fieldsAt)) {
    if (place !== null) checkInteger(`fieldsAt for ${quote(name)}`, place, 0, 2 ** 31 - 1);
    places.set(name, place ?? -1);
  }
  return places;
}
