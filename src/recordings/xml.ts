// Reads XML as a stream of tags and texts, so that a large sheet never has to fit in memory.
import { MyographError, messageOf } from '../base/errors';
import { MAX_LINE_CHARACTERS, requireWithin } from './limits';
import { refuseDamaged } from './recording';

const MAX_DEPTH = 64;

/** Names come without their namespace. */
export interface XmlListener {
  open?(name: string, attributes: Record<string, string>): void;
  /** `text` is what stood in an element that has no others in it; `parent` names the element around it. */
  close?(name: string, text: string, parent: string): void;
}

/** Gives the function that takes the text, a part at a time, and null at its end. */
export async function xmlReader(listener: XmlListener): Promise<(part: string | null) => void> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser({ position: false });
  const names: string[] = [];
  let [text, sinceTag] = ['', 0];
  const add = (part: string): void => {
    text += part;
  };
  parser.on('text', add);
  parser.on('cdata', add);
  parser.on('opentag', ({ name, attributes }) => {
    requireWithin(names.push(name.slice(name.indexOf(':') + 1)), MAX_DEPTH, 'levels of XML', 'Export it as CSV');
    [text, sinceTag] = ['', 0];
    listener.open?.(names[names.length - 1], attributes as Record<string, string>);
  });
  parser.on('closetag', () => {
    const name = names.pop() ?? '';
    listener.close?.(name, text, names.at(-1) ?? '');
  });
  return (part) => {
    requireWithin(sinceTag, MAX_LINE_CHARACTERS, 'characters in an XML element', 'Export it as CSV');
    sinceTag += part?.length ?? 0;
    try {
      parser.write(part);
    } catch (error) {
      if (error instanceof MyographError) throw error;
      refuseDamaged(`Its XML is unreadable (${messageOf(error).slice(0, 80)})`);
    }
  };
}
