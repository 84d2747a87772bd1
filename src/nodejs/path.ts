import { fileURLToPath } from 'node:url';
import { show } from '../support/check.js';

export function checkPath(path: string | URL): string {
  if (path instanceof URL) return fileURLToPath(path);
  if (typeof path !== 'string' || path === '') {
    throw new TypeError(`path is ${show(path)}, but must be a file's path or a file URL.`);
  }
  return path;
}
