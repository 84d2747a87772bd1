// Holds today's code to what each release promised: its API, its programs and its checkpoints.
// All are taken from that release's commit, so no later edit can bend them.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { breakingChanges } from './support/api-changes.js';
import { check, run, runTypeScript } from './support/checks.js';
import { ENTRIES, ROOT } from './support/entries.js';
import { readPage } from './support/markdown.js';

const RELEASES = { '1.0.0': '28c0b8e', '1.1.0': '94f1db7' };

/** A plugin of each kind, and a checkpoint of that release's format. */
const TESTS = ['test/plugins', 'test/io/checkpoint/version-1'];

const tool = (name: string): string => join(ROOT, 'node_modules', '.bin', name);
const read = (...parts: string[]): string => readFileSync(join(...parts), 'utf8');

// It also writes the declarations, which have no internal members.
await check("today's API report is current", () => run(ROOT, ['npm', 'run', '-s', 'check:api']));

for (const [version, commit] of Object.entries(RELEASES)) {
  const folder = join(ROOT, 'out', `release-${version}`);
  const unpacked = await check(
    `${version} is in the git history (a shallow clone lacks it)`,
    () => {
      rmSync(folder, { recursive: true, force: true });
      mkdirSync(folder, { recursive: true });
      run(ROOT, [
        'git',
        'archive',
        '-o',
        join(folder, 'files.tar'),
        commit,
        'docs',
        'examples',
        'test',
      ]);
      run(folder, ['tar', '-xf', 'files.tar']);
    },
  );
  if (!unpacked) continue;

  await check(`${version}: no line of its API has gone or narrowed`, () => {
    const report = 'docs/api-report.txt';
    assert.deepEqual(breakingChanges(read(folder, report), read(ROOT, report)), []);
  });

  await check(`${version}: its examples and its manual's plugins compile`, () => {
    readPage(join(folder, 'docs/plugins.md')).blocks.forEach(({ line, code }) =>
      writeFileSync(join(folder, `plugin-${line}.ts`), `${code}\nexport {};\n`),
    );
    const paths = ENTRIES.map(({ specifier, source }) => [
      specifier,
      [join(ROOT, 'out/declarations', source.replace(/\.ts$/, '.d.ts'))],
    ]);
    const config = {
      extends: join(ROOT, 'tsconfig.json'),
      compilerOptions: { paths: Object.fromEntries(paths), noUnusedLocals: false },
      include: ['plugin-*.ts', 'examples'],
      exclude: [],
    };
    writeFileSync(join(folder, 'types.json'), JSON.stringify(config));
    run(folder, [tool('tsc'), '-p', 'types.json']);
  });

  await check(`${version}: its plugins run, and its checkpoint resumes`, () =>
    run(ROOT, [tool('vitest'), 'run', '--dir', folder, ...TESTS]),
  );

  // Those that are still the same run with today's examples.
  const hasChanged = (file: string): boolean =>
    !existsSync(join(ROOT, 'examples', file)) ||
    read(ROOT, 'examples', file) !== read(folder, 'examples', file);
  const examples = readdirSync(join(folder, 'examples')).filter((file) =>
    /(?<!\.test)\.ts$/.test(file),
  );
  for (const file of examples.filter(hasChanged)) {
    await check(`${version}: examples/${file} runs`, () =>
      runTypeScript(folder, [`examples/${file}`, '--quick']),
    );
  }
}
