import { isShared } from './arrays.js';
import type { WarningHandler } from './warn.js';

/** One AssemblyScript file as base64, compiled for an ordinary memory and for a shared one. */
export interface WasmBinary {
  readonly plain: string;
  readonly shared: string;
}

const PAGE_BYTES = 65536;
const MAX_PAGES = 65536;

/** The most that a 32-bit WebAssembly memory holds. */
export const MAX_WASM_BYTES = 4294967296;

const compiled = new Map<string, WebAssembly.Module | undefined>();
const memories = new WeakMap<ArrayBufferLike, WebAssembly.Memory>();
/** The first byte of each memory that is still free. */
const firstFree = new WeakMap<ArrayBufferLike, number>();

function compile(base64: string): WebAssembly.Module | undefined {
  if (!compiled.has(base64)) {
    try {
      const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      compiled.set(base64, new WebAssembly.Module(bytes));
    } catch {
      // No WebAssembly, no SIMD, or a content security policy that forbids compiling.
      compiled.set(base64, undefined);
    }
  }
  return compiled.get(base64);
}

/** Whether this engine can run the binary. Where it cannot, callers use their TypeScript twin. */
export function canRun(binary: WasmBinary): boolean {
  return compile(binary.plain) !== undefined;
}

/**
 * A memory of fixed size: it never grows, so views into it stay valid.
 *
 * @param spare - Further bytes for {@link allocateBeside}, as far as they fit.
 */
export function createMemory(bytes: number, shared = false, spare = 0): WebAssembly.Memory {
  const pages = Math.min(MAX_PAGES, Math.max(1, Math.ceil((bytes + spare) / PAGE_BYTES)));
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  memories.set(memory.buffer, memory);
  firstFree.set(memory.buffer, bytes);
  return memory;
}

/** Why {@link tryCreateMemory} fails, and the remedy. */
export const MEMORY_REFUSED =
  'The system refused a WebAssembly memory, for which the engine reserves some 10 GB of addresses. ' +
  'Lift ulimit -v, or start Node 20.15 or later with --disable-wasm-trap-handler.';

let refusal: 'none' | 'untold' | 'told' = 'none';

/** As {@link createMemory}, but gives nothing if the system refuses. Callers then use their twin. */
export function tryCreateMemory(
  ...request: Parameters<typeof createMemory>
): WebAssembly.Memory | undefined {
  try {
    return createMemory(...request);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    if (refusal === 'none') refusal = 'untold';
    return undefined;
  }
}

/** Says that a memory was refused: once for the whole process, unless `again` is set. */
export function warnOfRefusedMemory(warn: WarningHandler, again = false): void {
  if (refusal !== 'untold' && !again) return;
  refusal = 'told';
  warn(`${MEMORY_REFUSED} Until then plain JavaScript does the work, several times slower.`);
}

/** A zeroed array in the WebAssembly memory of another, if that has one with room to spare. */
export function allocateBeside(
  { buffer }: ArrayBufferView,
  length: number,
): Float64Array | undefined {
  const start = 16 * Math.ceil((firstFree.get(buffer) ?? Infinity) / 16);
  if (start + 8 * length > buffer.byteLength) return undefined;
  firstFree.set(buffer, start + 8 * length);
  return new Float64Array(buffer, start, length);
}

/** The memory from {@link createMemory} that holds all these arrays, if one does. */
export function memoryOf(...arrays: ArrayBufferView[]): WebAssembly.Memory | undefined {
  const { buffer } = arrays[0];
  return arrays.every((array) => array.buffer === buffer) ? memories.get(buffer) : undefined;
}

/** As a 32-bit integer, which is what WebAssembly takes; 0 for an empty array. */
export function addressOf(array: ArrayBufferView): number {
  return array.byteLength === 0 ? 0 : array.byteOffset | 0;
}

/** The binary's exported functions, working on `memory`. Check {@link canRun} first. */
export function instantiate<Exports>(binary: WasmBinary, memory: WebAssembly.Memory): Exports {
  const module = compile(isShared(memory) ? binary.shared : binary.plain);
  if (!module) throw new Error('This engine cannot run WebAssembly with SIMD.');
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}
