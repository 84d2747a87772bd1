// Flows and studies over the ranks of this machine. It needs Debian's mpich and openmpi-bin, and 14 GB.
import { atMost, type Group } from '../group.js';
import { diverges, fiveMillion, refuses, sameAsPlain, studies, survives } from '../mpi/checks.js';
import { flows, type FlowName } from '../mpi/flows.js';
import { launch, launchers } from '../mpi/launch.js';

const STANDARD: FlowName[] = ['cylinder', 'periodic porous medium', 'heated cavity'];
const OTHERS = (Object.keys(flows) as FlowName[]).filter((name) => !STANDARD.includes(name));

const group: Group = async ({ seeds, run, runSeeds }) => {
  const [mpich, openMpi] = launchers();
  const size = { scale: 1, steps: 1000 };
  for (const ranks of [1, 2, 3, 4]) {
    const launcher = ranks % 2 ? openMpi : mpich;
    await runSeeds(`${launcher}, ${ranks} against a plain run`, (seed) =>
      sameAsPlain({ launcher, ranks }, { names: STANDARD, steady: STANDARD, seed, ...size }),
    );
  }
  const [seed] = seeds;
  await run(`${mpich}, 3 of 2 threads against a plain run`, () =>
    sameAsPlain({ launcher: mpich, ranks: 3 }, { names: OTHERS, seed, threads: 2, ...size }),
  );
  await run(`${openMpi}, 4 against a plain run, in mixed precision`, () =>
    sameAsPlain(
      { launcher: openMpi, ranks: 4 },
      { names: ['cylinder'], seed, precision: 'mixed', ...size },
      1e-6,
    ),
  );
  for (const launcher of [mpich, openMpi]) {
    const job = { launcher, ranks: 3 };
    const resumers = [{ launcher, ranks: 2 }, { ranks: 1 }];
    for (const fault of ['throws', 'is killed', 'is killed while saving', 'exits'] as const)
      await run(`${launcher}, a rank ${fault}`, () => survives(job, fault, resumers));
    await run(`${launcher}, a flow diverges`, () => diverges(job));
    await run(`${launcher}, a study that fails and resumes`, () => studies(job));
  }
  // A crash that depends on where the system puts the heap shows only in many starts.
  await run(`${mpich}, 150 starts of 3 with threads`, async () => {
    const nothing = { names: [], seed, threads: 2, ...size };
    let failed = 0;
    for (let start = 0; start < 150; start++) {
      const ending = await launch({ launcher: mpich, ranks: 3, seconds: 30 }, 'march', nothing);
      failed += Number(ending.failed || ending.hung);
    }
    return { nodes: 0, steps: 0, checks: [atMost('failed', failed, 0)] };
  });
  await run(`${mpich}, what is refused`, () => refuses({ launcher: mpich, ranks: 2 }));
  await run(`${mpich}, 5 million nodes on 4`, () => fiveMillion({ launcher: mpich, ranks: 4 }));
};

export default group;
