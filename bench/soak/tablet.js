// Uses the wearer's screen as its page does, without a browser: it loads the page, and keeps asking for the state.
const { Agent, request } = require('node:http');
const { json, text } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');
const { until } = require('../../test/support/until');

const PAUSE_MS = 60;
const SCREEN = 'screen/wearer/';

class Tablet {
  /** The latest answer, absent while the flow is not running. */
  state;
  answers = 0;
  connections = 0;
  longestWaitMs = 0;
  faults = new Set();
  #agent;
  #watching;

  constructor(nodeRed) {
    this.root = `${nodeRed.url}myograph/`;
  }

  /** With a body, it posts. */
  async call(route, body, read = json) {
    const headers = { 'Content-Type': 'application/json' };
    const response = await new Promise((resolve, reject) => {
      request(this.root + route, { agent: this.#agent, method: body ? 'POST' : 'GET', headers }, resolve)
        .on('error', reject)
        .end(JSON.stringify(body));
    });
    if (response.statusCode !== 200) throw new Error(`${route}: ${await text(response)}`);
    return read(response);
  }

  /** `part` is a node type without "emg-", or "screen". */
  async send(part, command) {
    const { id, ids } = await this.see(`the screen, to send ${command}`, () => true);
    await this.call(`nodes/${part === 'screen' ? id : ids[part]}/commands`, { command });
  }

  /** Resolves with the first state, asked for after this call, of which `holds` is true. */
  see(what, holds) {
    const first = this.answers + 2;
    return until(() => this.answers >= first && this.state && holds(this.state) && this.state, what).catch((error) => {
      throw new Error(
        `${error.message}. The screen shows ${JSON.stringify({ ...this.state?.views, scope: undefined })}`,
      );
    });
  }

  /** Loads the page over new connections. */
  async connect() {
    await this.disconnect();
    // Idle connections would blur the count of open files.
    this.#agent = new Agent({ keepAlive: true, maxFreeSockets: 1 });
    this.connections++;
    this.#watching = this.#watch(this.#agent);
    const { gestures, person } = await this.see('the screen', () => true);
    await Promise.all([
      ...['', 'page.js', 'page.css'].map((file) => this.call(SCREEN + file, undefined, text)),
      ...gestures.map((gesture) => this.call(`${SCREEN}picture?${new URLSearchParams({ gesture })}`)),
      this.call(person ? `people/${person.id}` : 'people'),
    ]);
  }

  /** Cuts the connections, along with any request that is under way. */
  async disconnect() {
    const agent = this.#agent;
    this.#agent = undefined;
    agent?.destroy();
    await this.#watching;
  }

  async #watch(agent) {
    // Every other connection stays on the step that shows the electrodes.
    const asked = { leading: true, withSignal: this.connections % 2 === 0 };
    for (; this.#agent === agent; await sleep(PAUSE_MS)) {
      const askedMs = performance.now();
      try {
        this.state = await this.call(`${SCREEN}state`, asked);
        this.answers++;
      } catch (error) {
        this.state = undefined;
        const isDeploying = error.message.includes('flow is not running');
        if (this.#agent === agent && !isDeploying) this.faults.add(error.message);
      }
      this.longestWaitMs = Math.max(this.longestWaitMs, performance.now() - askedMs);
    }
  }
}

module.exports = { Tablet };
