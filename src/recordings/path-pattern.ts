// Takes label, repetition and subject from a file's path, by a pattern such as "S{subject}/R{repetition}_{label}.csv".
import { resolve, sep } from 'node:path';
import { MyographError } from '../base/errors';
import type { Annotation } from '../signal/signal';
import { optionName, quoted } from './recording';

/** More could make matching slow. */
const MAX_WILDCARDS = 8;
const FIELDS = new Map([
  ['{subject}', '[^/]+?'],
  ['{label}', '[^/]+?'],
  ['{repetition}', '\\d{1,9}'],
]);

/** Gives undefined for a path whose end does not fit. */
export type PathMatcher = (path: string) => Annotation | undefined;

export function pathMatcher(pattern: string): PathMatcher {
  const parts = pattern
    .normalize('NFC')
    .replaceAll('\\', '/')
    .replace(/^\.?\//, '')
    .split(/(\{[^{}]*\}|\*+)/);
  const refusePattern = (problem: string): never => {
    throw new MyographError('BAD_OPTION', `The ${optionName('pattern')} ${problem}.`);
  };
  if (parts.length > 2 * MAX_WILDCARDS + 1) refusePattern(`has more than ${MAX_WILDCARDS} fields and stars. Use fewer`);
  const source = parts.map((part, index) => {
    if (index % 2 === 0) return part.replace(/[.+?^${}()|[\]]/g, '\\$&');
    if (part.startsWith('*')) return '[^/]*?';
    const field = FIELDS.get(part) ?? refusePattern(`has ${quoted(part)}. Use {subject}, {label}, {repetition} and *`);
    return parts.indexOf(part) < index ? `\\k<${part.slice(1, -1)}>` : `(?<${part.slice(1, -1)}>${field})`;
  });
  const expression = new RegExp(`(?:^|/)${source.join('')}(?:\\.gz)?$`, 'i');
  return (path) => {
    const match = expression.exec(resolve(path).normalize('NFC').replaceAll(sep, '/'));
    if (!match) return undefined;
    const { label, repetition, subject } = match.groups ?? {};
    return { label, subject, repetition: repetition === undefined ? undefined : Number(repetition) };
  };
}
