import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const manifest = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));

/** The package's entry points, from the `exports` of package.json. */
export const ENTRIES = Object.keys(manifest.exports)
  .filter((subpath) => !subpath.endsWith('.json'))
  .map((subpath) => ({
    specifier: manifest.name + subpath.slice(1),
    /** The name of its files in dist/. */
    name: subpath.slice(2) || 'index',
    source: `src${subpath === './node' ? '/nodejs' : subpath.slice(1)}/index.ts`,
  }));
