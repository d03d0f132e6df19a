// What this machine's WebAssembly SIMD can do, on which both networks and classical models compute.
import { MyographError } from './errors';

/** With x64's 16 vector registers, V8 before 13 (Node 24) spills a 6 x 8 tile and halves its speed. */
export const tallTiles = Number(process.arch === 'arm64' || Number.parseInt(process.versions.v8, 10) >= 13);

export function simdMissing(): MyographError {
  return new MyographError(
    'LIMIT',
    'Myograph computes with WebAssembly SIMD, which Node.js does not offer on this machine. Use a 64-bit system on arm64, or on x64 with SSE 4.1; in a virtual machine, pass the processor type of the host through.',
  );
}
