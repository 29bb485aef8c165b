import vue from '@vitejs/plugin-vue';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

export default defineConfig({
  root: fileURLToPath(new URL('renderer', import.meta.url)),
  base: './',
  plugins: [vue()],
  logLevel: 'warn',
  build: {
    outDir: '../dist/renderer',
    target: 'chrome114',
    // The pages load from the local disk, so their size costs little.
    chunkSizeWarningLimit: 8000,
    reportCompressedSize: false,
  },
});
