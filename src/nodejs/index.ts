/** @module node */
export { writeFileAtomic } from './atomic.js';
export {
  readCheckpointFile,
  restoreCheckpointFile,
  saveCheckpointFile,
} from './checkpoint-files.js';
export { runResumable, type ResumableOptions, type ResumableRun } from './resumable.js';
export { fileStore } from './file-store.js';
