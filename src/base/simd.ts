// The refusal for a machine without WebAssembly SIMD, on which both networks and classical models compute.
import { MyographError } from './errors';

export function simdMissing(): MyographError {
  return new MyographError(
    'LIMIT',
    'Myograph computes with WebAssembly SIMD, which Node.js does not offer on this machine. Use a 64-bit system on arm64, or on x64 with SSE 4.1; in a virtual machine, pass the processor type of the host through.',
  );
}
