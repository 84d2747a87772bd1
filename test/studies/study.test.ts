import { describe, expect, test, vi } from 'vitest';
import {
  ConvergenceError,
  createSimulation,
  latticeNodes,
  runStudy,
  type StudyStore,
} from 'meshless-lbm';
import { taylorGreen } from 'meshless-lbm/cases';

function memoryStore(text?: string): StudyStore & { text?: string } {
  const store = { text, load: () => store.text, save: (next: string) => void (store.text = next) };
  return store;
}

const name = 'products';
const grid = { a: [1, 2], b: [10, 20, 30] };
const run = ({ a, b }: { a: number; b: number }) => ({ product: a * b });

describe('runStudy', () => {
  test('runs every combination, the last parameter fastest, and reports each', async () => {
    const seen: string[] = [];
    const study = await runStudy({
      name,
      grid,
      run,
      skip: ({ a, b }) => a === 2 && b === 10,
      onProgress: ({ finished, total }) => seen.push(`${finished}/${total}`),
    });
    expect(study.done.map((row) => row.product)).toEqual([10, 20, 30, 40, 60]);
    expect(seen).toEqual(['1/5', '2/5', '3/5', '4/5', '5/5']);
    expect(JSON.parse(study.toJson())).toEqual(study.rows);
  });

  test('a run that blows up, does not settle or returns NaN is a row that says so', async () => {
    const { shape } = taylorGreen();
    const study = await runStudy({
      name,
      grid: { kind: ['wild', 'slow', 'nan', 'calm'] },
      run({ kind }) {
        if (kind === 'slow')
          throw new ConvergenceError('Not yet.', {
            steps: 1,
            residual: 1,
            error: 1,
            converged: false,
          });
        const flow = createSimulation({
          nodes: latticeNodes(shape, { spacing: 1 / 8 }),
          viscosity: 1e-6,
          timeStep: kind === 'wild' ? 0.1 : 0.001,
          initial: (x, y) => ({ velocity: [Math.sin(2 * Math.PI * y), Math.sin(4 * Math.PI * x)] }),
          onWarning: () => {},
        });
        flow.step(200);
        return { value: kind === 'nan' ? NaN : 1 };
      },
    });
    expect(study.rows.map((row) => row.status)).toEqual([
      'diverged',
      'unconverged',
      'not finite',
      'done',
    ]);
    expect(study.done).toHaveLength(1);
    expect(study.toCsv()).toMatch(
      /^kind,value,status,seconds,message\nwild,,diverged,[\d.]+,"The flow diverged/,
    );
  });

  test('CSV cells are quoted, and formulas made inert', async () => {
    const study = await runStudy({
      name,
      grid: { label: ['=1+1', 'a,b'] },
      run: () => ({ ok: true }),
    });
    expect(study.toCsv()).toMatch(/\n'=1\+1,true,done,.*\n"a,b",true,done,/);
  });

  test.each(['an error', 'a signal'])(
    'stopped by %s, it resumes with the runs that are left',
    async (how) => {
      const [store, stop] = [memoryStore(), new AbortController()];
      const interrupted = runStudy({
        name,
        grid,
        store,
        signal: stop.signal,
        run(point) {
          if (point.a === 2) throw new Error('Stopped.');
          if (how === 'a signal' && point.b === 30) stop.abort(new Error('Stopped.'));
          return run(point);
        },
      });
      await expect(interrupted).rejects.toThrow('Stopped.');
      const [counted, resumed] = [vi.fn(run), [] as boolean[]];
      const study = await runStudy({
        name,
        grid,
        store,
        run: counted,
        onProgress: (progress) => resumed.push(progress.resumed),
      });
      expect(counted).toHaveBeenCalledTimes(3);
      expect(resumed).toEqual([true, true, true, false, false, false]);
      expect(study.done.map((row) => row.product)).toEqual([10, 20, 30, 20, 40, 60]);
    },
  );

  test("another study's store is refused and left as it was", async () => {
    const store = memoryStore();
    await runStudy({ name, grid, run, store });
    const { text } = store;
    await expect(runStudy({ name: 'sums', grid, run, store })).rejects.toThrow(
      /holds the study 'products'/,
    );
    await expect(runStudy({ name, grid: { ...grid, c: [1] }, run, store })).rejects.toThrow(
      /over 'a', 'b', 'c'/,
    );
    expect(store.text).toBe(text);
    for (const other of ['notes', 'null', '{"rows":[]}', text!.slice(0, -9)]) {
      await expect(runStudy({ name, grid, run, store: memoryStore(other) })).rejects.toThrow(
        /other than a study/,
      );
    }
  });

  test('another grid warns, reuses the runs that match, and loses none', async () => {
    const [store, onWarning, counted] = [memoryStore(), vi.fn(), vi.fn(run)];
    await runStudy({ name, grid, run, store });
    const study = await runStudy({
      name,
      grid: { b: [10, 40], a: [2] },
      run: counted,
      store,
      onWarning,
    });
    expect(study.done.map((row) => row.product)).toEqual([20, 80]);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('another grid'));
    await runStudy({ name, grid, run: counted, store, onWarning });
    expect(counted).toHaveBeenCalledTimes(1);
  });

  test.each([
    [{ grid: {} }, /grid is an object, but must be named values/],
    [{ grid: { a: [] } }, /grid.a is \[\]/],
    [{ grid: { a: [1, 1] } }, /distinct/],
    [{ grid: { a: [NaN] } }, /finite/],
    [{ grid: { a: [{}] } }, /list names/],
    [{ grid: { status: [1] } }, /has 'status'/],
    [{ run: () => 1 }, /The result of run is 1/],
    [{ run: () => ({ a: 1 }) }, /has 'a'/],
    [{ run: () => ({ field: [1] }) }, /'field' is \[1\]/],
    [{ run: undefined }, /run is undefined/],
    [{ name: '' }, /name is ''/],
    [{ store: 'study.json' }, /fileStore/],
    [{ stores: 1 }, /no option 'stores'/],
  ])('refuses %j', async (change, message) => {
    await expect(runStudy({ name, grid, run, ...(change as object) })).rejects.toThrow(message);
  });
});
