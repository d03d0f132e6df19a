// Registers a node type: checks its options once, sorts its input, and makes every fault a catchable error.
import type { Static, TObject } from '@sinclair/typebox';
import type { Node, NodeAPI, NodeDef } from 'node-red';
import { MyographError } from '../../src/base/errors';
import { optionsFromConfig } from '../../src/base/options';
import { requireKnownConfigVersion } from '../../src/flow/config-version';
import { isNotice, type Notice } from '../../src/signal/notice';
import { carriesSignal, isEnd, SignalReader } from '../../src/signal/payload';
import type { End, Signal } from '../../src/signal/signal';
import { sweepBetweenDeploys } from './buffer-sweeper';
import { FaultFilter } from './fault-filter';
import { type Message, NodeHost } from './host';
import { makeErrorsReadable } from './readable-errors';
import { runningNodes } from './running-nodes';

type Handled = void | Promise<void>;

/** Handlers may throw or reject. */
export interface Behaviour {
  signal?(signal: Signal, msg: Message): Handled;
  end?(end: End, msg: Message): Handled;
  notice?(notice: Notice, msg: Message): Handled;
  /** A payload that is one of these words is a command. */
  commands?: Record<string, (msg: Message) => Handled>;
  /** Gets whatever no other handler takes; without it, that is refused. */
  other?(msg: Message): Handled;
  /** Awaited before `view`, for work that is too long for one turn of the event loop. */
  prepareView?(): Promise<void>;
  /** What the sidebar shows of this node now, as JSON. */
  view?(): object;
  /** A sentence that says why the person may not change just now, and what to do. */
  objectionToSwitch?(): string | undefined;
  /** Another person has been chosen. It resolves when nothing more will be written for the one before. */
  personSwitched?(): Handled;
  close?(removed: boolean): Handled;
}

export interface NodeDefinition<Schema extends TObject, Made extends Behaviour> {
  type: string;
  schema: Schema;
  credentials?: Record<string, { type: 'text' | 'password' }>;
  create(host: NodeHost, options: Static<Schema>): Made;
}

/** A deployed node. Other nodes reach a config node's behaviour through this; it is absent if the options were refused. */
export type NodeWith<Made extends Behaviour> = Node & { behaviour?: Made };

/** The build reads `definition` to make the node's dialog. */
export type NodeModule<Schema extends TObject, Made extends Behaviour> = ((RED: NodeAPI) => void) & {
  definition: NodeDefinition<Schema, Made>;
};

function dispatch(behaviour: Behaviour, reader: SignalReader, msg: Message, host: NodeHost): Handled {
  const { payload } = msg;
  const { commands = {} } = behaviour;
  if (typeof payload === 'string' && Object.hasOwn(commands, payload)) return commands[payload](msg);
  if (isEnd(payload)) return behaviour.end?.(payload, msg);
  if (isNotice(payload)) return behaviour.notice?.(payload, msg);
  if (behaviour.signal && carriesSignal(payload)) {
    const signal = reader.read(msg);
    host.noteSignal(signal.data.length);
    return behaviour.signal(signal, msg);
  }
  if (behaviour.other) return behaviour.other(msg);
  const words = Object.keys(commands);
  const wanted = [
    ...(behaviour.signal ? ['signal from an EMG node', 'rows of numbers with msg.sampleRate'] : []),
    ...(words.length > 0 ? [`one of the words ${words.join(', ')}`] : []),
  ];
  throw new MyographError('BAD_INPUT', `This node cannot use msg.payload. Send ${wanted.join(', or ')}.`);
}

export function defineNode<Schema extends TObject, Made extends Behaviour>(
  definition: NodeDefinition<Schema, Made>,
): NodeModule<Schema, Made> {
  const register = (RED: NodeAPI): void => {
    function construct(this: NodeWith<Made>, config: NodeDef): void {
      if (runningNodes.size === 0) sweepBetweenDeploys();
      RED.nodes.createNode(this, config);
      makeErrorsReadable(this);
      const host = new NodeHost(RED, this);
      const reader = new SignalReader(this.id);
      const faults = new FaultFilter();
      let refusal: unknown;
      try {
        requireKnownConfigVersion(config);
        const options = optionsFromConfig(definition.schema, config);
        this.behaviour = definition.create(host, options);
        const { commands = {}, prepareView, view } = this.behaviour;
        runningNodes.set(this.id, {
          node: this,
          options,
          commands: Object.keys(commands),
          prepareView: prepareView?.bind(this.behaviour),
          view: view?.bind(this.behaviour),
        });
      } catch (error) {
        refusal = error;
        // Catch nodes may not exist yet while the flow is starting.
        setImmediate(() => host.fail(error));
      }

      const unfollow = host.people.follow({
        objection: () => this.behaviour?.objectionToSwitch?.(),
        switched: async () => {
          try {
            await this.behaviour?.personSwitched?.();
          } catch (error) {
            host.fail(error);
          }
        },
      });

      this.on('input', async (msg, _send, done) => {
        try {
          if (!this.behaviour) throw refusal;
          await dispatch(this.behaviour, reader, msg as Message, host);
          done();
        } catch (error) {
          host.showFault(error);
          // A command or a single message is always answered; a stream would repeat one fault many times a second.
          done(carriesSignal(msg.payload) && !faults.isNews(error) ? undefined : (error as Error));
        }
      });

      this.on('close', async (removed: boolean, done: () => void) => {
        runningNodes.delete(this.id);
        unfollow();
        host.close();
        try {
          await this.behaviour?.close?.(removed);
        } catch (error) {
          this.error(error);
        }
        done();
      });
    }
    RED.nodes.registerType(definition.type, construct, { credentials: definition.credentials });
  };
  return Object.assign(register, { definition });
}
