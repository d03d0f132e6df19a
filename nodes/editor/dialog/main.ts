// Entry of resources/dialogs.js.
import { addStyles } from '../dom';
import * as dialogs from './dialog';
import styles from './dialog.css';

addStyles(styles);
globalThis.myograph = dialogs;
