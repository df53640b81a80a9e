import { JavaError } from '../../model/java-error.js';
import { JavaObject, JavaValue } from '../../model/java-values.js';
import type { Converter, ConverterContext } from '../converter.js';

const THROWABLE = 'java.lang.Throwable';

/** Classes from before `getCause`, which keep their cause in a field of their own. */
const CAUSE_FIELDS: readonly (readonly [RegExp, string])[] = [
  [/^java\.lang\.reflect\.InvocationTargetException$/, 'target'],
  [/^java\.lang\.reflect\.UndeclaredThrowableException$/, 'undeclaredThrowable'],
  [/^java\.lang\.ClassNotFoundException$/, 'ex'],
  [/^java\.(lang\.ExceptionInInitializerError|security\.PrivilegedActionException)$/, 'exception'],
  [/^java\.(rmi\..*|io\.WriteAbortedException)$/, 'detail'],
];

/** The bits of a StackTraceElement's `format`: what the JVM leaves out of its own frames. */
const enum Hide {
  Loader = 1,
  Version = 2,
}

const NATIVE_LINE = -2;

const text = (value: unknown): string => (typeof value === 'string' ? value : '');

/** `StackTraceElement.toString()`. Java 8 wrote no loader, module or format. */
function frameText(element: unknown): string {
  if (!(element instanceof JavaObject)) return text(element);
  const { fields } = element;
  const format = typeof fields.format === 'number' ? fields.format : 0;
  const line = typeof fields.lineNumber === 'number' ? fields.lineNumber : -1;
  const loader = format & Hide.Loader ? '' : text(fields.classLoaderName);
  const version = format & Hide.Version ? '' : text(fields.moduleVersion);
  const module = text(fields.moduleName);
  const origin = (loader && `${loader}/`) + module + (module && version && `@${version}`);
  const file =
    typeof fields.fileName === 'string' ? fields.fileName + (line >= 0 ? `:${line}` : '') : 'Unknown Source';
  return `${origin && `${origin}/`}${text(fields.declaringClass)}.${text(fields.methodName)}(${line === NATIVE_LINE ? 'Native Method' : file})`;
}

/** A list that the converters have given, whether or not the read is exact. */
function listIn(value: unknown): unknown[] | undefined {
  const list: unknown =
    value instanceof JavaValue ? value.value : value instanceof JavaObject ? value.contents : (value ?? []);
  return Array.isArray(list) ? list : undefined;
}

function convert(source: JavaObject, context: ConverterContext<JavaError>): JavaError | undefined {
  const { fields } = source;
  const error = context.target;
  // A subclass may have a field of the same name as one of Throwable's.
  const keys = ['cause', 'detailMessage', 'stackTrace', 'suppressedExceptions'].map((name) =>
    `${THROWABLE}.${name}` in fields ? `${THROWABLE}.${name}` : name,
  );
  const [cause, message] = keys.map((key) => fields[key]);
  const [trace, suppressed] = keys.slice(2).map((key) => listIn(fields[key]));
  if (!trace || !suppressed || (message !== null && typeof message !== 'string')) return undefined;
  if (!context.afford(8 * trace.length + suppressed.length)) return undefined;
  const frames = trace.map(frameText);
  // Eight characters take the memory of one unit of work.
  if (!context.afford(frames.reduce((sum, frame) => sum + frame.length, 0) / 8)) return undefined;

  error.frames = frames;
  error.annotations = source.annotations;
  error.suppressed = context.isUnfinished(suppressed) ? suppressed : suppressed.slice();
  for (const key of Object.keys(fields)) if (!keys.includes(key)) error.fields[key] = fields[key];
  const older = CAUSE_FIELDS.find(([pattern]) => pattern.test(source.className))?.[1];
  const realCause = (cause === error ? null : cause) ?? (older && fields[older]);
  const hidden = { writable: true, configurable: true };
  if (message !== null) Object.defineProperty(error, 'message', { ...hidden, value: message });
  if (realCause != null && realCause !== error) {
    Object.defineProperty(error, 'cause', { ...hidden, value: realCause });
  }
  return error;
}

export function throwableConverters(): Record<string, Converter> {
  const converter: Converter<JavaError> = {
    subclasses: true,
    create: ({ className }) => new JavaError(className),
    convert,
  };
  return { [THROWABLE]: converter };
}
