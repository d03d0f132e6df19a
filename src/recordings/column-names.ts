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

/** These count only where the values are whole numbers or words. */
const FOREIGN_NAMES = {
  label:
    /^(classes?|klassen?|clases?|klasa|klass|luokka|sınıf|sinif|gestes?|gestos?|gest|gebaar|[eé]tiquettes?|etiquetas?|etichett[ae]|etikett?|etykieta|r[oó]tulo|класс|метка|жест|标签|標籤|类别|手势|ラベル|クラス|라벨|레이블)$/,
  repetition:
    /^(wiederholung|r[eé]p[eé]tition|repetici[oó]n|repeti[cç][aã]o|ripetizione|herhaling|essai|versuch|повтор|重复)$/,
  subject: /^(proband|teilnehmer|sujet|sujeto|sujeito|soggetto|participante|испытуемый|受试者|被試者|被験者)$/,
};
/** These may also name a sensor, so they count only where the values look like classes. */
const POSSIBLE_LABEL =
  /^(target|category|activity|action|movement|motion|pose|posture|grasp|bewegung|mouvement|movimi?ento|движение|动作|動作)(id|name|label)?$/;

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

export function foreignRoleOf(name: string): keyof typeof FOREIGN_NAMES | undefined {
  return (['label', 'repetition', 'subject'] as const).find((role) => FOREIGN_NAMES[role].test(bareName(name)));
}

export const mayNameLabel = (name: string): boolean => POSSIBLE_LABEL.test(bareName(name));
