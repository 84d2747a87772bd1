import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runStudy } from 'meshless-lbm';
import { fileStore } from 'meshless-lbm/node';

test('a study resumes from its file with the same numbers', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'study-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const run = vi.fn(({ n }: { n: number }) => ({ root: Math.sqrt(n) }));
  const study = () =>
    runStudy({
      name: 'roots',
      grid: { n: [2, 3] },
      run,
      store: fileStore(join(folder, 'new', 'roots.json')),
    });
  const [first, second] = [await study(), await study()];
  expect(second.rows).toEqual(first.rows);
  expect(second.done[0].root).toBe(Math.SQRT2);
  expect(run).toHaveBeenCalledTimes(2);
});
