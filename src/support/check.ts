// Checks for input at the point where it enters. Each message gives the value, the rule and the remedy.

/** A value as a message shows it: short, with numbers to six digits. */
export function show(value: unknown): string {
  if (typeof value === 'number') {
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  }
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) {
    return value.length > 4 ? `an array of ${value.length}` : `[${value.map(show).join(', ')}]`;
  }
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** A position as a message shows it. */
export function showPoint(x: number, y: number): string {
  return `(${show(x)}, ${show(y)})`;
}

/** Names as a message lists them. */
export function showList(names: readonly string[]): string {
  return names.length === 0 ? 'none' : names.map(show).join(', ');
}

function refuse(name: string, value: unknown, rule: string, remedy?: string): never {
  const message = `${name} is ${show(value)}, but must be ${rule}.${remedy ? ` ${remedy}` : ''}`;
  throw typeof value === 'number' ? new RangeError(message) : new TypeError(message);
}

export function checkFinite(name: string, value: unknown, remedy?: string): number {
  if (!Number.isFinite(value)) refuse(name, value, 'a finite number', remedy);
  return value as number;
}

export function checkPositive(name: string, value: unknown, remedy?: string): number {
  if (!Number.isFinite(value) || (value as number) <= 0) {
    refuse(name, value, 'a finite number above 0', remedy);
  }
  return value as number;
}

export function checkInteger(name: string, value: unknown, min: number, max = Infinity): number {
  if (!Number.isInteger(value) || (value as number) < min || (value as number) > max) {
    const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
    refuse(name, value, `a whole number ${range}`);
  }
  return value as number;
}

/** Returns a copy, so that the caller's later edits change nothing. */
export function checkPair(name: string, value: unknown, remedy?: string): [number, number] {
  const pair = value as ArrayLike<number> | null | undefined;
  if (pair?.length !== 2 || !Number.isFinite(pair[0]) || !Number.isFinite(pair[1])) {
    refuse(name, value, 'a pair of finite numbers, [x, y]', remedy);
  }
  return [pair[0], pair[1]];
}

export function checkFlag(name: string, value: unknown, fallback = false): boolean {
  if (value === undefined) return fallback;
  if (typeof value !== 'boolean') {
    throw new TypeError(`${name} is ${show(value)}, but must be true or false.`);
  }
  return value;
}

/** Refuses an optional callback that is no function, which would otherwise fail only in mid-run. */
export function checkCallback(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== 'function') refuse(name, value, 'a function');
}

export function checkChoice<T extends string>(
  name: string,
  value: unknown,
  known: readonly T[],
): T {
  if (!known.includes(value as T)) refuse(name, value, `one of ${showList(known)}`);
  return value as T;
}

/** Refuses anything but an object with known keys, since a misspelt option would be ignored. */
export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new TypeError(
      `${owner} takes an object with the options ${showList(known)}, but got ${show(options)}.`,
    );
  }
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) {
      throw new TypeError(`${owner} has no option '${key}'. Its options are ${showList(known)}.`);
    }
  }
}

/** Refuses anything but an array of finite numbers, of `length` entries if that is given. */
export function checkValues(name: string, values: ArrayLike<number>, length?: number): void {
  if (typeof values !== 'object' || typeof values?.length !== 'number') {
    refuse(name, values, 'an array of numbers');
  }
  if (length !== undefined && values.length !== length) {
    throw new RangeError(
      `${name} has ${values.length} values, but must have ${length}. Give one for each point.`,
    );
  }
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) {
      refuse(`${name}[${i}]`, values[i], 'a finite number', 'Correct or remove that entry.');
    }
  }
}
