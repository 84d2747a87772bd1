// Keeps the worker on the scene that the user wants, and asks it for one frame after another.
import type { SteadyResult } from 'meshless-lbm';
import { PRESETS } from '../presets.js';
import type { Scene } from '../scene.js';
import { createSolver } from '../solver/client.js';
import type { Frame, Loaded, Look } from '../solver/protocol.js';

/** A scene is loaded once the controls have rested for this many milliseconds. */
const REST = 120;

/** A frame covers at most this many seconds of play, so that a hidden tab is not caught up on. */
const LONGEST_FRAME = 0.2;

export interface PlayerEvents {
  look(): Look;
  onLoad(scene: Scene, loaded: Loaded): void;
  onFrame(frame: Frame): void;
  /** A steady solve has come so far. */
  onSettling(progress: SteadyResult): void;
  /** It has ended; without a result, if it was stopped. */
  onSettled(result?: SteadyResult): void;
  /** The scene did not load. The last one that did, if any, plays on. */
  onRefusal(refused: Scene, message: string, playing?: Scene): void;
  /** The run has ended, until the next `load`. */
  onFailure(message: string): void;
}

export interface Player {
  paused: boolean;
  /** @param keepFlow - Whether to start from the flow on show, if it is sound. */
  load(scene: Scene, keepFlow: boolean): void;
  /** Starts a steady solve, or stops the one under way. */
  toggleSettling(): void;
}

export function createPlayer(events: PlayerEvents): Player {
  const solver = createSolver();
  let wanted: { scene: Scene; keepFlow: boolean; since: number } | undefined;
  let playing: Scene | undefined;
  let painted = '';
  let settling = false;

  async function load(scene: Scene, keepFlow: boolean): Promise<void> {
    try {
      const loaded = await solver.load(scene, keepFlow && playing?.preset === scene.preset);
      [playing, painted] = [scene, ''];
      events.onLoad(scene, loaded);
    } catch (error) {
      if (!wanted) events.onRefusal(scene, (error as Error).message, playing);
    }
  }

  async function play({ preset }: Scene, seconds: number): Promise<void> {
    const look = events.look();
    if (player.paused && painted === JSON.stringify(look)) return;
    painted = JSON.stringify(look);
    try {
      const frame = await solver.frame(player.paused ? 0 : seconds * PRESETS[preset].pace, look);
      if (!wanted) events.onFrame(frame);
    } catch (error) {
      playing = undefined;
      if (!wanted) events.onFailure((error as Error).message);
    }
  }

  async function settle(): Promise<void> {
    let result: SteadyResult | undefined;
    try {
      result = await solver.settle(events.onSettling);
    } catch (error) {
      playing = undefined;
      if (!wanted) events.onFailure((error as Error).message);
    }
    [settling, painted] = [false, ''];
    events.onSettled(result);
  }

  function stopSettling(): void {
    settling = false;
    solver.stop();
    events.onSettled();
  }

  async function loop(): Promise<never> {
    for (let last = performance.now(); ;) {
      await new Promise(requestAnimationFrame);
      const now = performance.now();
      if (wanted && now - wanted.since > REST) {
        const { scene, keepFlow } = wanted;
        wanted = undefined;
        await load(scene, keepFlow);
      } else if (playing && !wanted) {
        await (settling ? settle() : play(playing, Math.min(LONGEST_FRAME, (now - last) / 1000)));
      }
      last = now;
    }
  }

  const player: Player = {
    paused: false,
    toggleSettling() {
      if (settling) return stopSettling();
      settling = true;
      events.onSettling({ steps: 0, residual: Infinity, error: Infinity, converged: false });
    },
    load(scene, keepFlow) {
      if (settling) stopSettling();
      wanted = {
        scene,
        keepFlow: keepFlow && (wanted?.keepFlow ?? true),
        since: performance.now(),
      };
    },
  };
  void loop();
  return player;
}
