// The question that the five steps answer, a `Place` with a value, and their answer, a `Choice`.

import type { Step } from '../../converters/writer.js';
import { JavaEnum } from '../../model/java-values.js';
import type { ObjectNode } from '../../model/nodes.js';
import type { Declared } from '../../write/classes.js';
import type { Store } from '../layouts/store.js';
import type { Doubt } from '../report/doubts.js';
import type { Position } from './position.js';
import type { Sample } from './sample.js';
import type { Scalar } from './scalars.js';

/** Where a value stands, and what is known of that. */
export interface Place {
  /** Among the user's values, `steps` lead to the place from `holder`. */
  readonly holder?: unknown;
  readonly steps: readonly Step[];
  readonly position: Position;
  /** What this very place had, unless that was null. */
  readonly old?: Sample;
  readonly declared?: Declared;
  /** Whether it is in a collection that the stream has. */
  readonly hasNeighbours?: boolean;
  readonly isKey?: boolean;
  /** Whether it is among a stream's items or an object's annotations, where a `Uint8Array` is block data. */
  readonly takesBlockData?: boolean;
}

/** How a value is written. A `model` is a value of the stream, or an empty one, whose class the new value gets. */
export type Decision =
  /** The value has its own class, and so has all that is in it. */
  | { readonly kind: 'own' }
  | { readonly kind: 'scalar'; readonly scalar: Scalar }
  /** We cannot write the class, but the stream has this very value. */
  | { readonly kind: 'same'; readonly sample: Sample }
  | { readonly kind: 'holder'; readonly model: Sample; readonly node: ObjectNode; readonly field: string }
  | { readonly kind: 'object'; readonly model: Sample; readonly node: ObjectNode }
  | { readonly kind: 'collection'; readonly model: Sample; readonly store: Store };

export type Choice = Decision & {
  /** The position for what is inside the value, if that is not the place's. */
  readonly position?: Position;
  /** Why the edit is unchecked or doubtful. */
  readonly doubt?: Doubt;
};

/** The class that a choice gives, unless the value keeps its own. */
export function classNameChosen(choice: Decision): string | undefined {
  if (choice.kind === 'scalar') return choice.scalar.typed.className;
  return 'model' in choice ? choice.model.className : undefined;
}

/** The enum constant that a choice makes of a name. */
export function constantChosen(choice: Decision): JavaEnum | undefined {
  return choice.kind === 'scalar' && choice.scalar.typed instanceof JavaEnum
    ? choice.scalar.typed
    : undefined;
}
