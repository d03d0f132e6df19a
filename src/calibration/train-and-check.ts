// Training for the command line, which writes its model whatever the check says.
import type { JobControl } from '../jobs/job';
import type { JobRunner } from '../jobs/runner';
import type { Model } from '../models/model';
import { checkModel } from '../tasks/check-model';
import type { EvaluationPlan } from '../tasks/evaluate';
import { trainToFile } from '../tasks/train-to-file';
import { ModelRecord } from './model-record';
import { type CheckResult, checkProblems, checkResultOf } from './verdict';
import { peopleIn } from './version';

export interface Checked {
  model: Model;
  /** Of the training, without the check. */
  seconds: number;
  result?: CheckResult;
  problems: string[];
}

export async function trainAndCheck(
  path: string,
  plan: Omit<EvaluationPlan, 'test'>,
  { check, passMark }: { check: boolean; passMark?: number },
  runner: JobRunner,
  control: JobControl,
): Promise<Checked> {
  const { data, recipe, from } = plan;
  const startMs = performance.now();
  const model = await trainToFile(path, { data, recipe, from }, runner, control);
  const seconds = (performance.now() - startMs) / 1000;
  const evaluation = check ? await checkModel(model, plan, runner, control) : undefined;
  const result = evaluation && checkResultOf(evaluation);
  const problems = result ? checkProblems(result, { passMark }) : [];
  await new ModelRecord(path).noteWritten({
    origin: from ? 'fine-tuned' : 'trained',
    date: new Date().toISOString(),
    people: peopleIn(data),
    data: { windows: data.size, calibrations: [] },
    result,
    problems,
  });
  return { model, seconds, result, problems };
}
