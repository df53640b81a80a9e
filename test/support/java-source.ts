// Generates Java programs that have their strings in every place where a programmer can write one, and print them.

/** Each is a Java identifier, so that it can be a name too. Some are names that a class has anyway. */
export const WORDS = [
  'Save',
  'Open',
  'get',
  'value',
  'Code',
  'apply',
  'secret',
  'größe',
  'left',
  'Program',
  'SourceFile',
];

/** As Java source. An escape of the form \u000a would end the line, so a control character is in octal. */
function literalOf(text) {
  const escape = (unit) =>
    unit < 0x80 ? `\\${unit.toString(8).padStart(3, '0')}` : `\\u${unit.toString(16).padStart(4, '0')}`;
  return `"${text.replace(/[^\w ]/g, (char) => escape(char.charCodeAt(0)))}"`;
}

const nameOf = (word) =>
  word.replace(/[^\w]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The program has no string of its own but the words. It tries each of its arguments, in hexadecimal, on each switch. */
const HELPERS = `
  static void show(Object value) {
    System.out.println(Arrays.toString(String.valueOf(value).chars().toArray()));
  }
  static void showAll(Annotation[] annotations) {
    for (Annotation each : annotations) {
      if (each instanceof Tag) showTag((Tag) each);
      if (each instanceof Deep) for (Tag tag : ((Deep) each).tags()) showTag(tag);
    }
  }
  static void showTag(Tag tag) {
    show(tag.value());
    for (String more : tag.more()) show(more);
    show(tag.kind());
  }
  static String fromHex(String hex) {
    char[] units = new char[(hex.length() - 1) / 4];
    for (int i = 0; i < units.length; i++) units[i] = (char) Integer.parseInt(hex.substring(4 * i + 1, 4 * i + 5), 16);
    return new String(units);
  }
  static Object copy(Object value) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new ObjectOutputStream(bytes).writeObject(value);
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }`;

export const argumentFor = (text) => `x${Buffer.from(text, 'utf16le').swap16().toString('hex')}`;

/**
 * The source of a class for this `version` of Java. `random` chooses the words, and `replace` gives the text that each is
 * written as where it is a string. With `isLarge`, the pool has more entries than `ldc` can reach.
 */
export function programOf(className, version, random, replace, isLarge) {
  const [a, b, c, d] = random.shuffled(WORDS);
  const text = (word) => literalOf(replace(word));
  const any = () => text(random.pick([a, a, b, c, d, random.pick(WORDS)]));
  const kind = `Kind.${nameOf(a)}`;
  const tag = () => `@Tag(value = ${any()}, more = {${any()}, ${any()}}, kind = ${kind})`;
  const hash = [...a].reduce((sum, char) => (Math.imul(sum, 31) + char.charCodeAt(0)) | 0, 0);
  const filler = Array.from({ length: isLarge ? 300 : 0 }, (_, i) => `${1e6 + i}`).join(', ');
  const since = (least, code) => (version >= least ? code : '');
  return `import java.io.*;
import java.lang.annotation.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.function.Supplier;

@${className}.Deep(tags = {@${className}.Tag(${any()}), @${className}.Tag(more = ${any()})})
public class ${className}<@${className}.Tag(${any()}) T> {
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER, ElementType.TYPE_USE, ElementType.TYPE_PARAMETER})
  @interface Tag { String value() default ${any()}; String[] more() default {${any()}}; Kind kind() default ${kind}; }
  @Retention(RetentionPolicy.RUNTIME) @interface Deep { Tag[] tags(); }
  @interface Hidden { String value(); }

  enum Kind {
    ${nameOf(a)}(${text(a)}),
    ${nameOf(b)}(new String(${text(c)})) { String label() { return ${text(b)}; } },
    ${nameOf(c)}(${text(b)});
    static final Object OTHER = new StringBuilder(${text(a)});
    final String label;
    Kind(String label) { this.label = label; }
    String label() { return label; }
  }
  ${since(16, `record Pair(${tag()} String ${nameOf(a)}, int ${nameOf(b)}) { String all() { return ${text(a)} + this + ${any()}; } }`)}
  ${since(16, `record One(String ${nameOf(a)}) { String all() { return ${text(a)}; } }`)}
  ${since(21, 'sealed interface Shape permits Side, Dot {} record Dot() implements Shape {}')}
  ${since(21, `enum Side implements Shape { ${nameOf(a)}, ${nameOf(d)} }`)}

  ${tag()} static final String CONSTANT = ${any()};
  final String instanceConstant = ${any()};
  @Hidden(${any()}) static List<${tag()} String> typed;
  static int[] filler() { return new int[] {${filler}}; }

  ${tag()} static String ${nameOf(a)}(${tag()} String ${nameOf(b)}, @Hidden(${any()}) int ${nameOf(c)}) {
    ${tag()} String local = (${tag()} String) (Object) ${nameOf(b)};
    return ${any()} + local + ${any()} + ${nameOf(c)} + local + ${any()};
  }
  static int byCase(String word) {
    switch (word) {
      case ${text(a)}: return 1;
      case ${text(b)}: case ${text(c)}: show(${text(a)});
      default: return word.equals(${text(d)}) ? 3 : 0;
      case ${text(d)}: return 4;
    }
  }
  static String byNumber(String word, int number) {
    word.hashCode();
    switch (number) {
      case ${hash}: return word.equals(${text(a)}) ? ${any()} : null;
      default: return null;
    }
  }
  static String byOtherHash(String word, String other) {
    switch (other.hashCode()) {
      case ${hash}: return word.equals(${text(a)}) ? ${any()} : ${text(a)};
      default: return null;
    }
  }
  // A class of its own keeps the pool small. In a large one, a word that its description has too is refused.
  static class Lambdas {
    static Object of(String word) { return (Supplier<String> & Serializable) () -> ${any()} + word + ${text('get')}.trim(); }
  }
  static int byKind(Kind kind) {
    switch (kind) { case ${nameOf(a)}: return 1; case ${nameOf(b)}: return 2; default: return 0; }
  }
  ${since(21, `static int byPattern(String word) { return switch (word) { case ${text(a)}, ${text(b)} -> 1; case String s when s.equals(${text(c)}) -> 2; case null, default -> 0; }; }`)}
  ${since(21, `static int byLabel(Kind kind) { return switch (kind) { case ${nameOf(a)} -> 1; case Kind k when k.ordinal() == 1 -> 2; default -> 0; }; }`)}
  ${since(21, `static int byShape(Shape shape) { return switch (shape) { case Side.${nameOf(a)} -> 1; case Side.${nameOf(d)} -> 2; case Dot dot -> 3; }; }`)}
  ${HELPERS}

  public static void main(String[] args) throws Exception {
    Class<?> type = ${className}.class;
    showAll(type.getAnnotations());
    showAll(type.getTypeParameters()[0].getAnnotations());
    Field[] fields = type.getDeclaredFields();
    Arrays.sort(fields, Comparator.comparing(Field::getName));
    for (Field field : fields) {
      if (field.getType() == String.class) show(field.get(new ${className}<Object>()));
      showAll(field.getAnnotations());
      if (field.getType() == List.class) showAll(((AnnotatedParameterizedType) field.getAnnotatedType()).getAnnotatedActualTypeArguments()[0].getAnnotations());
    }
    for (Method method : type.getDeclaredMethods()) {
      if (method.getAnnotations().length == 0) continue;
      show(method.getName());
      show(method.getParameters()[0].getName());
      showAll(method.getAnnotations());
      showAll(method.getParameterAnnotations()[0]);
    }
    show(${nameOf(a)}(args[0], args.length));
    show(${text(a)});
    show(Kind.OTHER);
    show(((Supplier<?>) copy(Lambdas.of(args[0]))).get());
    for (Kind kind : Kind.values()) {
      show(Kind.valueOf(kind.name()));
      show(kind.label());
      show(byKind(kind));
      ${since(21, 'show(byLabel(kind));')}
    }
    ${since(16, 'show(new Pair(args[0], 1).all()); show(new One(args[0])); show(new One(null).all());')}
    ${since(16, 'for (RecordComponent each : Pair.class.getRecordComponents()) { show(each.getName()); showAll(each.getAnnotations()); }')}
    ${since(21, 'for (Side side : Side.values()) show(byShape(side));')}
    for (String arg : args) {
      String word = fromHex(arg);
      show(byCase(word));
      show(byNumber(word, ${hash}));
      show(byOtherHash(word, Kind.values()[0].name()));
      ${since(21, 'show(byPattern(word));')}
    }
  }
}
`;
}
