// Gives a node from the palette a model file, so that a trainer and a classifier work together without any dialog.

const MODEL = 'emg-model';

function allModels(): EditorNode[] {
  const models: EditorNode[] = [];
  RED.nodes.eachConfig((node) => void (node.type === MODEL && models.push(node)));
  return models;
}

/** Under a name that no other has, since a trainer would replace that one's model. */
function addModel(): string {
  const definition = RED.nodes.getType(MODEL);
  const defaults = Object.fromEntries(Object.entries(definition.defaults).map(([name, { value }]) => [name, value]));
  const usual = String(defaults.path);
  const taken = new Set(allModels().map(({ path }) => path || usual));
  let path = usual;
  for (let number = 2; taken.has(path); number++) path = usual.replace(/(?=\.\w+$)/, `-${number}`);
  const id = RED.nodes.id();
  RED.nodes.add({ ...defaults, id, type: MODEL, path, users: [], changed: true, _def: definition, _: definition._ });
  return id;
}

/** For `onadd`. It takes the file that the node's tab uses already, but two trainers never share one. */
export function findModelFile(this: EditorNode): void {
  // Node-RED also calls this for imported and pasted nodes. Those have a place already, and stay as they were saved.
  if (this.x !== undefined) return;
  const writers = this.type === 'emg-trainer' ? RED.nodes.filterNodes({ type: this.type }) : [];
  const free = allModels().filter(({ id }) => !writers.some(({ modelFile }) => modelFile === id));
  const onTab = RED.nodes.filterNodes({ z: this.z });
  this.modelFile = free.find(({ id }) => onTab.some(({ modelFile }) => modelFile === id))?.id ?? addModel();
}
