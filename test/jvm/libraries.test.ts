// The manual's converters for other libraries, on what those libraries write.

import { libraryPrograms } from '../../scripts/jdk.cjs';
import { scratchFolder } from '../support/data';
import { blocksOf, furnish, runExample } from '../support/manual';
import { programs } from './support';

const folder = furnish(scratchFolder());
libraryPrograms(programs)('Libraries', folder);
const [map, time] = blocksOf('docs/converters.md', 'ts libraries');

test("commons-collections' map", () => runExample(folder, map));

test("Joda's DateTime", () => runExample(folder, time));
