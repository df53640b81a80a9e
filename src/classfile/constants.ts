// The entries of a constant pool: The Java Virtual Machine Specification, section 4.4.

export const enum Tag {
  Utf8 = 1,
  Integer = 3,
  Float = 4,
  Long = 5,
  Double = 6,
  Class = 7,
  String = 8,
  Fieldref = 9,
  Methodref = 10,
  InterfaceMethodref = 11,
  NameAndType = 12,
  MethodHandle = 15,
  MethodType = 16,
  Dynamic = 17,
  InvokeDynamic = 18,
  Module = 19,
  Package = 20,
}

interface EntryForm {
  readonly kind: ConstantKind;
  /** Bytes after the tag. The text of a Utf8 entry comes on top. */
  readonly size: number;
  /** How many of its leading 2-byte fields are indices of Utf8 entries. */
  readonly utf8Fields: number;
}

export const ENTRY_FORMS: Readonly<Record<Tag, EntryForm>> = {
  [Tag.Utf8]: { kind: 'Utf8', size: 2, utf8Fields: 0 },
  [Tag.Integer]: { kind: 'Integer', size: 4, utf8Fields: 0 },
  [Tag.Float]: { kind: 'Float', size: 4, utf8Fields: 0 },
  [Tag.Long]: { kind: 'Long', size: 8, utf8Fields: 0 },
  [Tag.Double]: { kind: 'Double', size: 8, utf8Fields: 0 },
  [Tag.Class]: { kind: 'Class', size: 2, utf8Fields: 1 },
  [Tag.String]: { kind: 'String', size: 2, utf8Fields: 1 },
  [Tag.Fieldref]: { kind: 'Fieldref', size: 4, utf8Fields: 0 },
  [Tag.Methodref]: { kind: 'Methodref', size: 4, utf8Fields: 0 },
  [Tag.InterfaceMethodref]: { kind: 'InterfaceMethodref', size: 4, utf8Fields: 0 },
  [Tag.NameAndType]: { kind: 'NameAndType', size: 4, utf8Fields: 2 },
  [Tag.MethodHandle]: { kind: 'MethodHandle', size: 3, utf8Fields: 0 },
  [Tag.MethodType]: { kind: 'MethodType', size: 2, utf8Fields: 1 },
  [Tag.Dynamic]: { kind: 'Dynamic', size: 4, utf8Fields: 0 },
  [Tag.InvokeDynamic]: { kind: 'InvokeDynamic', size: 4, utf8Fields: 0 },
  [Tag.Module]: { kind: 'Module', size: 2, utf8Fields: 1 },
  [Tag.Package]: { kind: 'Package', size: 2, utf8Fields: 1 },
};

const FIELD = [Tag.Fieldref];
const ANY_METHOD = [Tag.Methodref, Tag.InterfaceMethodref];

/** Method handle kinds 1 to 9, with the entries that each may refer to. */
export const REFERENCE_KINDS = [
  ['getField', FIELD],
  ['getStatic', FIELD],
  ['putField', FIELD],
  ['putStatic', FIELD],
  ['invokeVirtual', [Tag.Methodref]],
  ['invokeStatic', ANY_METHOD],
  ['invokeSpecial', ANY_METHOD],
  ['newInvokeSpecial', [Tag.Methodref]],
  ['invokeInterface', [Tag.InterfaceMethodref]],
] as const;

export type ReferenceKind = (typeof REFERENCE_KINDS)[number][0];

type Entry<Kind extends string, Members> = Kind extends unknown
  ? Readonly<{ kind: Kind; index: number } & Members>
  : never;

export type MemberRef = Entry<
  'Fieldref' | 'Methodref' | 'InterfaceMethodref',
  { className: string; name: string; descriptor: string; classIndex: number; nameAndTypeIndex: number }
>;

/** An entry with its references resolved. The indices that it holds are there too. */
export type Constant =
  | Entry<'Utf8', { value: string }>
  | Entry<'Integer' | 'Float' | 'Double', { value: number }>
  | Entry<'Long', { value: bigint }>
  | Entry<'String', { value: string; stringIndex: number }>
  | Entry<'Class' | 'Module' | 'Package', { name: string; nameIndex: number }>
  | MemberRef
  | Entry<'NameAndType', { name: string; descriptor: string; nameIndex: number; descriptorIndex: number }>
  | Entry<'MethodHandle', { referenceKind: ReferenceKind; reference: MemberRef }>
  | Entry<'MethodType', { descriptor: string; descriptorIndex: number }>
  | Entry<
      'Dynamic' | 'InvokeDynamic',
      { name: string; descriptor: string; bootstrapMethodIndex: number; nameAndTypeIndex: number }
    >;

export type ConstantKind = Constant['kind'];

export type ConstantOf<Kind extends ConstantKind> = Extract<Constant, { kind: Kind }>;
