import { readFileSync } from 'node:fs';
import {
  readCheckpoint,
  restoreCheckpoint,
  saveCheckpoint,
  type Checkpoint,
  type CheckpointOptions,
} from '../io/checkpoint/checkpoint.js';
import type { Simulation } from '../solver/simulation.js';
import { writeFileAtomic } from './atomic.js';
import { checkPath } from './path.js';

/** Hands a file's bytes to `use`, and names the file in whatever that throws. */
function fromFile(path: string | URL, use: (bytes: Uint8Array) => Checkpoint): Checkpoint {
  const file = checkPath(path);
  const bytes = readFileSync(file);
  try {
    return use(bytes);
  } catch (error) {
    (error as Error).message += ` The file is ${file}.`;
    throw error;
  }
}

/**
 * Saves a flow to a file. A process that is killed meanwhile leaves the last good checkpoint.
 *
 * @throws as `saveCheckpoint` and {@link writeFileAtomic} do. The file is then as it was.
 */
export function saveCheckpointFile(
  flow: Simulation,
  path: string | URL,
  options: CheckpointOptions = {},
): void {
  writeFileAtomic(path, saveCheckpoint(flow, options));
}

/**
 * Opens a checkpoint file without a flow.
 *
 * @throws as `readCheckpoint` does, or the file system's error.
 */
export function readCheckpointFile(path: string | URL): Checkpoint {
  return fromFile(path, readCheckpoint);
}

/**
 * Puts a flow into the state of a checkpoint file, and returns what the file holds.
 *
 * @throws as `restoreCheckpoint` does, or the file system's error. The flow is then as it was.
 */
export function restoreCheckpointFile(flow: Simulation, path: string | URL): Checkpoint {
  return fromFile(path, (bytes) => restoreCheckpoint(flow, bytes));
}
