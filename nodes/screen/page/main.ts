// Entry of the wearer's page.
import { Screen } from './screen';

document.body.append(...new Screen().elements);
