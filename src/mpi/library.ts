// Finds the system's libmpi, and binds the few functions that are needed.
import type { load } from 'koffi';
import { show } from '../support/check.js';

/** An `int` in MPICH and its kin, and an address in Open MPI. Either passes as an `intptr_t`. */
type Handle = number | bigint;

type Name = 'world' | 'byte' | 'double' | 'sum' | 'max' | 'inPlace' | 'noStatus';
type Handles = Readonly<Record<Name, Handle>>;

/** By the names of MPI, less the prefix. An error in any of them ends the job. */
const SIGNATURES = {
  Init_thread: 'void *, void *, int, void *',
  Finalize: '',
  Abort: 'intptr_t, int',
  Comm_rank: 'intptr_t, void *',
  Comm_size: 'intptr_t, void *',
  Isend: 'void *, int, intptr_t, int, int, intptr_t, void *',
  Irecv: 'void *, int, intptr_t, int, int, intptr_t, void *',
  Iprobe: 'int, int, intptr_t, void *, intptr_t',
  Ibcast: 'void *, int, intptr_t, int, intptr_t, void *',
  Iallreduce: 'intptr_t, void *, int, intptr_t, intptr_t, intptr_t, void *',
  Test: 'void *, void *, intptr_t',
} as const;

export type Library = Handles &
  Readonly<Record<keyof typeof SIGNATURES, (...values: unknown[]) => number>>;

/** Fixed by MPICH's binary interface, which Intel MPI, MVAPICH and Cray MPICH share. */
const MPICH: Handles = {
  world: 0x44000000,
  byte: 0x4c00010d,
  double: 0x4c00080b,
  sum: 0x58000003,
  max: 0x58000001,
  inPlace: -1,
  noStatus: 1,
};

const OPEN_MPI_FILES = ['libmpi.so.40', 'libmpi.40.dylib'];
const MPICH_FILES = ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'];

/** The number of ranks that a launcher has started, and the libraries that can talk to it. */
export function findLaunch({ env } = process): { size: number; files: string[] } {
  if (env.OMPI_COMM_WORLD_SIZE) return { size: +env.OMPI_COMM_WORLD_SIZE, files: OPEN_MPI_FILES };
  if (env.PMI_SIZE) return { size: +env.PMI_SIZE, files: MPICH_FILES };
  // Slurm's srun tells its own number. Any other launcher that speaks PMIx tells none.
  const size = Number(env.SLURM_STEP_NUM_TASKS ?? (env.PMIX_RANK ? NaN : 1));
  return { size, files: [...OPEN_MPI_FILES, ...MPICH_FILES] };
}

type Loaded = ReturnType<typeof load>;

function openFirst(open: typeof load, files: readonly string[]): Loaded {
  const failures: string[] = [];
  for (const file of files) {
    try {
      // Open MPI's own plugins look for its symbols.
      return open(file, { global: true });
    } catch (error) {
      failures.push(`${show(file)} (${(error as Error).message})`);
    }
  }
  throw new Error(
    "No MPI library could be loaded. Install the one that goes with your mpiexec, such as Debian's " +
      `mpich or openmpi-bin, or give its path as the option library. Tried: ${failures.join(', ')}.`,
  );
}

export async function loadLibrary(files: readonly string[]): Promise<Library> {
  const { default: koffi } = await import('koffi').catch((cause) => {
    throw new Error("MPI is called through the package koffi. Install it: 'npm install koffi'.", {
      cause,
    });
  });
  // UCX, which carries the messages of many MPIs, hooks the growth of the heap. Where V8's code lies
  // just past the heap, about one process in a hundred, malloc then hands out unmapped memory.
  process.env.UCX_MEM_EVENTS ??= 'no';
  const library = openFirst(koffi.load, files);
  const text = Buffer.alloc(8192);
  library.func('int MPI_Get_library_version(void *, void *)')(text, new Int32Array(1));
  const version = text.toString('latin1', 0, text.indexOf(0));
  if (!/Open MPI|MPICH|MVAPICH|Intel/i.test(version)) {
    throw new Error(
      `The MPI library is ${show(version)}, whose handles are unknown. Use Open MPI, or MPICH or one of its kin.`,
    );
  }
  const address = (name: string): bigint => koffi.address(library.symbol(`ompi_mpi_${name}`));
  const handles: Handles = version.includes('Open MPI')
    ? {
        world: address('comm_world'),
        byte: address('byte'),
        double: address('double'),
        sum: address('op_sum'),
        max: address('op_max'),
        inPlace: 1,
        noStatus: 0,
      }
    : MPICH;
  const functions = Object.entries(SIGNATURES).map(([name, parameters]) => [
    name,
    library.func(`int MPI_${name}(${parameters})`),
  ]);
  return { ...handles, ...Object.fromEntries(functions) };
}
