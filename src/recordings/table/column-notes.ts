// Tells the user which columns of a table were left out, and which of the channels are in doubt.
import { noteNotCalledEmg, noteUnlikeSignal } from '../channel-choice';
import { isCalledEmg } from '../other-sensors';
import { listed, optionName, type Reading } from '../recording';
import { looksLikeClasses } from '../trends';
import { type Column, soundsLikeChannel } from './column-guesses';

export function noteOnColumns(
  all: Column[],
  left: number[],
  channels: number[],
  lacksLabel: boolean,
  reading: Reading,
): void {
  const shown = (columns: number[]): string[] => columns.map((index) => all[index].title || `column ${index + 1}`);
  if (left.length > 0) {
    const names = listed(shown(left.toSorted((a, b) => a - b)));
    reading.notify(`Left out ${names}. To use them, set ${optionName('labelColumn')} or ${optionName('columns')}.`);
  }
  const last = channels[channels.length - 1];
  const mayEndInLabel =
    lacksLabel && channels.length > 1 && !soundsLikeChannel(all[last]) && looksLikeClasses(all[last].values);
  if (mayEndInLabel) {
    const name = `Column ${last + 1}${all[last].title && ` (${all[last].title})`}`;
    reading.notify(`${name} is read as a channel. If it is the label, set ${optionName('labelColumn')}.`);
  }
  const others = mayEndInLabel ? channels.slice(0, -1) : channels;
  noteUnlikeSignal(
    shown(others),
    others.map((index) => all[index].values),
    reading,
  );
  noteNotCalledEmg(shown(others), reading);
  const unlikeInName = others.filter((index) => !soundsLikeChannel(all[index]));
  if (unlikeInName.length > 0 && others.length - unlikeInName.length > 1 && !shown(others).some(isCalledEmg)) {
    const fix = `If they are no EMG, set ${optionName('columns')}`;
    reading.notify(
      `These are read as channels, but are not named like the others: ${listed(shown(unlikeInName))}. ${fix}.`,
    );
  }
}
