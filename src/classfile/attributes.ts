// The standard attributes: The Java Virtual Machine Specification, section 4.7. The table says where each one has the
// indices of Utf8 entries, since those are what a name and a string may share.

/** A count of `countSize` bytes, and then that many rows. Each row has indices of Utf8 entries at the offsets `names`. */
export interface Rows {
  readonly countSize: 1 | 2;
  readonly rowSize: number;
  readonly names: readonly number[];
}

export type AttributeForm =
  | Rows
  /** One index of a Utf8 entry. */
  | 'name'
  /** Numbers, and indices of other kinds of entry. */
  | 'no names'
  /** Text of its own, in no entry. */
  | 'text'
  // Each of the others has a reader.
  | 'constant value'
  | 'code'
  | 'bootstrap methods'
  | 'record'
  | 'module'
  | AnnotationForm;

export type AnnotationForm = 'annotations' | 'parameter annotations' | 'type annotations' | 'element value';

const LOCAL_VARIABLES: Rows = { countSize: 2, rowSize: 10, names: [4, 6] };

const ATTRIBUTES: Readonly<Record<string, AttributeForm>> = {
  AnnotationDefault: 'element value',
  BootstrapMethods: 'bootstrap methods',
  Code: 'code',
  ConstantValue: 'constant value',
  Deprecated: 'no names',
  EnclosingMethod: 'no names',
  Exceptions: 'no names',
  InnerClasses: { countSize: 2, rowSize: 8, names: [4] },
  LineNumberTable: 'no names',
  LocalVariableTable: LOCAL_VARIABLES,
  LocalVariableTypeTable: LOCAL_VARIABLES,
  MethodParameters: { countSize: 1, rowSize: 4, names: [0] },
  Module: 'module',
  ModuleMainClass: 'no names',
  ModulePackages: 'no names',
  NestHost: 'no names',
  NestMembers: 'no names',
  PermittedSubclasses: 'no names',
  Record: 'record',
  RuntimeInvisibleAnnotations: 'annotations',
  RuntimeInvisibleParameterAnnotations: 'parameter annotations',
  RuntimeInvisibleTypeAnnotations: 'type annotations',
  RuntimeVisibleAnnotations: 'annotations',
  RuntimeVisibleParameterAnnotations: 'parameter annotations',
  RuntimeVisibleTypeAnnotations: 'type annotations',
  Signature: 'name',
  SourceDebugExtension: 'text',
  SourceFile: 'name',
  StackMapTable: 'no names',
  Synthetic: 'no names',
};

/** No standard attribute has a longer name. */
export const LONGEST_ATTRIBUTE_NAME = 36;

const BY_NAME = /* @__PURE__ */ new Map(/* @__PURE__ */ Object.entries(ATTRIBUTES));

export function formOfAttribute(name: string): AttributeForm | undefined {
  return BY_NAME.get(name);
}
