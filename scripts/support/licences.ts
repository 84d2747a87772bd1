import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Bundled as generated source, and so not seen by the bundler. */
const GENERATED_FROM = ['node_modules/dejavu-fonts-ttf'];

/** The licences, from their repositories, of packages that are published without one. */
const KEPT = 'scripts/licences';

function licenceText(folder: string, name: string): string | undefined {
  const read = (...parts: string[]): string => readFileSync(join(...parts), 'utf8');
  const fileLike = (pattern: RegExp): string | undefined =>
    readdirSync(folder).find((entry) => pattern.test(entry));
  const [own, readme] = [fileLike(/^(licen[cs]e|copying)/i), fileLike(/^readme/i)];
  if (own) return read(folder, own);
  if (existsSync(join(KEPT, `${name}.txt`))) return read(KEPT, `${name}.txt`);
  return readme && /^#+ *licen[cs]e\s([^#]*copyright[^#]*)/im.exec(read(folder, readme))?.[1];
}

function noticeOf(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const text = licenceText(folder, name);
  if (!text) {
    throw new Error(`${name} is bundled without a licence text. Put it in ${KEPT}/${name}.txt.`);
  }
  return `${'='.repeat(80)}\n${name} ${version}\n\n${text.trim()}\n`;
}

/** The licences of the packages that these bundled files belong to. */
export function licencesOf(files: readonly string[]): string {
  const folders = files.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const notices = [...new Set([...folders, ...GENERATED_FROM])].sort().map(noticeOf);
  return ['The files in this folder contain parts of the following packages.\n', ...notices].join(
    '\n',
  );
}
