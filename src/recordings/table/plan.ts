// What the reader of rows has to know about a table.
import type { Annotation } from '../../signal/signal';
import type { Cells } from './cells';
import type { Line } from './lines';
import type { DecimalMark } from './numbers';
import type { Outline } from './outline';
import type { Ahead } from './second-table';

export interface TablePlan {
  outline: Outline;
  titles: string[];
  channels: { column: number; mark: DecimalMark; scale: number }[];
  /** Columns that must stay free of numbers. */
  empty?: number[];
  /** A row with a number in one of these, and none in any channel, belongs to another sensor. */
  sparse?: number[];
  /** A row needs this many cells. */
  fewestCells: number;
  /** The channels may end before the other columns do. */
  endsEarly?: boolean;
  /** Comments or markers may follow the last column. */
  hasRemarks?: boolean;
  /** Asked about each line that is no sample: does it end the table, or is it part of the heading of a new block? */
  otherLine?(cells: string[], line: Line): 'end' | 'block' | undefined;
  /** Gives the same object for as long as nothing changes. */
  annotationOf?(cells: Cells, line: Line): Annotation;
  /** The sample that a row is, given the one that would follow on. */
  positionOf?(cells: Cells, line: Line, next: number, ahead: Ahead): number;
}
