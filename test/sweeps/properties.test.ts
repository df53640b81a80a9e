import { testCodec } from '../support/codec-properties';
import { OTHER_HOSTS } from '../support/hosts';

describe.each(OTHER_HOSTS)('%s', (_name, library) => testCodec(library));
