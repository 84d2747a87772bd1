// Builds the playground into out/playground, or with --serve serves it, rebuilt at each reload.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { context, type Plugin } from 'esbuild';

const { serve, port } = parseArgs({
  options: { serve: { type: 'boolean' }, port: { type: 'string' } },
}).values;

/** `import text from './module.ts?source'` gives the module's text. */
const sources: Plugin = {
  name: 'sources',
  setup(build) {
    build.onResolve({ filter: /\?source$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace('?source', '')),
      namespace: 'source',
    }));
    build.onLoad({ filter: /./, namespace: 'source' }, async ({ path }) => ({
      contents: await readFile(path),
      loader: 'text',
    }));
  },
};

const builder = await context({
  absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
  entryPoints: [
    ...['index.html', 'style.css', 'page/main.ts', 'solver/worker.ts'],
    ...['refine.html', 'refine/refine.ts', 'refine/refine-worker.ts'],
  ],
  entryNames: '[name]',
  outdir: '../../out/playground',
  loader: { '.html': 'copy' },
  plugins: [sources],
  bundle: true,
  format: 'esm',
  target: 'es2022',
  minify: !serve,
  write: !serve,
});

if (serve) {
  const server = await builder.serve({ host: '127.0.0.1', ...(port && { port: Number(port) }) });
  console.log(`The playground is at http://127.0.0.1:${server.port}/ until Ctrl-C.`);
} else {
  await builder.rebuild();
  await builder.dispose();
  console.log('Wrote out/playground, which any static host can serve.');
}
