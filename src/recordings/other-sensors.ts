// Tells by its name or unit that a column or signal is something other than EMG.

const MOTION =
  /\b(acc(el\p{L}*)?|gyro?(scope)?|magnet\p{L}*|imu|quat(ernion)?|orientation|euler|roll|pitch|yaw)[wxyz]?\b|\bmagn? ?\d* ?[xyz]\b|^[afgmq] ?[wxyz]( \d+)?$/u;
const DEVICE = /\b(v? ?batt(ery)?|v ?bat|rssi|crc|checksum|trigger|trig|impedance)\b|^status\b/;
const BODY =
  /\b(e[eoc]g|ekg|eda|gsr|ppg|sp ?o 2|heart rate|resp(iration)?|temperature|force|torque|pressure|load ?cell|angles?|gonio\p{L}*|glove)\b/u;
/** Motion, battery, force and angle in other languages. */
const FOREIGN =
  /(?<!\p{L})(beschleunigung|ac[eé]+l[eé]r\p{L}+|accél\p{L}*|giro(sc[oó]pio)?|akku|batt?er(ie|ia|ía|ij)|kraft|kracht|fuerza|forza|força|winkel|[aáâ]ngulo|angolo|temperatura?|акселерометр|гироскоп|батарея|сила|угол)[xyz]?(?!\p{L})|加速度|陀螺|电池|角度/u;
/** Some of these also abbreviate muscles (digitorum, dorsal interosseous, temporalis), so the values must agree. */
const STATE =
  /\b(status|state|flags?|digital|dig|din|dio|di|do|gpio|ttl|sync|markers?|events?|button|(foot)?switch|temp|bat|errors?|quality|lead ?off|mode|id|session|block|phase|min|max|threshold|[dio] \d+)\b/;
const OTHER_UNITS = /^(g|m\/\(?s(\^?2|²)\)?|(deg|°|rad)(\/s(ec)?)?|dps|°c|n\.?m|kg|mmhg|[uµμ]t|bpm)$/i;

/** "AccX_2" becomes "acc x 2". */
function wordsOf(name: string): string {
  return name
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L})/gu, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

export const isCalledEmg = (name: string): boolean => /emg|эмг|肌电|筋電|근전도/i.test(name);

/** The last word decides: "EMG sensor 1: ACC X" is motion, and "IMU 1: EMG" is not. */
export function namesOtherSensor(name: string, unit = ''): boolean {
  const words = wordsOf(name);
  const afterEmg = words.replace(/^.*emg ?/, '');
  return (
    MOTION.test(afterEmg) ||
    DEVICE.test(afterEmg) ||
    (!isCalledEmg(name) && (BODY.test(words) || FOREIGN.test(words) || OTHER_UNITS.test(unit)))
  );
}

export const mayNameState = (name: string): boolean => STATE.test(wordsOf(name).replace(/^.*emg ?/, ''));
