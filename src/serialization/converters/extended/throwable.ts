import { JavaError } from '../../model/java-error.js';
import { JavaObject, JavaValue } from '../../model/java-values.js';
import type { Converter, ConverterContext } from '../converter.js';

const THROWABLE = 'java.lang.Throwable';

/**
 * The classes of any JDK whose `getCause` gives a field of their own, by that field. A name lacks any `java`, `javax` or
 * `jakarta` at its start, and any `internal`, which is the JDK's mark on its copy of a library.
 */
const CAUSE_FIELDS: Readonly<Record<string, string>> = {
  target: 'lang.reflect.InvocationTargetException',
  detail:
    'rmi.RemoteException rmi.server.ServerCloneException rmi.activation.ActivationException io.WriteAbortedException',
  linkedException:
    'xml.bind.JAXBException com.sun.xml.ws.encoding.MIMEPartStreamingDataHandler$MyIOException',
  ex: 'com.sun.java.browser.dom.DOMAccessException com.sun.java.browser.dom.DOMUnsupportedException',
  rootException: 'naming.NamingException',
  containedException: 'xml.transform.TransformerException',
  exception:
    'management.MBeanException management.ReflectionException xml.parsers.FactoryConfigurationError xml.transform.TransformerFactoryConfigurationError jdk.org.xml.sax.SAXException',
  error: 'management.RuntimeErrorException',
  runtimeException: 'management.RuntimeOperationsException management.RuntimeMBeanException',
  cause:
    'management.remote.JMXServerErrorException management.remote.JMXProviderException xml.crypto.KeySelectorException ' +
    'xml.crypto.MarshalException xml.crypto.NoSuchMechanismException xml.crypto.URIReferenceException ' +
    'xml.crypto.dsig.TransformException xml.crypto.dsig.XMLSignatureException ' +
    'xml.soap.SOAPException com.sun.xml.messaging.saaj.SOAPExceptionImpl',
  nested: 'xml.stream.FactoryConfigurationError com.sun.istack.XMLStreamException2',
  mException: 'awt.print.PrinterIOException',
  _exception: 'security.sasl.SaslException',
  fException: 'com.sun.org.apache.xerces.xni.XNIException',
};

/** These once did so. Today their field becomes Throwable's own cause when they are read. */
const FORMER_CAUSE_FIELDS: Readonly<Record<string, string>> = {
  undeclaredThrowable: 'lang.reflect.UndeclaredThrowableException',
  ex: 'lang.ClassNotFoundException',
  exception: 'lang.ExceptionInInitializerError security.PrivilegedActionException org.xml.sax.SAXException',
  cause: 'xml.xpath.XPathException',
};

function byClass(table: Readonly<Record<string, string>>): Map<string, string> {
  return new Map(
    Object.entries(table).flatMap(([field, names]) => names.split(' ').map((name) => [name, field] as const)),
  );
}

let causeFields: Map<string, string>[] | undefined;

/** A subclass may have a field of the same name. */
function keyOf(fields: JavaObject['fields'], className: string, name: string): string {
  return `${className}.${name}` in fields ? `${className}.${name}` : name;
}

/** What `getCause` gives, as far as the JDK decides that. `own` is in Throwable's field. */
function causeOf(
  { className, fields }: JavaObject,
  { levels = [] }: ConverterContext,
  own: unknown,
): unknown {
  const [overriding, former] = (causeFields ??= [CAUSE_FIELDS, FORMER_CAUSE_FIELDS].map(byClass));
  let cause = own;
  // A class with no data of its own is no level.
  for (const name of [...levels.map((level) => level.name), className]) {
    const short = name.length < 100 ? name.replace(/^(javax?|jakarta)\.|(?<=\.)internal\./, '') : '';
    const field = overriding.get(short) ?? former.get(short);
    if (field) cause = fields[keyOf(fields, name, field)] ?? (former.has(short) ? cause : null);
  }
  return cause;
}

/** The bits of a StackTraceElement's `format`: what the JVM leaves out of its own frames. */
const enum Hide {
  Loader = 1,
  Version = 2,
}

const NATIVE_LINE = -2;

/** A trace that cannot be written to is one element with this line, and no class or method. */
const MARKER_LINE = -(2 ** 31);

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
    keyOf(fields, THROWABLE, name),
  );
  const [cause, message] = keys.map((key) => fields[key]);
  const [trace, suppressed] = keys.slice(2).map((key) => listIn(fields[key]));
  if (!trace || !suppressed || (message !== null && typeof message !== 'string')) return undefined;
  if (!context.afford(8 * trace.length + suppressed.length)) return undefined;
  const only = trace.length === 1 && trace[0] instanceof JavaObject ? trace[0].fields : undefined;
  const isMarker = only?.lineNumber === MARKER_LINE && only.declaringClass === '' && only.methodName === '';
  const frames = isMarker ? [] : trace.map(frameText);
  // Eight characters take the memory of one unit of work.
  if (!context.afford(frames.reduce((sum, frame) => sum + frame.length, 0) / 8)) return undefined;

  error.frames = frames;
  error.annotations = source.annotations;
  error.suppressed = context.isUnfinished(suppressed) ? suppressed : suppressed.slice();
  for (const key of Object.keys(fields)) if (!keys.includes(key)) error.fields[key] = fields[key];
  const realCause = causeOf(source, context, cause === error ? null : (cause ?? null));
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
