// A consumer's program for a process whose addresses do not suffice for a WebAssembly memory.
import assert from 'node:assert/strict';
import { createSimulation, generateNodes, interpolationMatrix, multiply } from 'meshless-lbm';
import { taylorGreen } from 'meshless-lbm/cases';

const warnings = [];
const onWarning = (message) => warnings.push(message);
const vortex = taylorGreen();
const nodes = generateNodes(vortex.shape, { spacing: 1 / 30 });

const matrix = interpolationMatrix(nodes, { x: [0.4], y: [0.5] }, { onWarning });
assert.ok(Math.abs(multiply(matrix, nodes.x)[0] - 0.4) < 1e-12);

const options = { ...vortex.options(nodes), onWarning };
const flow = createSimulation(options);
vortex.solve(flow);
assert.ok(vortex.error(flow) < 0.01);

// A Node that notices the limit by itself reserves less, and needs no fall-back.
if (flow.backend === 'typescript') {
  assert.equal(warnings.filter((message) => /ulimit -v/.test(message)).length, 2);
  assert.throws(() => createSimulation({ ...options, backend: 'wasm' }), /ulimit -v/);
}
