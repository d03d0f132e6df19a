// Writes small files in the binary formats, byte by byte from their descriptions. `rows` are samples x channels.
const { deflateRawSync } = require('node:zlib');

const WRITERS = { i8: 'Int8', i16: 'Int16', i32: 'Int32', f32: 'Float32', f64: 'Float64' };

function numbers(type, values, little = true) {
  const width = Number(type.slice(1)) / 8;
  const view = new DataView(new ArrayBuffer(width * values.length));
  for (const [index, value] of values.entries()) view[`set${WRITERS[type]}`](width * index, value, little);
  return Buffer.from(view.buffer);
}

const bytes = (...parts) =>
  Buffer.concat(
    parts.flat(Infinity).map((part) => (typeof part === 'number' ? Buffer.of(part & 255) : Buffer.from(part))),
  );
const padded = (content, multiple) => Buffer.concat([content], Math.ceil(content.length / multiple) * multiple);

const CRC_TABLE = Array.from({ length: 256 }, (_, byte) =>
  Array.from({ length: 8 }).reduce((crc) => (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0), byte),
);
const crc32 = (data) => ~data.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), -1);

function zip(entries, compress = true) {
  const [parts, directory] = [[], []];
  for (const [name, content] of Object.entries(entries)) {
    const data = Buffer.from(content);
    const stored = compress ? deflateRawSync(data, { level: 1 }) : data;
    const sizes = numbers('i32', [0, crc32(data), stored.length, data.length]);
    const common = bytes(numbers('i16', [20, 0, compress ? 8 : 0]), sizes, numbers('i16', [name.length, 0]));
    directory.push(bytes('PK\x01\x02', 20, 0, common, Buffer.alloc(10), numbers('i32', [bytes(parts).length]), name));
    parts.push(bytes('PK\x03\x04', common, name, stored));
  }
  const counts = numbers('i16', [0, 0, parts.length, parts.length]);
  return bytes(
    parts,
    directory,
    'PK\x05\x06',
    counts,
    numbers('i32', [bytes(directory).length, bytes(parts).length]),
    0,
    0,
  );
}

/** A number, a list of numbers or of texts, or rows. */
function npy(value) {
  const flat = [value].flat(2);
  const shape = Array.isArray(value) ? [value.length, ...(Array.isArray(value[0]) ? [value[0].length] : [])] : [];
  const isText = typeof flat[0] === 'string';
  const data = isText
    ? numbers(
        'i32',
        flat.flatMap((text) => [...text.padEnd(8, '\0')].map((letter) => letter.codePointAt(0))),
      )
    : numbers('f64', flat);
  const header = `{'descr': '<${isText ? 'U8' : 'f8'}', 'fortran_order': False, 'shape': (${shape.map((length) => `${length},`).join('')}), }`;
  return bytes(0x93, 'NUMPY', 1, 0, 118, 0, header.padEnd(117), '\n', data);
}

const npz = (arrays, compress) =>
  zip(Object.fromEntries(Object.entries(arrays).map(([name, value]) => [`${name}.npy`, npy(value)])), compress);

/** `sheets` has rows of cells by name. `{ days }` is a cell that shows a time, and undefined an empty one. */
function xlsx(sheets) {
  const texts = [];
  const cell = (value, reference) => {
    if (value === undefined) return '';
    if (typeof value !== 'string')
      return `<c r="${reference}"${value.days ? ' s="1"' : ''}><v>${value.days ?? value}</v></c>`;
    return `<c r="${reference}" t="s"><v>${(texts.indexOf(value) + 1 || texts.push(value)) - 1}</v></c>`;
  };
  const row = (cells, at) =>
    `<row r="${at + 1}">${cells.map((value, column) => cell(value, String.fromCharCode(65 + column) + (at + 1))).join('')}</row>`;
  const names = Object.keys(sheets);
  const each = (text) => names.map(text).join('');
  return zip({
    'xl/workbook.xml': `<workbook xmlns:r="r"><sheets>${each((name, at) => `<sheet name="${name}" r:id="r${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, at) => `<Relationship Id="r${at}" Target="worksheets/${at}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/${at}.xml`,
        `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`,
      ]),
    ),
    'xl/sharedStrings.xml': `<sst>${texts.map((text) => `<si><t>${text.replaceAll('&', '&amp;')}</t></si>`).join('')}</sst>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="hh:mm:ss.000"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>',
  });
}

/** One marker and ten samples a frame, at 1000 Hz. A value is stored as 4 x value + 100. */
function c3d(rows, names, { processor = 84, float = true } = {}) {
  const little = processor !== 86;
  const words = (...values) => numbers('i16', values, little);
  const floats = (...values) => {
    if (processor !== 85) return numbers('f32', values, little);
    return numbers(
      'f32',
      values.map((value) => 4 * value),
      false,
    ).swap16();
  };
  const entry = (group, name, ...content) =>
    bytes(name.length, group, name, words(bytes(content).length + 3), content, 0);
  const texts = (list) => [-1, 2, 12, list.length, ...list.map((text) => text.padEnd(12))];
  const parameters = bytes(1, 80, 2, processor, entry(-1, 'ANALOG'), [
    entry(1, 'USED', 2, 0, words(names.length)),
    entry(1, 'RATE', 4, 0, floats(1000)),
    entry(1, 'GEN_SCALE', 4, 0, floats(0.5)),
    entry(1, 'SCALE', 4, 1, names.length, floats(...names.map(() => 0.5))),
    entry(1, 'OFFSET', 2, 1, names.length, words(...names.map(() => 100))),
    entry(1, 'LABELS', texts(names.slice(0, 1))),
    entry(1, 'LABELS2', texts(names.slice(1))),
    entry(1, 'UNITS', texts(names.map(() => 'mV'))),
  ]);
  const header = bytes(
    2,
    80,
    words(1, 10 * names.length, 1, Math.min(65535, rows.length / 10), 0),
    floats(float ? -1 : 1),
    words(4, 10),
    floats(100),
  );
  const frames = rows.map((row, at) =>
    (float ? floats : words)(...(at % 10 ? [] : [7, 8, 9, 0]), ...row.map((value) => 4 * value + 100)),
  );
  return bytes(padded(header, 512), padded(parameters, 1024), frames);
}

/** Each stream has `name`, `type`, `rate`, `rows` of numbers or texts, and may have `times` and a clock `offset`. */
function xdf(streams) {
  const count = (value) => bytes(4, numbers('i32', [value]));
  const chunk = (tag, ...content) => bytes(count(bytes(content).length + 2), tag, 0, content);
  const chunks = streams.map(({ name, type, rate, rows, times = [10], offset = 0 }, index) => {
    const id = numbers('i32', [index + 1]);
    const isText = typeof rows[0][0] === 'string';
    const channels = rows[0].map((_, at) => `<channel><label>c${at}</label><unit>microvolts</unit></channel>`).join('');
    const header = `<info><name>${name}</name><type>${type}</type><channel_count>${rows[0].length}</channel_count><nominal_srate>${rate}</nominal_srate><channel_format>${isText ? 'string' : 'float32'}</channel_format><desc><channels>${channels}</channels></desc></info>`;
    const samples = rows.map((row, at) =>
      bytes(
        at in times ? [8, numbers('f64', [times[at]])] : 0,
        isText ? row.map((text) => [1, text.length, text]) : numbers('f32', row),
      ),
    );
    const parts = Array.from({ length: Math.ceil(rows.length / 32) }, (_, at) => samples.slice(32 * at, 32 * at + 32));
    return [
      chunk(2, id, header),
      chunk(4, id, numbers('f64', [0, offset])),
      parts.map((part) => chunk(3, id, count(part.length), part)),
    ];
  });
  return bytes('XDF:', chunk(1, '<info><version>1.0</version></info>'), chunks);
}

/** Each channel has `name`, `unit`, `values`, and may have a `divider` and be stored as `doubles`. The graph is at 1000 Hz. */
function acq(channels, revision = 42) {
  const little = revision < 61;
  const filled = (length, fields) => {
    const header = Buffer.alloc(length);
    for (const [at, type, value] of fields)
      (type ? numbers(type, [value], little) : Buffer.from(value)).copy(header, at);
    return header;
  };
  const graph = filled(2400, [
    [2, 'i32', revision],
    [6, 'i32', 2400],
    [10, 'i16', channels.length],
    [16, 'f64', 1],
    [2398, 'i16', 1],
  ]);
  const headers = channels.map(({ name, unit, values, divider = 1 }) =>
    filled(256, [
      [0, 'i32', 256],
      [6, '', name],
      [68, '', unit],
      [88, 'i32', values.length],
      [92, 'f64', 0.25],
      [100, 'f64', 3],
      [little ? 250 : 152, 'i16', divider],
    ]),
  );
  const types = channels.map(({ doubles }) => numbers('i16', doubles ? [8, 1] : [2, 2], little));
  const ticks = Math.max(...channels.map(({ values, divider = 1 }) => values.length * divider));
  const data = Array.from({ length: ticks }, (_, tick) =>
    channels.map(({ values, divider = 1, doubles }) => {
      const value = values[tick / divider];
      return value === undefined ? [] : numbers(doubles ? 'f64' : 'i16', [doubles ? value : 4 * (value - 3)], little);
    }),
  );
  const padding = revision >= 124 ? filled(40, [[0, 'i32', 40]]) : [];
  return bytes(graph, padding, headers, filled(10, [[0, little ? 'i16' : 'i32', 10]]), types, data);
}

/** One record of one second. Each signal has `name` and `counts`, which are its values in µV unless it is `unused`. */
function edf(signals, width = 2) {
  const each = (length, text) => signals.map((signal) => String(text(signal)).padEnd(length));
  const range = (limit) => each(8, ({ unused }) => (unused ? 0 : limit));
  const [low, high] = [-(2 ** (8 * width - 1)), 2 ** (8 * width - 1) - 1];
  const start = [width === 3 ? bytes(255, 'BIOSEMI') : '0'.padEnd(8), ' '.repeat(160), '01.02.2509.30.00'];
  const sizes = [
    String(256 * (signals.length + 1)).padEnd(52),
    '1'.padEnd(8),
    '1'.padEnd(8),
    String(signals.length).padEnd(4),
  ];
  const fields = [
    each(16, ({ name }) => name),
    each(80, () => ''),
    each(8, () => 'uV'),
    [low, high, low, high].map(range),
    each(80, () => ''),
    each(8, ({ counts }) => counts.length),
    each(32, () => ''),
  ];
  return bytes(
    start,
    sizes,
    fields,
    signals.map(({ counts }) => counts.map((count) => numbers('i32', [count]).subarray(0, width))),
  );
}

/** MAT v5. A variable is rows of numbers, a number, a list of texts, or 'object' for a MATLAB string. */
function mat(variables) {
  const element = (type, data) => bytes(numbers('i32', [type, data.length]), padded(Buffer.from(data), 8));
  const flags = (kind) => element(6, numbers('i32', [kind, 0]));
  const arrays = Object.entries(variables).map(([name, value]) => {
    if (value === 'object')
      return element(14, bytes(flags(17), element(1, name), element(1, 'MCOS'), element(1, 'string')));
    const isText = typeof value[0] === 'string';
    const rows = isText
      ? value.map((text) => [...Buffer.from(text.padEnd(12))])
      : typeof value === 'number'
        ? [[value]]
        : value;
    const byColumn = rows[0].flatMap((_, column) => rows.map((row) => row[column]));
    const data = isText ? element(4, numbers('i16', byColumn)) : element(9, numbers('f64', byColumn));
    return element(
      14,
      bytes(flags(isText ? 4 : 6), element(5, numbers('i32', [rows.length, rows[0].length])), element(1, name), data),
    );
  });
  return bytes('MATLAB 5.0 MAT-file'.padEnd(124), 0, 1, 'IM', arrays);
}

module.exports = { numbers, bytes, zip, npy, npz, xlsx, c3d, xdf, acq, edf, mat };
