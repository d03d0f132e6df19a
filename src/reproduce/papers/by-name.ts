// The papers that can be reproduced.
import { MyographError } from '../../base/errors';
import type { Paper } from '../paper';
import { massa2022 } from './massa-2022';
import { massa2023 } from './massa-2023';
import { niu2024 } from './niu-2024';
import { xu2024 } from './xu-2024';
import { zhong2023 } from './zhong-2023';

export const PAPERS: Paper[] = [massa2022, massa2023, zhong2023, xu2024, niu2024];

export function paperNamed(name: string): Paper {
  const paper = PAPERS.find((known) => known.name === name);
  if (paper) return paper;
  const names = PAPERS.map((known) => known.name).join(', ');
  throw new MyographError('BAD_OPTION', `There is no paper ${JSON.stringify(name)}. Choose one of ${names}.`);
}
