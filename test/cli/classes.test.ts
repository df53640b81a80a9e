import { transpileModule } from 'typescript';
import * as library from '../../src/serialization';
import { descriptor, object, stream, u32 } from '../support/builders';
import { cli } from '../support/cli';
import { fixture, joined, SAMPLES, utf8 } from '../support/data';

function classesOf(bytes) {
  const { status, out, err } = cli(['classes'], bytes);
  const { outputText, diagnostics } = transpileModule(out, {
    compilerOptions: { module: 1, target: 9 },
    reportDiagnostics: true,
  });
  expect([status, err, diagnostics]).toEqual([0, '', []]);
  const exports = {};
  new Function('exports', 'require', outputText)(exports, () => library);
  return { out, exports };
}

test('each class is a definition that fits its instances and writes the same descriptor', () => {
  const { out, exports } = classesOf(joined(SAMPLES.order, SAMPLES.order));
  expect(Object.keys(exports).sort()).toEqual(['Line', 'Order']);
  expect(out).toContain('serialVersionUID: -42n');
  expect(out).toMatch(/^\/\/ "Samples\$State": an enum$/m);
  const [{ descriptor: theirs }, { descriptor: ours }] = [
    SAMPLES.order,
    library.serialize(exports.Order.create()),
  ].map((bytes) => library.parseObjectStream(bytes)[0]);
  expect([exports.Order.is(library.deserialize(SAMPLES.order)[0]), ours]).toEqual([true, theirs]);
});

test('a module accepts its own sample, however that is read', () => {
  const { out, exports } = classesOf(SAMPLES.shop);
  expect(out.match(/untyped.*/g)).toEqual(['untyped: ["named", "opened", "settings"],']);
  const values = [undefined, library.extendedConverters].map(
    (converters) => library.deserialize(SAMPLES.shop, { converters })[0],
  );
  expect(values.map(exports.Shop.is)).toEqual([true, true]);
});

test('what defineClass cannot describe is a comment with its fields', () => {
  expect(classesOf(SAMPLES.job).out).toBe(
    'export {};\n\n// "Samples$JobData": it extends "java.util.HashMap"\n//   serialVersionUID: 1n\n//   dirty: "boolean"\n',
  );
  expect(classesOf(fixture('streams/classes.ser')).out).toMatch(/a proxy for "java/);
});

test("superclasses come first, and one of the JDK's is not exported", () => {
  const superclass = descriptor('b.Money', ['Icents'], { superclass: descriptor('java.lang.Number') });
  const bytes = stream(object(descriptor('a.Money', [], { superclass }), u32(5)));
  const { out, exports } = classesOf(bytes);
  expect([out.match(/^.*const \w+/gm), library.serialize(exports.Money2.create({ cents: 5 }))]).toEqual([
    ['const Number', 'export const Money', 'export const Money2'],
    bytes,
  ]);
});

test('names from a stream stay text', () => {
  const names = ['class', 'a.defineClass', '__proto__', 'a.B$1', 'a"+x+"\'`', 'exports', 'a.'];
  const fields = ['__proto__', 'new', '"', '*/', 'a\nb', '${x}'];
  const type = (name, flags = 2) =>
    descriptor(
      name,
      fields.map((field) => `Z${field}`),
      { flags },
    );
  const { out, exports } = classesOf(
    stream(
      ...names.map((name) => type(name)),
      type('*/\n\u001b'),
      type('c.D\nthrow 1;', 3),
      descriptor(utf8('é\u2028throw 1')),
    ),
  );
  expect(
    Object.values(exports)
      .map(({ name }) => name)
      .sort(),
  ).toEqual([...names].sort());
  for (const defined of Object.values(exports)) {
    expect(Object.keys(defined.create().fields).sort()).toEqual([...fields].sort());
  }
  expect(out).not.toMatch(/[^\P{Cc}\n]|\u2028/u);
});
