// Installs the package elsewhere as consumers do, from a tarball and from a git URL, and uses it.
// The git install is of the last commit. --no-git leaves it out.
import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { check, run } from './support/checks.js';
import { ENTRIES, manifest, ROOT } from './support/entries.js';

const folder = mkdtempSync(join(tmpdir(), 'check-package-'));
const tarball = join(folder, `${manifest.name}-${manifest.version}.tgz`);
const tool = (name: string): string => join(ROOT, 'node_modules', '.bin', name);

/** Words from the messages of each layer, which survive minifying. */
const MARKERS = { solver: 'referenceSpeed', streaming: 'bounceBack', nodes: 'maxNodes' };

function install(project: string, source: string): void {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  run(project, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source], {
    seconds: 600,
  });
}

/** Type-checks the package's declarations too, and with Node's types alone, as a server has them. */
function compile(project: string, files: readonly string[], options: object): void {
  for (const file of files)
    copyFileSync(join(ROOT, 'scripts/consumer/program.ts'), join(project, file));
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    esModuleInterop: true,
    skipDefaultLibCheck: true,
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
    ...options,
  };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  run(project, [tool('tsc')]);
}

async function checkInstalled(name: string, source: string): Promise<string | undefined> {
  const project = join(folder, name);
  if (!(await check(`${name}: installs`, () => install(project, source)))) return undefined;
  await check(`${name}: types under nodenext, without the DOM's`, () =>
    compile(project, ['program.mts', 'program.cts'], { module: 'nodenext', lib: ['es2022'] }),
  );
  await check(`${name}: types under bundler`, () =>
    compile(project, ['program.ts'], {
      module: 'esnext',
      moduleResolution: 'bundler',
      noEmit: true,
    }),
  );
  await check(`${name}: runs as ESM`, () => run(project, [process.execPath, 'program.mjs']));
  await check(`${name}: runs as CommonJS`, () => run(project, [process.execPath, 'program.cjs']));
  return project;
}

/** Throws if the code imports one of Node's modules. */
async function bundleForBrowser(project: string, contents: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: project },
    bundle: true,
    minify: true,
    platform: 'browser',
    format: 'esm',
    write: false,
    logLevel: 'silent',
  });
  return outputFiles[0].text;
}

const sizeOf = (code: string): string => `${Math.round(code.length / 1000)} kB`;
const layersIn = (code: string): string[] =>
  Object.entries(MARKERS).flatMap(([layer, word]) => (code.includes(word) ? [layer] : []));

async function checkBundles(project: string): Promise<void> {
  for (const { specifier, name } of ENTRIES.filter((entry) => entry.name !== 'node')) {
    await check(`${specifier} bundles for browsers`, async () => {
      const code = await bundleForBrowser(project, `export * from '${specifier}';`);
      if (name === 'index') {
        const [found] = /.{0,40}(["'`]node:|\bprocess\.env).{0,40}/.exec(code) ?? [];
        assert.ok(!found, `The root refers to Node: ${found}`);
        assert.deepEqual(layersIn(code), Object.keys(MARKERS), 'A marker is out of date.');
      }
      return sizeOf(code);
    });
  }
  for (const names of ['createSearch', 'interpolationMatrix, laplacianMatrix, multiply']) {
    await check(`${names} bundles without the solver`, async () => {
      const code = await bundleForBrowser(project, `export { ${names} } from '${manifest.name}';`);
      assert.deepEqual(layersIn(code), []);
      return sizeOf(code);
    });
  }
}

try {
  if (
    await check('builds and packs', () => run(ROOT, ['npm', 'pack', '--pack-destination', folder]))
  ) {
    await check('has no install script', () => {
      const scripts = Object.keys(manifest.scripts);
      assert.deepEqual(
        scripts.filter((name) => /^(prepare|(pre|post)?install)$/.test(name)),
        [],
      );
    });
    await check('publint', () => run(ROOT, [tool('publint'), 'run', '--strict', tarball]));
    await check('attw', () => run(ROOT, [tool('attw'), tarball]));
    const project = await checkInstalled('tarball', tarball);
    if (project) {
      await checkBundles(project);
      await check('bundled packages are credited', () => {
        const path = join(project, 'node_modules', manifest.name, 'dist/THIRD-PARTY-LICENSES.txt');
        assert.match(readFileSync(path, 'utf8'), /^kdbush \d[^]*Copyright/m);
      });
    }
  }
  if (!process.argv.includes('--no-git')) await checkInstalled('git', `git+${pathToFileURL(ROOT)}`);
} finally {
  rmSync(folder, { recursive: true });
}
