// Writes a report in a thread: drawing 65 gestures would hold up a live stream for a tenth of a second.
import { join } from 'node:path';
import { type PackedError, unpackError } from '../base/errors';
import { startThread } from '../base/thread';
import type { ReportOrder } from './report-thread';

export function reportInBackground(order: ReportOrder): Promise<void> {
  return new Promise((resolve, reject) => {
    const worker = startThread(join(__dirname, 'report-thread.js'), order, reject);
    worker.on('message', ({ error }: { error?: PackedError }) => (error ? reject(unpackError(error)) : resolve()));
  });
}
