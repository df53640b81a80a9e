// The warning for a write that Java aborted. The streams are those of fixtures/java/Aborts.java.

import { cli } from '../support/cli';
import { java } from './support';

const STREAMS = Object.fromEntries(
  java('Aborts')
    .trim()
    .split('\n')
    .map((line) => line.split(' ')),
);
const CAUSE = ', by java.io.NotSerializableException: Aborts$Driver.';

const PLACES = [
  ['top', 'at its top-level object'],
  ...['ArrayList', 'LinkedList', 'Vector', 'asList', 'view', 'array'].map((name) => [
    name,
    'at Aborts$Trip.legs[2].driver',
  ]),
  ['queue', 'at Aborts$Trip.legs[1]'],
  ['of', 'at Aborts$Trip.legs[1]'],
  ['inherited', 'at Aborts$Trip.legs.base'],
  ['map', 'at LinkedHashMap["the car"].driver'],
  ['concurrent', 'at ConcurrentHashMap.first'],
  ['sorted', 'at TreeMap.FRONT'],
  ['key', 'at Aborts$Trip.legs[key 0]'],
  ['own', 'at Aborts$Trip.legs, in the data that class "Aborts$Own" writes itself'],
  [
    'regular',
    'at Aborts$Trip.legs, in the data that class "Aborts$Regular" writes itself, perhaps at its field "driver"',
  ],
];

test.each(PLACES)('%s stopped %s', (name, place) => {
  const { status, out, err } = cli(['dump', '--plain'], STREAMS[name]);
  expect(err).toContain(`warning: a write was aborted ${place}${CAUSE}`);
  expect([status, JSON.parse(out).length]).toEqual([0, 3]);
});

test('it is given without --plain, before a fault, and once for many rows', () => {
  const warning = `a write was aborted at Aborts$Trip.legs[2].driver${CAUSE}`;
  expect(cli(['dump'], STREAMS.ArrayList).err).toContain(warning);
  const cut = cli(['dump'], Buffer.from(STREAMS.ArrayList, 'base64').subarray(0, -1));
  expect([cut.status, cut.err.split(warning).length]).toEqual([1, 2]);
  const { status, err } = cli(
    ['dump', '--lines'],
    ['rO0ABXQAAmhp', STREAMS.ArrayList, STREAMS.Vector, STREAMS.top].join('\n'),
  );
  expect([status, ...err.match(/line \d+/g)]).toEqual([0, 'line 2', 'line 4']);
});
