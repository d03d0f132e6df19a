// emg-model: one model file, shared by the nodes that name it.
import { Type } from '@sinclair/typebox';
import { option } from '../../src/base/options';
import { defineNode } from '../shared/define-node';
import { type ModelBehaviour, openModel } from './model-of';

const schema = Type.Object({
  path: option.text({
    title: 'File',
    description: 'A name in the data folder, or a full path. A trainer creates the file. Each person has their own.',
    default: 'models/gestures.safetensors',
    picker: 'model',
  }),
});

export = defineNode({
  type: 'emg-model',
  schema,
  create(host, { path }): ModelBehaviour {
    const configuredPath = host.folder.resolve(path);
    const wearersPath = (): string => host.people.modelPathFor(configuredPath, host.people.current);
    const model = openModel(host.node.id, wearersPath());
    return {
      model,
      configuredPath,
      personSwitched: () => model.switchTo(wearersPath()),
      close: () => model.close(),
    };
  },
});
