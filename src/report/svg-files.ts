// Writes each picture of a report as an SVG file of its own, for a paper or a drawing program.
import { readdir, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { writeAtomically } from '../base/atomic-file';
import { isOfKind, REPORT_PICTURE, requireReplaceable } from '../base/file-kinds';
import { html, type Picture } from './markup';
import { LIGHT_COLOURS, pictureStyle } from './page';
import { stemOf } from './report-files';

const LONGEST_NAME = 60;

function hexOf(hue: number, saturation: number, lightness: number): string {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  const parts = [0, 8, 4].map((offset) => {
    const turn = (offset + hue / 30) % 12;
    return Math.round(255 * (lightness - reach * Math.max(-1, Math.min(turn - 3, 9 - turn, 1))));
  });
  return `#${Buffer.from(parts).toString('hex')}`;
}

/** Drawing programs know neither CSS variables nor `hsl()` without commas, so the light page's colours are written out. */
export function svgOf({ caption, width, height, body }: Picture): string {
  const source = html`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="sans-serif" font-size="11" fill="var(--text)"><desc>Made with Myograph</desc><title>${caption}</title><style>${pictureStyle}</style>${body}</svg>\n`;
  return source
    .toString()
    .replace(/(?![\t\n\r])\p{Cc}/gu, '?')
    .replace(/<style>[^<]*|<[^>]*>/g, (tag) =>
      tag
        .replace(/var\(--(\w+)\)/g, (_, name: string) => LIGHT_COLOURS[name])
        .replace(/hsl\((\d+) (\d+)% (\d+)%\)/g, (_, hue, saturation, light) =>
          hexOf(Number(hue), saturation / 100, light / 100),
        ),
    );
}

function slugOf(text: string): string {
  const words = text.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  return words.join('-').slice(0, LONGEST_NAME).replace(/-$/, '');
}

/** For NAME.html they are NAME.01-words.svg and so on. They replace all of an earlier report's. */
export async function writePictures(
  pagePath: string,
  pictures: { section: string; picture: Picture }[],
): Promise<string[]> {
  const stem = stemOf(pagePath);
  const paths = pictures.map(
    ({ section, picture }, at) =>
      `${stem}.${String(at + 1).padStart(2, '0')}-${slugOf(`${section} ${picture.caption}`)}.svg`,
  );
  for (const path of paths) await requireReplaceable(path, REPORT_PICTURE);
  for (const name of await readdir(dirname(pagePath))) {
    const earlier = join(dirname(pagePath), name);
    const isNamedSo = name.replace(/\.\d+-[a-z0-9-]*\.svg$/, '/') === `${basename(stem)}/`;
    if (isNamedSo && (await isOfKind(earlier, REPORT_PICTURE))) await rm(earlier);
  }
  for (const [at, { picture }] of pictures.entries()) await writeAtomically(paths[at], [svgOf(picture)]);
  return paths;
}
