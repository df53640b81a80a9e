import { JavaClassFileReader } from 'java-class-tools';
import { readConstantPool, rewriteLiterals, rewriteUtf8 } from '../../src/classfile';
import { classFile, u32, utf8Entry } from '../support/builders';
import { detach, fixture, fromHex, joined, thrownBy } from '../support/data';

const GREETER = fixture('classes/sample/Greeter.class');
const REWRITERS = [rewriteUtf8, rewriteLiterals];

test.each(REWRITERS)('%p with the identity gives a byte-identical copy', (rewrite) => {
  const overlong = classFile([utf8Entry(fromHex('c1a1')), [8, 0, 5]], { major: 47 });
  for (const bytes of [GREETER, fixture('classes/module-info.class'), overlong]) {
    const result = rewrite(bytes, (text) => text);
    expect([result, result.buffer === bytes.buffer]).toEqual([bytes, false]);
  }
});

test('rewriteUtf8 passes each entry with its index', () => {
  const result = rewriteUtf8(classFile([utf8Entry('old')]), (text, index) =>
    index === 5 ? `${text}\0` : text,
  );
  expect(result).toEqual(classFile([utf8Entry(fromHex('6f6c64 c080'))]));
});

test('rewriteLiterals leaves shared names alone, and replaces the others in place', () => {
  const result = rewriteLiterals(GREETER, (text) => `<${text}>`);
  const pool = readConstantPool(result);
  expect(pool.literals()).toEqual(
    readConstantPool(GREETER)
      .literals()
      .map((text) => `<${text}>`),
  );
  expect(pool.count).toBe(readConstantPool(GREETER).count + 2);
  expect(pool.strings()).not.toContain('Hello');
  const { methods } = new JavaClassFileReader().read(result);
  expect(
    methods.map((method) => [
      pool.utf8(method.name_index),
      pool.utf8(method.attributes[0].attribute_name_index),
    ]),
  ).toEqual([
    ['<init>', 'Code'],
    ['greet', 'Code'],
    ['main', 'Code'],
  ]);
});

test('an entry that an unknown attribute may use stays', () => {
  const bare = classFile([utf8Entry('shared'), [8, 0, 5], utf8Entry('Custom')]);
  const bytes = joined(bare.subarray(0, -2), [0, 1, 0, 7], u32(3), [9, 0, 5]);
  const pool = readConstantPool(rewriteLiterals(bytes, () => 'new'));
  expect([pool.utf8(5), pool.literals()]).toEqual(['shared', ['new']]);
});

test('two literals that share an entry may part ways', () => {
  const replacements = ['one', 'same'];
  const bytes = rewriteLiterals(classFile([utf8Entry('same'), [8, 0, 5], [8, 0, 5]]), () =>
    replacements.shift(),
  );
  expect(readConstantPool(bytes).literals()).toEqual(['one', 'same']);
});

test.each(REWRITERS)('%p takes 65,535 bytes and refuses more', (rewrite) => {
  const to = (replacement) => rewrite(GREETER, (text) => (text === 'Hello' ? replacement : text));
  expect(readConstantPool(to('€'.repeat(21_845))).literals()[2]).toHaveLength(21_845);
  expect(thrownBy(() => to('\0'.repeat(32_768)))).toMatchObject({
    code: 'limit',
    message: expect.stringMatching(/65536 bytes.*65535/),
  });
  expect(() => to(undefined)).toThrow(TypeError);
});

test('the pool may grow to 65,535 slots and no further', () => {
  const withCount = (count) => classFile([[8, 0, 1], ...Array(count - 6).fill([3, 0, 0, 0, 0])]);
  expect(readConstantPool(rewriteLiterals(withCount(65_534), () => 'B')).count).toBe(65_535);
  expect(thrownBy(() => rewriteLiterals(withCount(65_535), () => 'B'))).toMatchObject({
    code: 'limit',
    message: expect.stringMatching(/full/),
  });
});

test.each(REWRITERS)('%p notices a callback that detaches the class', (rewrite) => {
  const bytes = GREETER.slice();
  expect(() => rewrite(bytes, (text) => detach(bytes) && text)).toThrow(/detached or resized/);
});
