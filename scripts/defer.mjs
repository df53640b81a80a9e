// Moves part of a linked CommonJS file to a second one, which loads at the first call into it. V8 parses all of a
// file as it loads, called or not, and that is most of a start.
//
// No identifier is rewritten. In the first file, a function of the same name stands in for each that was moved. The
// second is one function, whose parameters are the names that it needs from the first; so it belongs to the copy
// that loaded it, even after `require.cache` is cleared.

import { createHash } from 'node:crypto';
import { parse } from 'acorn';
import { analyze } from 'eslint-scope';

/** The top-level statements, each with the top-level names that it declares and uses. */
export function statementsOf(code) {
  const options = { ecmaVersion: 2022, sourceType: 'module', ranges: true };
  const program = parse(code, options);
  const statements = program.body.map((node) => ({
    node,
    text: code.slice(...node.range),
    names: [],
    uses: [],
  }));
  const around = ({ start }) => statements.find(({ node }) => start < node.end);
  for (const { name, identifiers, references } of analyze(program, options).acquire(program, true)
    .variables) {
    const declaration = around(identifiers[0]);
    declaration.names.push(name);
    for (const { identifier, from } of references) {
      const user = around(identifier);
      const isCall = code[identifier.end] === '(';
      const isDirect = [program, user.node].includes(from.variableScope.block);
      user.uses.push({ name, declaration, isCall, isDirect });
    }
  }
  return statements;
}

const isFunction = ({ node }) => node.type === 'FunctionDeclaration';
const isClass = ({ node }) => node.type === 'ClassDeclaration';
const usesIn = (statements) => [...statements].flatMap(({ uses }) => uses);

/** `roots`, and all that they lead to by the uses that are followed. */
function reach(roots, isFollowed) {
  const found = new Set(roots);
  for (const { uses } of found) for (const use of uses.filter(isFollowed)) found.add(use.declaration);
  return found;
}

/** The statements that stay in the first file. What it calls as it loads stays too, deferred or not. */
function keptOf(statements, deferred, shared) {
  const isRoot = ({ names }) =>
    names.length === 0 || names.some((name) => shared.has(name) && !deferred.has(name));
  const canMove = ({ name, declaration, isCall }) =>
    deferred.has(name) && (isFunction(declaration) || (isClass(declaration) && isCall));
  const kept = reach(statements.filter(isRoot), (use) => !canMove(use));
  const running = reach(
    [...kept].filter((each) => !isFunction(each)),
    (use) => use.isCall && use.isDirect,
  );
  const early = [...running].filter((each) => !kept.has(each)).flatMap(({ names }) => names);
  if (early.length === 0) return kept;
  return keptOf(statements, new Set([...deferred].filter((name) => !early.includes(name))), shared);
}

/** Each file has its own copy of a name that both use. That shows if it is assigned, or if both could compare it. */
function checkCopies(kept, moved) {
  const outward = usesIn(kept).filter((use) => !kept.has(use.declaration) && !use.isCall);
  const clash = usesIn(moved).find(({ name, declaration, isCall }) =>
    kept.has(declaration)
      ? declaration.node.kind === 'let'
      : !isCall && outward.some((use) => use.name === name),
  );
  if (clash)
    throw new Error(`${clash.name} would differ between the two files: defer all of its users, or none`);
}

function standIn(statement, load) {
  const [name] = statement.names;
  if (isClass(statement)) return `function ${name}(...a) { return new (${load}().${name})(...a); }`;
  // A rest parameter would cost an array on each call.
  const list = statement.node.params.map(({ type }, i) => `${type === 'RestElement' ? '...' : ''}a${i}`);
  return `function ${name}(${list}) { return ${load}().${name}(${list}); }`;
}

/**
 * Splits `code` in two. What is `deferred` moves to `file`, and so does all that only it uses. `shared` are the
 * names that other files use. In the first, the function `load` gives an object with the names that are `given`.
 */
export function defer(code, part, deferred, shared) {
  const statements = statementsOf(code);
  const kept = keptOf(statements, deferred, shared);
  const moved = statements.filter((each) => !kept.has(each));
  checkCopies(kept, moved);

  const called = new Set(usesIn(kept).map((use) => use.declaration));
  const inward = usesIn(moved).filter((use) => kept.has(use.declaration));
  const needed = [...new Set(inward.map(({ name }) => name))];
  const given = moved.flatMap((each) => each.names.filter((name) => called.has(each) || shared.has(name)));
  const second = [
    `'use strict'; module.exports = (function (${needed}) {`,
    ...moved.map(({ text }) => text),
    `return { ${given} }; });`,
  ].join('\n');

  // If the package is upgraded beneath a running process, that must not load a part of the other version.
  const file = `${part}-${createHash('sha256').update(second).digest('hex').slice(0, 8)}.js`;
  const load = `${part}Part`;
  const first = [
    ...statements.map((each) => (kept.has(each) ? each.text : called.has(each) ? standIn(each, load) : '')),
    `var ${load}$; function ${load}() { return (${load}$ ??= require('./${file}')(${needed})); }`,
  ].join('\n');
  return { first, second, file, load, given };
}
