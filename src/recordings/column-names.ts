// The names of columns and variables that are not signal, best first.

const names = (...patterns: string[]): RegExp[] => patterns.map((pattern) => new RegExp(`^(?:${pattern})$`));

const ROLE_NAMES = {
  label: names('restimulus', 'labels?', 'gestures?', 'class', '(label|gesture|class)(name|id|label)', 'stimulus'),
  repetition: names('rerepetition', 'repetitions?', 'reps?', 'trial', '(repetition|rep|trial)(id|no|nr|num|number)'),
  subject: names('subject', '(subject|participant)(id|no|nr|name)?'),
  time: names(
    'time',
    'timestamps?',
    't|ts|times|datetime|elapsed(time)?|(unix|epoch|clock|sample|relative|system)time(stamp)?|time(ms|s|us|sec)',
    'seconds|secs?|ms|millis|milliseconds|micros|zeit|zeitstempel|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間',
  ),
};

export type Role = keyof typeof ROLE_NAMES;
export const ROLES = Object.keys(ROLE_NAMES) as Role[];

/** Without letter case, spaces and punctuation. */
export function bareName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The positions of the names that can play a role, best first. */
export function namedFor(role: Role, candidates: string[]): number[] {
  const bare = candidates.map(bareName);
  return ROLE_NAMES[role].flatMap((pattern) => bare.flatMap((name, index) => (pattern.test(name) ? [index] : [])));
}

export function namesARole(name: string): boolean {
  return ROLES.some((role) => namedFor(role, [name]).length > 0);
}
