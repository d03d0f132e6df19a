// The routes that list, add, choose, rename and delete people.
import type { NodeAPI } from 'node-red';
import type { DataFolder } from '../../src/base/data-folder';
import type { Person } from '../../src/people/person';
import { peopleOf } from '../shared/host';
import type { PeopleList } from './answers';
import { adminRoutes } from './routes';

/** A request names its person, or none for the common files. Who is chosen may have changed since the page asked. */
export async function ownerIn(RED: NodeAPI, id: unknown): Promise<{ owner?: Person; folder: DataFolder }> {
  const people = peopleOf(RED);
  const owner = id === undefined ? undefined : await people.find(id);
  return { owner, folder: owner ? people.folderOf(owner) : people.common };
}

export function addPeopleRoutes(RED: NodeAPI): void {
  const { read, write, remove } = adminRoutes(RED);
  const list = async (): Promise<PeopleList> => {
    const people = peopleOf(RED);
    return { people: await people.list(), chosen: people.current?.id };
  };
  read('people', list);
  read('people/:id', ({ params }) => peopleOf(RED).record(params.id));
  write('people', ({ body }) => peopleOf(RED).add(body?.name));
  write('people/chosen', ({ body }) => peopleOf(RED).choose(body?.id).then(list));
  write('people/:id', ({ params, body }) => peopleOf(RED).rename(params.id, body?.name));
  remove('people/:id', ({ params }) => peopleOf(RED).remove(params.id).then(list));
}
