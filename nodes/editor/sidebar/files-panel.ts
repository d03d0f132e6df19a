// The Files tab: recordings, models and reports go to and from the gateway.
import type { StoredFile } from '../../../src/transfer/stored-files';
import type { FileList, PeopleList } from '../../admin/answers';
import { type Child, drawnFrom, html, icon } from '../dom';
import { get } from '../requests';
import { actionButton, download } from './actions';
import { note, type Panel, section } from './panel';
import { dateAndTime, t } from './text';
import { Uploader } from './uploader';

const KINDS = ['recording', 'model', 'report'] as const;
/** The rest of a kind are folded away. */
const NEWEST_SHOWN = 6;

/** A report has many tables and pictures beside it, which would crowd out the pages and the results of tests. */
const isReportPart = ({ kind, name }: StoredFile): number =>
  Number(kind === 'report' && !/^results\/|\.html$/.test(name));

function sizeOf(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function rowOf({ kind, name, bytes, changedAt }: StoredFile, person?: string): HTMLElement {
  const save = actionButton('download', () => download({ person, name }), icon('download'));
  save.ariaLabel = `${t('files.download')} ${name}`;
  const facts = html('p', { class: 'myograph-caption' }, `${sizeOf(bytes)} · ${dateAndTime(changedAt)}`);
  const shortName = name.replace(new RegExp(`^${kind}s/`), '');
  return html('div', { class: 'myograph-version' }, html('div', { title: name }, shortName, facts), save);
}

/** A menu that keeps the user's choice while it is on offer. */
class Menu {
  readonly select = html('select');
  readonly element: HTMLElement;
  private readonly draw = drawnFrom(this.select, (choices: [string, string][]) =>
    choices.map(([value, text]) => new Option(text, value)),
  );

  constructor(label: string) {
    this.select.ariaLabel = label;
    this.element = html('label', {}, html('span', {}, label), this.select);
  }

  offer(choices: [value: string, text: string][], wanted = this.select.value): void {
    this.draw(choices);
    if (wanted !== this.select.value && choices.some(([value]) => value === wanted)) this.select.value = wanted;
    this.element.hidden = choices.length < 2;
  }
}

export class FilesPanel implements Panel {
  readonly types: Panel['types'] = [];
  readonly pauseMs = 3000;
  readonly element: HTMLElement;
  private chosenId?: string;
  private listed?: { list: FileList; person?: string };
  private readonly owner = new Menu(t('files.owner'));
  private readonly model = new Menu(t('files.modelTarget'));
  private readonly uploader: Uploader;
  private readonly lists = html('div');
  private readonly unfolded = new Set<string>();
  private readonly drawLists = drawnFrom(this.lists, ({ list, person }: { list: FileList; person?: string }) => [
    ...KINDS.map((kind) => this.sectionOf(kind, list.files, person)),
    list.cut && note('plain', t('files.cut')),
  ]);

  constructor(refresh: () => void) {
    const target = ({ name }: File): { person: string; model?: string } => ({
      person: this.owner.select.value,
      model: /\.safetensors$/i.test(name) ? this.model.select.value : undefined,
    });
    this.uploader = new Uploader({ label: t('files.upload'), target, onUploaded: refresh });
    const menus = html('div', { class: 'myograph-chooser' }, this.owner.element, this.model.element);
    this.element = html('div', {}, menus, this.uploader.element, this.lists);
    this.owner.select.addEventListener('change', refresh);
  }

  async load(): Promise<void> {
    await this.uploader.prepare();
    const { people, chosen } = await get<PeopleList>('people');
    const owners = people.map(({ id, name }): [string, string] => [id, name]);
    this.owner.offer([['', t('files.common')], ...owners], chosen === this.chosenId ? undefined : (chosen ?? ''));
    this.chosenId = chosen;
    const person = this.owner.select.value || undefined;
    this.listed = { list: await get<FileList>('files', person ? { person } : {}), person };
  }

  show(): void {
    if (!this.listed) return;
    const inFlow = this.listed.list.modelFiles.map(({ id, name }): [string, string] => [
      id,
      `${t('files.inUseAs')} ${name}`,
    ]);
    this.model.offer([['', t('files.ownName')], ...inFlow]);
    this.drawLists(this.listed);
  }

  private sectionOf(kind: StoredFile['kind'], files: StoredFile[], person?: string): Child {
    const rows = files
      .filter((file) => file.kind === kind)
      .sort((a, b) => isReportPart(a) - isReportPart(b))
      .map((file) => rowOf(file, person));
    const rest = rows.splice(NEWEST_SHOWN);
    const more = html('details', {}, html('summary', {}, t('files.more', { n: rest.length })), ...rest);
    more.open = this.unfolded.has(kind);
    more.addEventListener('toggle', () => this.unfolded[more.open ? 'add' : 'delete'](kind));
    const none = rows.length === 0 && html('p', { class: 'myograph-caption' }, t('files.none'));
    return section(t(`files.kinds.${kind}`), ...rows, none, rest.length > 0 && more);
  }
}
