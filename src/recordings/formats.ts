// Every format that is read, one a line. Each is a Format (see format.ts), and no two may claim the same file.
export { edf } from './edf/edf';
export { biopatrec } from './mat/biopatrec';
export { capgmyo } from './mat/capgmyo';
export { flexemg } from './mat/flexemg';
export { malesevic } from './mat/malesevic';
export { ninapro } from './mat/ninapro';
export { mat5 } from './mat/v5';
export { hdf5 } from './mat/v73';
export { npy } from './npy';
export { ownTable } from './table/own';
export { delsysTrigno } from './vendors/delsys-trigno';
export { openBci } from './vendors/openbci';
export { wfdb } from './wfdb';
