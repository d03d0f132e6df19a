// Fills in options that name an environment variable, as Node-RED does when it starts a flow.
import { isRecord } from '../base/json';
import { variableNamedBy } from '../base/options';

type Item = Record<string, unknown>;

/** These need Node-RED's credentials or its evaluator, so the process's own environment has to supply them. */
const UNKNOWABLE_TYPES = new Set<unknown>(['cred', 'jsonata']);

/** Nearest first: the node's groups, its tab, and the global settings. */
function scopesOf(node: Item, all: Item[]): Item[] {
  const groups: Item[] = [];
  const groupOf = ({ g }: Item): Item | undefined => all.find(({ id }) => id === g);
  for (let group = groupOf(node); group && !groups.includes(group); group = groupOf(group)) groups.push(group);
  return [...groups, ...all.filter(({ id }) => id === node.z), ...all.filter(({ type }) => type === 'global-config')];
}

function lookUp(name: string, scopes: Item[], followed: Item[] = []): unknown {
  if (name.startsWith('$parent.')) return lookUp(name.slice('$parent.'.length), scopes.slice(1), followed);
  for (const [index, { env }] of scopes.entries()) {
    const entries = (Array.isArray(env) ? env : []).filter(isRecord);
    const entry = entries.filter((other) => other.name === name && !followed.includes(other)).at(-1);
    if (!entry) continue;
    if (UNKNOWABLE_TYPES.has(entry.type)) break;
    if (entry.type !== 'env') return entry.value;
    const inner = (other: string): unknown => lookUp(other, scopes.slice(index), [...followed, entry]) ?? '';
    const text = String(entry.value);
    return text.includes('${') ? text.replace(/\$\{([^}]+)\}/g, (_, other) => String(inner(other))) : inner(text);
  }
  return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
}

/** `all` is the whole flow file. A variable that has no value stays as it is written. */
export function withVariablesFilled<Node extends Item>(node: Node, all: Item[]): Node {
  const filled = Object.entries(node).map(([property, value]) => {
    const name = variableNamedBy(value);
    return [property, name === undefined ? value : (lookUp(name, scopesOf(node, all)) ?? value)];
  });
  return Object.fromEntries(filled) as Node;
}
