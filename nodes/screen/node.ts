// emg-screen: a page for the person who wears the electrodes.
import { Type } from '@sinclair/typebox';
import type { NodeAPI } from 'node-red';
import { option } from '../../src/base/options';
import { defineNode } from '../shared/define-node';
import { ScreenBehaviour } from './behaviour';
import { addScreenRoutes } from './routes';

const schema = Type.Object({
  address: option.text({
    title: 'Address',
    description: "The page is at the editor's address, then myograph/screen/ and this. Use letters, digits and dashes.",
    default: 'wearer',
    pattern: '^[A-Za-z0-9_-]{1,40}$',
  }),
  drawings: option.text({
    title: 'Drawings',
    description: 'For gestures whose names the screen does not know, such as "Faust = fist, 2 = open".',
    default: '',
    placeholder: 'by their names',
  }),
});

const registerNode = defineNode({
  type: 'emg-screen',
  schema,
  create: (host, options) => new ScreenBehaviour(host, options),
});

function register(RED: NodeAPI): void {
  registerNode(RED);
  addScreenRoutes(RED);
}

export = Object.assign(register, { definition: registerNode.definition });
