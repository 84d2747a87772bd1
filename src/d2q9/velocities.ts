// Directions, in the paper's order:   6  2  5
//                                     3  0  1
//                                     7  4  8

export const EX: readonly number[] = [0, 1, 0, -1, 0, 1, -1, -1, 1];
export const EY: readonly number[] = [0, 0, 1, 0, -1, 1, 1, -1, -1];
export const OPPOSITE: readonly number[] = [0, 3, 4, 1, 2, 7, 8, 5, 6];
export const FLIPPED_X: readonly number[] = [0, 3, 2, 1, 4, 6, 5, 8, 7];
export const FLIPPED_Y: readonly number[] = [0, 1, 4, 3, 2, 8, 7, 6, 5];

export const REST_WEIGHT = 4 / 9;
export const AXIS_WEIGHT = 1 / 9;
export const DIAGONAL_WEIGHT = 1 / 36;
export const WEIGHTS: readonly number[] = [
  REST_WEIGHT,
  AXIS_WEIGHT,
  AXIS_WEIGHT,
  AXIS_WEIGHT,
  AXIS_WEIGHT,
  DIAGONAL_WEIGHT,
  DIAGONAL_WEIGHT,
  DIAGONAL_WEIGHT,
  DIAGONAL_WEIGHT,
];

/** 1 / √3, in lattice units. */
export const SOUND_SPEED = 0.5773502691896258;

/**
 * The D2Q9 velocity set, in lattice units. Populations are stored as `f[9 * node + direction]`;
 * direction 0 rests, 1 to 4 point east, north, west and south, and 5 to 8 go round from north-east.
 */
export const D2Q9: {
  readonly ex: readonly number[];
  readonly ey: readonly number[];
  readonly weights: readonly number[];
  readonly opposite: readonly number[];
  readonly soundSpeed: number;
} = {
  // Copies, so that a slip in a user's JavaScript cannot change the library's own.
  ex: [...EX],
  ey: [...EY],
  weights: [...WEIGHTS],
  opposite: [...OPPOSITE],
  soundSpeed: SOUND_SPEED,
};
