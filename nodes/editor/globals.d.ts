// The part of Node-RED's editor that we use, and what our own bundle adds to the page.

type OptionValue = string | number | boolean;
type OptionValues = Record<string, OptionValue>;
type Translate = (key: string, values?: Record<string, string | number>) => string;

interface EditorNode {
  id: string;
  type: string;
  name?: string;
  version?: number;
  /** Its tab or subflow. */
  z?: string;
  _def?: EditorNodeDefinition;
  /** `_` holds them as they were deployed. */
  credentials?: Record<string, unknown> & { _?: Record<string, unknown> };
  /** Looks up text in the node's own locale file. */
  _: Translate;
  [option: string]: unknown;
}

interface EditorProperty {
  value: OptionValue;
  type?: string;
  required?: boolean;
  /** Node-RED shows a returned reason only if the function declares both parameters. */
  validate?(this: EditorNode, value: unknown, context: object): true | string;
}

type CredentialDefinitions = Record<string, { type: 'text' | 'password' }>;

interface EditorNodeDefinition {
  category: 'EMG' | 'config';
  color?: string;
  icon?: string;
  align?: 'right';
  inputs?: 0 | 1;
  outputs?: number;
  paletteLabel?: string;
  defaults: Record<string, EditorProperty>;
  credentials?: CredentialDefinitions;
  button?: { onclick(this: EditorNode): void };
  label(this: EditorNode): string;
  outputLabels?(this: EditorNode, index: number): string;
  onadd?(this: EditorNode): void;
  oneditprepare(this: EditorNode): void;
  oneditsave(this: EditorNode): void;
}

declare const RED: {
  _: Translate;
  nodes: {
    registerType(type: string, definition: EditorNodeDefinition): void;
    getType(type: string): EditorNodeDefinition & { _: Translate };
    id(): string;
    add(node: EditorNode): void;
    node(id: string): EditorNode | undefined;
    filterNodes(filter: { z?: string; type?: string }): EditorNode[];
    eachConfig(visit: (node: EditorNode) => void): void;
    dirty(): boolean;
    getWorkspaceOrder(): string[];
    workspace(id: string): { label: string } | undefined;
  };
  actions: {
    add(name: string, run: (argument?: unknown) => void): void;
    invoke(name: string, argument?: unknown): void;
  };
  hooks: {
    isKnownHook?(name: string): boolean;
    add(name: `viewAddNode.${string}`, hook: (drawn: { node: EditorNode; el: SVGElement }) => void): void;
    add(name: string, hook: (shown: { message: { type?: string }; element: JQuery; payload: unknown }) => void): void;
  };
  editor: { edit(node: EditorNode): void };
  utils: { getNodeLabel(node: EditorNode, fallback: string): string };
  plugins: { registerPlugin(id: string, plugin: { onadd(): void }): void };
  user: { hasPermission(permission: string): boolean };
  workspaces: { active(): string; show(id?: string): void };
  events: { on(name: string, listener: () => void): void };
  notify(content: string | JQuery, type?: 'error' | 'warning' | 'success'): void;
  notify(
    content: JQuery,
    options: { type: 'warning'; modal: true; fixed: true; buttons: { text: string; class?: string; click(): void }[] },
  ): { close(): void };
  sidebar: {
    addTab(tab: {
      id: string;
      label: string;
      name: string;
      iconClass: string;
      content: HTMLElement;
      action: string;
      pinned: boolean;
      enableOnEdit: boolean;
    }): void;
    show(id: string): void;
  };
  view: { importNodes(flow: object[], options: { generateIds: boolean }): void };
};

/** Set by resources/dialogs.js, which each node's html loads. */
declare var myograph: typeof import('./dialog/dialog');

declare module '*.css' {
  const text: string;
  export default text;
}
