// The spellings of voltage units, and conversion between them.

const MICROVOLTS = new Map([
  ['nV', 1e-3],
  ['uV', 1],
  ['mV', 1e3],
  ['V', 1e6],
]);

/** "uV", "mV", "V" or "nV"; undefined for anything that is no voltage. */
export function voltageUnit(text: string | undefined): string | undefined {
  const match = /^(n|nano|u|µ|μ|micro|m|milli)?\s?v(?:olts?)?$/.exec(text?.trim().toLowerCase() ?? '');
  if (!match) return undefined;
  const prefix = match[1] ?? '';
  return `${/^(µ|μ|micro)$/.test(prefix) ? 'u' : prefix.slice(0, 1)}V`;
}

/** What to multiply by; 1 unless both are voltages. */
export function conversion(from: string | undefined, to: string | undefined): number {
  const [source, target] = [from, to].map((unit) => MICROVOLTS.get(voltageUnit(unit) ?? ''));
  return source && target ? source / target : 1;
}

/** The unit of the first channel, and the factor that brings each channel to it. None unless all are voltages. */
export function commonUnit(units: (string | undefined)[]): { unit?: string; scales: number[] } {
  const unit = units.every(voltageUnit) ? voltageUnit(units[0]) : undefined;
  return { unit, scales: units.map((own) => conversion(own, unit)) };
}

/** Splits "EMG 1 (mV)", "EMG 1 [mV]" or "emg1_mV". */
export function splitUnit(title: string): { name: string; unit?: string } {
  const match =
    /^(.*?)[([]([^()[\]]*)[)\]]$/.exec(title) ??
    /^(.+)[\s_/.]([nuµμm]?v|[nuµμm]?s|m?secs?|(?:milli|micro)?seconds)$/i.exec(title);
  return match ? { name: match[1].trim(), unit: match[2].trim() } : { name: title };
}
