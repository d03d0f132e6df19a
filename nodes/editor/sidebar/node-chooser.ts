// Decides which node of each type the sidebar shows, and offers a menu where there are several.
import type { ListedNode } from '../../admin/answers';
import { drawnFrom, html } from '../dom';

export class NodeChooser {
  readonly element = html('div', { class: 'myograph-chooser' });
  nodes: ListedNode[] = [];
  /** The id that the user chose for a type. */
  private readonly wanted = new Map<string, string>();
  private readonly draw = drawnFrom(this.element, (menus: { type: string; nodes: ListedNode[]; chosen?: string }[]) =>
    menus.map(({ type, nodes, chosen }) => {
      const choices = nodes.map((node) => new Option(this.titleOf(node), node.id, false, node.id === chosen));
      const menu = html('select', {}, ...choices);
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
    const menus = types.map((type) => ({ type, nodes: this.ofType(type), chosen: this.chosen(type)?.id }));
    this.draw(menus.filter(({ nodes }) => nodes.length > 1));
  }

  private ofType(type: string): ListedNode[] {
    return this.nodes.filter((node) => node.type === type);
  }

  private titleOf({ id, name, flow }: ListedNode): string {
    const tab = RED.nodes.workspace(flow)?.label;
    return [name || id, tab].filter(Boolean).join(' · ');
  }
}
