import type { WarningHandler } from '../../support/warn.js';

/** Keeps a cloud's warnings back until it is known to be the last. */
export class HeldWarnings {
  readonly messages: string[] = [];
  private listener?: WarningHandler;

  readonly hear: WarningHandler = (message) => {
    if (this.listener) this.listener(message);
    else this.messages.push(message);
  };

  release(listener: WarningHandler): void {
    this.listener = listener;
    this.messages.forEach((message) => listener(message));
  }
}
