// Decides which node of each type the sidebar shows, and offers a menu where there are several.
import type { ListedNode } from '../../admin/answers';
import { drawnFrom, html } from '../dom';

interface Menu {
  type: string;
  choices: { id: string; title: string }[];
  chosen?: string;
}

/** As on the canvas, with the tab or the subflow instance that holds the node. */
function titleOf({ id, type, name, flow }: ListedNode): string {
  const labelOf = (node?: EditorNode): string | undefined => node && RED.utils.getNodeLabel(node, '');
  // In a subflow, a node runs under its instance's id and its own, joined by a hyphen.
  const drawn = RED.nodes.node(id) ?? RED.nodes.node(id.slice(flow.length + 1));
  const place = RED.nodes.workspace(flow)?.label ?? labelOf(RED.nodes.node(flow));
  return [name || labelOf(drawn) || type.replace('emg-', ''), place].filter(Boolean).join(' · ');
}

/** Nodes that would read alike are numbered. */
function choicesOf(nodes: ListedNode[]): Menu['choices'] {
  const titles = nodes.map(titleOf);
  return titles.map((title, index) => {
    const alike = nodes.filter((_, other) => titles[other] === title);
    return { id: nodes[index].id, title: alike.length > 1 ? `${title} (${alike.indexOf(nodes[index]) + 1})` : title };
  });
}

export class NodeChooser {
  readonly element = html('div', { class: 'myograph-chooser' });
  nodes: ListedNode[] = [];
  /** The id that the user chose for a type. */
  private readonly wanted = new Map<string, string>();
  private readonly draw = drawnFrom(this.element, (menus: Menu[]) =>
    menus.map(({ type, choices, chosen }) => {
      const menu = html('select', {}, ...choices.map(({ id, title }) => new Option(title, id, false, id === chosen)));
      menu.addEventListener('change', () => this.want(type, menu.value));
      return html('label', {}, html('span', {}, type.replace('emg-', '')), menu);
    }),
  );

  constructor() {
    RED.events.on('workspace:change', () => this.wanted.clear());
  }

  want(type: string, id: string): void {
    this.wanted.set(type, id);
  }

  /** The user's choice, or else the first on the open tab, or else the first anywhere. */
  chosen(type: string): ListedNode | undefined {
    const nodes = this.ofType(type);
    const open = RED.workspaces.active();
    return nodes.find(({ id }) => id === this.wanted.get(type)) ?? nodes.find(({ flow }) => flow === open) ?? nodes[0];
  }

  show(types: string[]): void {
    const menus = types.map((type) => ({ type, choices: choicesOf(this.ofType(type)), chosen: this.chosen(type)?.id }));
    this.draw(menus.filter(({ choices }) => choices.length > 1));
  }

  private ofType(type: string): ListedNode[] {
    return this.nodes.filter((node) => node.type === type);
  }
}
