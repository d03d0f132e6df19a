// Reads the labels and subjects of a table, which people spell in more than one way.
import { groupBy } from '../../base/arrays';
import { MAX_LABEL_CHARACTERS, MAX_LABELS, requireWithin } from '../limits';
import { optionName, quoted, refuse } from '../recording';
import type { Line } from './lines';

/** Western text has few accented letters in a row and no symbols inside words; other code pages give both. */
const NOT_WESTERN = /[^\0-\x7f]{3}|^[^\0-\x7f]{2}|[\x80-\x9f¡-¬®¯±´¶¸¹¼-¿ƒ†‡ˆ‰˜]/;

function tidy(cell: string): string {
  const text = cell
    .normalize('NFC')
    .replaceAll('\0', '')
    .trim()
    .replace(/^'(.*)'$/, '$1');
  if (/^(nan|#?n\/a)$/i.test(text)) return '';
  // A class may have been saved as "2.0" or "2.000e+00".
  return /^-?\d+[.,]\d+(e[+-]?\d+)?$/i.test(text) && Number.isInteger(Number(text.replace(',', '.')))
    ? String(Number(text.replace(',', '.')))
    : text;
}

const fold = (name: string): string => name.normalize('NFKC').toLowerCase().replace(/\.$/, '');

/** Windows-1252 is only a guess, and a name must not be misread by it unnoticed. */
export function checkEncoding(name: string, line: Line, notify: (text: string) => void): void {
  if (!line.guessed || !/[^\0-\x7f]/.test(name)) return;
  const fix = `set ${optionName('encoding')}, such as windows-1250, windows-1251, gbk or shift_jis`;
  if (NOT_WESTERN.test(name))
    refuse(`Line ${line.number} has a name in an unknown encoding. Save as UTF-8, or ${fix}.`);
  notify(`It is not UTF-8, so names are read as Windows-1252. If they look wrong, ${fix}.`);
}

export class Names {
  private readonly spellings = new Map<string, string>();

  /** The commonest spelling among `first` stands for the others. */
  constructor(
    first: string[],
    private readonly notify: (text: string) => void,
  ) {
    const spellings = [...groupBy(first.map(tidy), (name) => name)].sort((a, b) => a[1].length - b[1].length);
    for (const [name] of spellings) this.spellings.set(fold(name), name);
  }

  /** Undefined for an empty cell. */
  read(cell: string, line: Line): string | undefined {
    const name = tidy(cell);
    if (name === '') return undefined;
    requireWithin(name.length, MAX_LABEL_CHARACTERS, 'characters in a name', `Shorten that in line ${line.number}`);
    checkEncoding(name, line, this.notify);
    const usual = this.spellings.get(fold(name)) ?? name;
    this.spellings.set(fold(name), usual);
    requireWithin(this.spellings.size, MAX_LABELS, 'different names in a column', `Set ${optionName('labelColumn')}`);
    if (usual !== name) this.notify(`${quoted(name)} is read as ${quoted(usual)}.`);
    return usual;
  }
}
