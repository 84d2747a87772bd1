// Holds the scene, and joins the parts of the page to the player.
import { nearestStop, PRESETS, presetScene } from '../presets.js';
import type { PresetName, Scene, Settings } from '../scene.js';
import { byId, setText } from './dom.js';
import { watchFiles } from './files.js';
import { createForceChart } from './forces.js';
import { showHandle, watchHandle } from './handle.js';
import { currentLook, showPicture } from './picture.js';
import { createPlayer } from './player.js';
import { hideProblem, showProblem } from './problem.js';
import { programOf } from './program.js';
import { showSliders, watchSliders } from './sliders.js';

/** How far the program runs, until copying it sets the time on show. */
const PROGRAM_TIME = 20;

/** The scene of the controls, and the last one that the solver took. */
let scene = presetScene('cylinder');
let loadedScene = scene;
/** Whether the flow on show is the result of a steady solve. */
let isSteady = false;

const presetButtons = Array.from(document.querySelectorAll<HTMLButtonElement>('[data-preset]'));
const forces = createForceChart();
const player = createPlayer({
  look: currentLook,
  onLoad(loaded, { nodeCount, relaxationTime }) {
    loadedScene = loaded;
    leaveSteady();
    forces.clear();
    setText('time', '0.0');
    setText('node-count', nodeCount.toLocaleString('en'));
    setText('tau', relaxationTime.toFixed(3));
    setText('program', programOf(loaded, PROGRAM_TIME));
    setText('copied', '');
    byId('stage').ariaBusy = String(loaded !== scene);
  },
  onFrame(frame) {
    showPicture(frame);
    forces.add(frame.samples);
    setText('time', frame.time.toFixed(1));
    setText('warnings', frame.warnings.join('\n'));
  },
  onSettling({ steps, error }) {
    setText('settle', 'Stop');
    setText(
      'settling',
      steps > 0 ? `${steps} steps, within ${error.toExponential(0)} of steady` : 'Solving…',
    );
  },
  onSettled(result) {
    setText('settle', 'Steady state');
    setText('settling', result ? `Steady after ${result.steps} steps` : '');
    if (!result) return;
    // The way there is no history, so the chart starts anew.
    forces.clear();
    setPaused(true);
    isSteady = true;
    setText('program', programOf(loadedScene, 'steady'));
  },
  onRefusal(refused, message, playing) {
    const newFile = refused.file !== loadedScene.file ? refused.file : undefined;
    show(playing ?? loadedScene);
    byId('stage').ariaBusy = 'false';
    const carryOn = () => (playing ? undefined : start(presetScene(scene.preset)));
    if (newFile) refuseFile(newFile.name, message, carryOn);
    else showProblem('That scene could not be set up', message, { 'Carry on': carryOn });
  },
  onFailure(message) {
    const { settings, stops } = PRESETS[scene.preset];
    const halved = stops.reynolds![nearestStop(stops.reynolds!, scene.settings.reynolds / 2)];
    const reynolds = Math.min(halved, settings.reynolds);
    showProblem('The run stopped', message, {
      [`Restart at Re ${reynolds}`]: () =>
        start({ ...scene, settings: { ...scene.settings, reynolds } }),
      'Reset the preset': () => start(presetScene(scene.preset)),
    });
  },
});

function show(next: Scene): void {
  scene = next;
  showSliders(scene);
  showHandle(scene);
  setText(
    'hint',
    scene.file ? `${scene.file.name} in the wind tunnel.` : PRESETS[scene.preset].hint,
  );
  for (const button of presetButtons) {
    button.ariaPressed = String(!scene.file && button.dataset.preset === scene.preset);
  }
}

function start(next: Scene, keepFlow = false): void {
  hideProblem();
  show(next);
  byId('stage').ariaBusy = 'true';
  player.load(next, keepFlow);
}

function adjust(change: Partial<Settings>): void {
  const settings = { ...scene.settings, ...change };
  if (JSON.stringify(settings) !== JSON.stringify(scene.settings))
    start({ ...scene, settings }, true);
}

function refuseFile(name: string, message: string, carryOn = () => {}): void {
  showProblem(`${name} could not be used`, message, {
    'Choose another file': () => byId('file').click(),
    'Carry on': carryOn,
  });
}

async function open(file: File): Promise<void> {
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    // A blunt body needs a lower Reynolds number than the airfoil does.
    const settings = { ...PRESETS.airfoil.settings, reynolds: 150, size: 0.8, angle: 0 };
    start({ preset: 'airfoil', settings, file: { name: file.name, bytes } });
  } catch (error) {
    refuseFile(file.name, (error as Error).message);
  }
}

async function copyProgram(): Promise<void> {
  const program = programOf(
    loadedScene,
    isSteady ? 'steady' : (forces.latest()?.time ?? PROGRAM_TIME),
  );
  setText('program', program);
  try {
    await navigator.clipboard.writeText(program);
    setText('copied', 'Copied.');
  } catch {
    getSelection()?.selectAllChildren(byId('program'));
    setText('copied', 'Selected: press Ctrl+C.');
  }
}

function leaveSteady(): void {
  isSteady = false;
  setText('settling', '');
}

function setPaused(paused: boolean): void {
  if (!paused) leaveSteady();
  player.paused = paused;
  setText('pause', paused ? 'Play' : 'Pause');
}

for (const button of presetButtons) {
  button.onclick = () => start(presetScene(button.dataset.preset as PresetName));
}
byId('pause').onclick = () => setPaused(!player.paused);
byId('restart').onclick = () => start({ ...scene });
byId('settle').onclick = () => player.toggleSettling();
byId('copy').onclick = copyProgram;
watchSliders(() => scene, adjust);
watchHandle(() => scene, adjust);
watchFiles(open);
setPaused(matchMedia('(prefers-reduced-motion: reduce)').matches);
start(scene);
