const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { FormatError } = require('cesu8str');

/** What the current input has done. One that does something new joins the corpus. */
const outcomes = (exports.outcomes = []);

/** The result, or `undefined` after a `FormatError` that points into the input. Anything else is a finding. */
exports.resultOf = (data, action) => {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    assert(error.offset >= 0 && error.offset <= data.length, error);
    outcomes.push(error.message);
    return undefined;
  }
};

exports.fixturesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => readFileSync(`${folder}/${name}`));

exports.fromHex = (list) => list.split(' ').map((hex) => Buffer.from(hex, 'hex'));

exports.unlessRefused = (write) => {
  try {
    return write();
  } catch (error) {
    if (!/^(Type|Range)Error: cannot write /.test(`${error}`)) throw error;
    exports.outcomes.push(error.message.replace(/^[^:]*/, ''));
    return undefined;
  }
};
