import { testCodec } from '../support/codec-properties';
import { BACK_ENDS } from '../support/hosts';

describe.each(BACK_ENDS)('%s', (_name, library) => testCodec(library));
