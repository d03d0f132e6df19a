// Every way in which the trainer changes the model in use. A new model is a candidate first.
import { rm } from 'node:fs/promises';
import { MyographError } from '../../src/base/errors';
import type { ModelRecord } from '../../src/calibration/model-record';
import { scoreText } from '../../src/calibration/verdict';
import { type Provenance, replacementWarning } from '../../src/calibration/version';
import type { TrainerOptions } from '../../src/flow/trainer-options';
import type { Model } from '../../src/models/model';
import { saveModel } from '../../src/models/model-file';
import { findModelNode, modelOf } from '../model/model-of';
import type { Message, NodeHost } from '../shared/host';
import type { TrainerStore } from './store';

const withScore = (word: string, { result }: Pick<Provenance, 'result'>): string =>
  result ? `${word}, ${scoreText(result)}` : word;

export class ModelChanges {
  constructor(
    private readonly host: NodeHost,
    private readonly options: TrainerOptions,
    private readonly store: TrainerStore,
  ) {}

  get record(): ModelRecord {
    if (this.store.record) return this.store.record;
    if (this.options.modelFile) modelOf(this.host, this.options.modelFile);
    throw new MyographError('BAD_OPTION', 'The trainer has no model file. Choose one under "Save to" in its dialog.');
  }

  provenance(origin: string, people: string[]): Provenance {
    const { id, name } = this.host.node;
    const trainer = { id, name: name || `train ${this.options.model}` };
    return { origin, date: new Date().toISOString(), people, trainer, problems: [] };
  }

  /** Saves a model as the candidate, in place of any earlier one. */
  async propose(model: Model): Promise<void> {
    const { candidate, ...outcome } = this.store.outcome;
    if (candidate) await this.store.setOutcome(outcome);
    await rm(this.store.candidatePath, { force: true });
    await saveModel(this.store.candidatePath, model);
  }

  /** For a model that was adapted without labels, and so cannot be checked. `kind` names the message and the version. */
  async putAdaptedInUse(model: Model, kind: string, msg: Message, facts: object = {}): Promise<void> {
    const people = (await this.record.inUse())?.people ?? [];
    await this.propose(model);
    await this.store.setOutcome({ candidate: this.provenance(kind, people) });
    await this.putCandidateInUse(kind, facts, msg);
  }

  /** `doubtful` says that the signal had some fault. */
  async putCandidateInUse(kind: string, facts: object, msg: Message, doubtful = false): Promise<void> {
    const { record, store } = this;
    const { candidate, warnings: known = [], ...outcome } = store.outcome;
    if (!candidate) {
      throw new MyographError('NO_MODEL', 'No model is waiting to be accepted. Send "train" first.');
    }
    const { version, replaced } = await record.putInUse(store.candidatePath, candidate);
    const replacement = replaced && replacementWarning(replaced, candidate, this.host.people.current?.formerNames);
    if (replacement) this.host.node.warn(replacement);
    const warnings = [...candidate.problems, ...known, ...(replacement ? [replacement] : [])];
    const result = candidate.result && { ...candidate.result, warnings };
    const report = result && outcome.report;
    await store.setOutcome({ history: outcome.history, warnings, result, report });
    await this.takeEffect();
    this.host.status(
      doubtful || replacement || candidate.problems.length > 0 ? 'yellow' : 'green',
      withScore(kind, candidate),
    );
    const numbers = { version: version.number, replaced: replaced?.number };
    this.host.send({ kind, path: record.path, ...facts, ...numbers, warnings, ...(result && { result, report }) }, msg);
  }

  reject(candidate: Provenance, facts: object, msg: Message): void {
    const { problems } = candidate;
    const { result, report, warnings } = this.store.outcome;
    this.host.node.warn(
      `The new model failed its check and is not in use. ${problems.join(' ')} To use it all the same, send "accept".`,
    );
    this.showRejection(candidate);
    this.host.send({ kind: 'rejected', ...facts, problems, warnings, ...(result && { result, report }) }, msg);
  }

  showRejection(candidate: Provenance): void {
    this.host.status('red', withScore('failed', candidate));
  }

  async restore(msg: Message): Promise<void> {
    const { record } = this;
    const number = (msg.version ?? '') === '' ? undefined : Number(msg.version);
    if (number !== undefined && !Number.isInteger(number)) {
      throw new MyographError('BAD_INPUT', 'msg.version must be the number of a version. Correct it, or leave it out.');
    }
    const { version, replaced } = await record.restore(number);
    const warnings = [...version.problems, ...(version.result?.warnings ?? [])];
    await this.store.setOutcome({ result: version.result && { ...version.result, warnings }, warnings });
    await this.takeEffect();
    this.host.status('green', 'restored');
    this.host.send({ kind: 'restored', path: record.path, version: version.number, replaced: replaced?.number }, msg);
  }

  private async takeEffect(): Promise<void> {
    const model = findModelNode(this.host, this.options.modelFile)?.model;
    await Promise.all([model?.refresh(), this.store.updateVersions()]);
  }
}
