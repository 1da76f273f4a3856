// Builds the playground, and serves it to this machine alone. With --no-serve, it only builds.
import { context } from 'esbuild';
import { runScript } from '../../web-shared/scripts/exec';
import { buildPlayground, PLAYGROUND } from './build';

const HOST = '127.0.0.1';

runScript(async () => {
  await buildPlayground();
  console.log(`The playground is in ${PLAYGROUND}. Any web host can serve that folder.`);
  if (!process.argv.includes('--no-serve')) {
    // Without PORT, esbuild takes the first free one from 8000.
    const wanted = process.env.PORT ? { port: Number(process.env.PORT) } : {};
    const server = await context({ logLevel: 'error' });
    const { port } = await server.serve({ servedir: PLAYGROUND, host: HOST, ...wanted });
    console.log(`Open http://${HOST}:${port}/ in a browser. Ctrl+C stops serving it.`);
  }
});
