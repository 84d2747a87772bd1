/**
 * A file that cannot be read: damaged, cut off, ambiguous, too large or of another kind.
 * A wrong option is a `TypeError` or a `RangeError` instead.
 */
export class FileFormatError extends Error {
  override readonly name = 'FileFormatError';
  /** The line of the fault, counted from 1, where it has one. */
  readonly line: number | undefined;

  /** Puts `Line N: ` before the message, if there is a line. */
  constructor(message: string, line?: number, options?: ErrorOptions) {
    super(line === undefined ? message : `Line ${line}: ${message}`, options);
    this.line = line;
  }
}

/** A piece of a file as a message shows it. */
export function quote(text: string): string {
  return `'${text.length > 60 ? `${text.slice(0, 57)}...` : text}'`;
}

/** Runs `build`, and reports geometry that it refuses as a fault of the file. */
export function blameFile<T>(what: string, build: () => T, line?: number): T {
  try {
    return build();
  } catch (cause) {
    const refused = cause instanceof RangeError || (cause as Error).name === 'Error';
    if (!refused) throw cause;
    throw new FileFormatError(`${what} is no valid shape. ${(cause as Error).message}`, line, {
      cause,
    });
  }
}
