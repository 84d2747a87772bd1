export { createStreaming, type StreamingOptions } from './create.js';
export type {
  Backend,
  Channel,
  CutLinks,
  Precision,
  StencilRule,
  StencilSettings,
  Streaming,
  StreamingChoices,
  StreamingLinks,
  StreamingSettings,
  TracedLinks,
} from './streaming.js';
