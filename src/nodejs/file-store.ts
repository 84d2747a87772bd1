import { existsSync, readFileSync } from 'node:fs';
import type { StudyStore } from '../studies/store.js';
import { writeFileAtomic } from './atomic.js';
import { checkPath } from './path.js';

/**
 * Keeps a study's finished runs in a file, which is whole at every moment. Missing folders are made.
 *
 * @throws TypeError if `path` is no path.
 */
export function fileStore(path: string | URL): StudyStore {
  const file = checkPath(path);
  return {
    load: () => (existsSync(file) ? readFileSync(file, 'utf8') : undefined),
    save: (text) => writeFileAtomic(file, text),
  };
}
