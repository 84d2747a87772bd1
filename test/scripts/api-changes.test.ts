import { expect, test } from 'vitest';
import { breakingChanges } from '../../scripts/support/api-changes.js';

const released = `// root

interface Options {
    readonly size: number;
    readonly seed?: number;
}

function make(options: Options): void;
`;

test.each([
  ['a new export', '// root\n', '// root\n\nconst extra: number;\n', []],
  ['a new optional member', '}', '    run?(): void;\n}', []],
  ['a new required member', '}', '    run(): void;\n}', [/now requires run/]],
  ['a member that is now required', 'seed?', 'seed', [/lost readonly seed\?/, /now requires/]],
  ['a narrower member', 'size: number', 'size: 1', [/lost readonly size/, /now requires/]],
  ['a new argument', 'Options)', 'Options, more: number)', [/make.* has gone/]],
  ['a move to another subpath', 'function', '// other\n\nfunction', [/root: function make/]],
])('%s', (_, from, to, expected) => {
  expect(breakingChanges(released, released.replace(from, to))).toEqual(
    expected.map((pattern) => expect.stringMatching(pattern)),
  );
});
