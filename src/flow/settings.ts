// Applies NODE.OPTION=VALUE to a flow's nodes.
import { MyographError } from '../base/errors';
import { withVariablesFilled } from './environment';
import { type FlowNode, nameOf } from './flow-file';
import { schemaOf } from './node-options';

function refuse(setting: string, problem: string): never {
  throw new MyographError('BAD_OPTION', `Cannot set ${setting}: ${problem}.`);
}

function nodesCalled(nodes: FlowNode[], name: string, setting: string): FlowNode[] {
  const named = nodes.filter((node) => node.name === name);
  if (named.length > 0) return named;
  const typed = nodes.filter(({ type }) => type === `emg-${name}`);
  // Models in one flow are there to be compared or chained, so "trainer" means them all.
  if (typed.length === 1 || (typed.length > 1 && name === 'trainer')) return typed;
  const choices = [...new Set((typed.length > 1 ? typed : nodes).map(nameOf))].join(', ');
  return refuse(
    setting,
    `${typed.length > 1 ? 'several nodes have that type' : `no node is called ${name}`}. Name one of ${choices}`,
  );
}

/** Changes the nodes in place. Values stay text, as in a saved flow, until their options are checked. */
export function applySetting(nodes: FlowNode[], setting: string, schemaFor = schemaOf): void {
  const [, name, option, value] =
    /^([^=]+)\.([^.=]+)=(.*)$/s.exec(setting) ?? refuse(setting, 'write NODE.OPTION=VALUE');
  for (const node of nodesCalled(nodes, name, setting)) {
    const options = Object.keys(schemaFor(node).properties);
    if (!options.includes(option)) refuse(setting, `${name} has no option ${option}. It has ${options.join(', ')}`);
    node[option] = withVariablesFilled({ value }, []).value;
  }
}
