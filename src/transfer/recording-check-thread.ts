// The inside of the thread that reads an uploaded recording to its end.

import { dirname } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { DataFolder } from '../base/data-folder';
import { packError } from '../base/errors';
import { recordingsIn } from '../recordings/read';
import { summaryOf } from '../recordings/summary';

const path: string = workerData;
const folder = new DataFolder(dirname(path));
const notes: string[] = [];
const reading = { options: {}, notify: (text: string) => notes.push(text), confine: folder.confine.bind(folder) };

summaryOf(recordingsIn([path], reading), 0, notes).then(
  (summary) => parentPort?.postMessage({ summary }),
  (error: unknown) => parentPort?.postMessage({ error: packError(error) }),
);
