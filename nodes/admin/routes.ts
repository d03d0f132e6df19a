// Adds admin routes, each behind a permission, that answer in JSON and turn a refusal into status 400.
import type { Request, RequestHandler, Response } from 'express';
import type { NodeAPI } from 'node-red';
import { MyographError, messageOf } from '../../src/base/errors';

type Params = Record<string, string>;
type Answer = (request: Request<Params>) => object | Promise<object>;

export function sendRefusal(response: Response, error: unknown): void {
  response.status(error instanceof MyographError ? 400 : 500).json({ message: messageOf(error) });
}

function asJson(answer: Answer): RequestHandler<Params> {
  return async (request, response) => {
    response.set('Cache-Control', 'no-store');
    try {
      response.json(await answer(request));
    } catch (error) {
      sendRefusal(response, error);
    }
  };
}

export function adminRoutes(
  RED: NodeAPI,
): Record<'read' | 'write' | 'remove', (route: string, answer: Answer) => void> {
  const adder =
    (method: 'get' | 'post' | 'delete', permission: string) =>
    (route: string, answer: Answer): void => {
      RED.httpAdmin[method](`/myograph/${route}`, RED.auth.needsPermission(permission), asJson(answer));
    };
  return {
    read: adder('get', 'myograph.read'),
    write: adder('post', 'myograph.write'),
    remove: adder('delete', 'myograph.write'),
  };
}
