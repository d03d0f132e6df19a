// Entry of resources/dialogs.js.
import plotStyles from 'uplot/dist/uPlot.min.css';
import chartStyles from '../charts/charts.css';
import { addStyles } from '../dom';
import * as dialogs from './dialog';
import styles from './dialog.css';
import { markPlayButtons } from './play-button';

// The sidebar's charts use these too.
addStyles(plotStyles, chartStyles, styles);
globalThis.myograph = dialogs;
markPlayButtons();
